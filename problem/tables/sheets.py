"""A grid of cells, the same whether it came from a CSV file or a workbook."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from problem.errors import InputError
from problem.tables.spelling import tidy

HEADER_WITHIN = 100  # rows from the top, not counting empty ones

_MOST_COLUMNS = 2_000
_LAST_ROW = 2**20  # of a spreadsheet


class Limits(NamedTuple):
    megabytes: int
    rows: int
    cells: int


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


def filled_rows(grid: Iterable[list[Any]], place: str, limits: Limits) -> list[Row]:
    """The cells that hold something, with their text tidied."""
    rows: list[Row] = []
    cells = 0
    for number, values in enumerate(grid, 1):
        if number > _LAST_ROW:
            raise _too_many(place, _LAST_ROW, "rows, counting empty ones")
        filled = len(values) - values.count("") - values.count(None)
        if not filled:
            continue
        cells += filled
        if filled > _MOST_COLUMNS:
            raise _too_many(place, _MOST_COLUMNS, "columns")
        if cells > limits.cells:
            raise _too_many(place, limits.cells, "cells")
        if len(rows) == limits.rows:
            raise _too_many(place, limits.rows, "rows")
        if row := _tidied(values):
            rows.append(Row(number, row))
    return rows


def _tidied(values: list[Any]) -> dict[int, object]:
    tidied = (tidy(value) if isinstance(value, str) else value for value in values)
    return {column: value for column, value in enumerate(tidied) if value not in (None, "")}


def _too_many(place: str, limit: int, things: str) -> InputError:
    return InputError(f"{place}: it has more than the limit of {limit:,} {things}")
