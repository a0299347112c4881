"""A grid of cells, the same whether it came from a CSV file or a workbook."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from problem.errors import InputError
from problem.tables.spelling import tidy

MOST_COLUMNS = 2_000
HEADER_WITHIN = 100  # rows from the top, not counting empty ones


class Limits(NamedTuple):
    megabytes: int
    rows: int


class Row(NamedTuple):
    number: int  # from 1, as a spreadsheet shows it
    cells: dict[int, object]  # those that hold something, by column from 0


class Sheet(NamedTuple):
    place: str  # the file, and the sheet if the file has several
    rows: list[Row]  # those that hold something
    separator: str | None = None  # of a CSV file

    def place_of(self, row: Row, column: int | None = None) -> str:
        where = f"{self.place}, row {row.number}"
        return where if column is None else f"{where}, column {column_letters(column)}"


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def filled_rows(grid: Iterable[Iterable[object]], place: str, limits: Limits) -> list[Row]:
    """The cells that hold something, with their text tidied."""
    numbered = (Row(number, _filled(values)) for number, values in enumerate(grid, 1))
    rows = list(islice((row for row in numbered if row.cells), limits.rows + 1))
    if len(rows) > limits.rows:
        raise InputError(f"{place}: it has more than the limit of {limits.rows:,} rows")
    if any(len(row.cells) > MOST_COLUMNS for row in rows):
        raise InputError(f"{place}: it has more than the limit of {MOST_COLUMNS:,} columns")
    return rows


def _filled(values: Iterable[object]) -> dict[int, object]:
    tidied = (tidy(value) if isinstance(value, str) and value else value for value in values)
    filled = (cell for cell in enumerate(tidied) if cell[1] not in (None, ""))
    return dict(islice(filled, MOST_COLUMNS + 1))
