"""Tables in Markdown and in LaTeX. Names are escaped, so that they stay text."""

import re
from collections.abc import Iterable, Sequence

from pitwolf.studies.tables import Table

_MARKDOWN_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#]")
_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {character: f"{{{character}}}" for character in "[]*"}  # after \\ they would be its options
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


def markdown(title: str, paragraphs: Iterable[str], tables: Iterable[Table]) -> str:
    blocks = [f"# {_markdown_text(title)}", *map(_markdown_text, paragraphs)]
    for table in tables:
        rows = (table.header, ["---"] * len(table.header), *table.rows)
        lines = (f"| {' | '.join(map(_markdown_text, row))} |" for row in rows)
        blocks += [
            f"## {_markdown_text(table.title)}",
            _markdown_text(table.note),
            "\n".join(lines),
        ]
    return "\n\n".join(blocks) + "\n"


def latex(paragraphs: Iterable[str], tables: Iterable[Table]) -> str:
    """A fragment to \\input, or to copy tables from."""
    blocks = [r"% Needs \usepackage{booktabs,longtable}", *map(_latex_text, paragraphs)]
    return "\n\n".join([*blocks, *map(_latex_table, tables)]) + "\n"


def _latex_table(table: Table) -> str:
    title = table.title if table.title.endswith(("?", ".")) else f"{table.title}."
    head = [r"\toprule", _latex_row(table.header), r"\midrule"]
    lines = [
        rf"\begin{{longtable}}{{{'l' * len(table.header)}}}",
        rf"\caption{{{_latex_text(title)} {_latex_text(table.note)}}} \\",
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        *map(_latex_row, table.rows),
        r"\bottomrule",
        r"\end{longtable}",
    ]
    return "\n".join(lines)


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(map(_latex_text, cells)) + r" \\"


def _latex_text(text: str) -> str:
    return text.translate(_LATEX)


def _markdown_text(text: str) -> str:
    return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", text)
