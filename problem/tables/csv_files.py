"""CSV files: read as any spreadsheet saves them, and written so that any spreadsheet opens them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from problem.errors import InputError
from problem.files import write_atomically
from problem.tables.cells import readings
from problem.tables.keys import Keys
from problem.tables.sheets import HEADER_WITHIN, Limits, Sheet, filled_rows
from problem.tables.text import read_text

_SEPARATORS = ";\t,|"  # a tie goes to the earlier: "a;1,5" has a decimal comma
_SAMPLE_CHARACTERS = 50_000

# A spreadsheet would run such text as a formula, unless an apostrophe stands before it. Text that
# has such apostrophes of its own gets one more, so that reading can always take one away.
_FORMULA = re.compile(r"'*\s*[=+\-@]")


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write a table atomically. None is an empty cell, and floats keep every digit."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(map(disarmed, header))
    writer.writerows(map(disarmed, row) for row in rows)
    text = buffer.getvalue()
    # Excel needs the byte-order mark to see UTF-8; scripts are better off without one.
    write_atomically(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def read_csv(path: Path, keys: Keys, limits: Limits, siblings: Iterable[Path] = ()) -> Sheet:
    """The file's cells. The `keys` expected in it help to find its separator."""
    text = read_text(path, limits.megabytes, siblings)
    declared = re.match(r'"?sep=(.)', text, re.IGNORECASE)
    sample = text[:_SAMPLE_CHARACTERS].split("\n")[: 2 * HEADER_WITHIN]
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _sense(sample, s, keys))
    rows = filled_rows(_grid(text, separator, path), str(path), limits)
    return Sheet(str(path), rows[1:] if declared else rows, separator)


def disarmed(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def restored(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _sense(lines: list[str], separator: str, keys: Keys) -> tuple[int, ...]:
    """How many keys, numbers and cells appear when the lines are split at this separator."""
    rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
    split = [row for row in rows if len(row) > 1]
    found = [[keys.find(cell) is not None for cell in row] for row in split]
    # A lone key further along a row may be a word in a title.
    known = sum(sum(row) for row in found if row[0] or sum(row) > 1)
    cells = [cell.strip() for row in split for cell in row]
    return known, sum(bool(readings(cell)) for cell in cells), len(cells)


def _grid(text: str, separator: str, path: Path) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and any(_swallowed_rows(cell, separator) for cell in cells):
                raise csv.Error("a quotation mark is opened and not closed")
            yield [restored(cell) for cell in cells] if any(cells) else []
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: not readable as CSV: {error}") from error


def _swallowed_rows(cell: str, separator: str) -> bool:
    """Whether a quoted cell runs over whole rows, as opposed to holding a line break."""
    return "\n" in cell and all(separator in line for line in cell.strip().split("\n"))
