"""Writing a study's findings to its folder, and summing them up on the terminal."""

import sys
from pathlib import Path

from cli.study.cautions import cautions
from cli.study.markup import latex, markdown
from cli.study.page import page
from cli.study.tables import Table, all_tables, answer_table, overview, ranking_table
from cli.study.tidy import write_tidy_files
from islands.study.analysis import Analysis
from pitwolf.run_files import REPORT
from problem.files import write_atomically


def write_up(analysis: Analysis, folder: Path) -> None:
    write_tidy_files(analysis, folder)
    paragraphs, tables = [overview(analysis), *cautions(analysis)], all_tables(analysis)
    write_atomically(
        folder / "tables.md", markdown(analysis.study.name, paragraphs, tables).encode()
    )
    write_atomically(folder / "tables.tex", latex(paragraphs, tables).encode())
    write_atomically(folder / REPORT, page(analysis))


def print_findings(analysis: Analysis, folder: Path) -> None:
    study = analysis.study
    _print_table(ranking_table(analysis, next(iter(analysis.headline)), study.indicator))
    for question in study.questions:
        _print_table(answer_table(analysis, question))
    print(f"\nThe report is {folder / REPORT}, and every comparison is in tables.md.", flush=True)
    for caution in cautions(analysis):
        print(f"warning: {caution}", file=sys.stderr)


def _print_table(table: Table) -> None:
    rows = [table.header, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(f"\n{table.title}\n{table.note}")
    for row in rows:
        print(" ", "  ".join(map(str.ljust, row, widths)).rstrip())
