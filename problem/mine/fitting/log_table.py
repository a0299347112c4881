"""A log as it stands in its file: a header, and under each heading a cell for every row."""

import re
from collections.abc import Callable, Container, Iterable
from contextlib import suppress
from functools import cache
from math import isfinite, nan
from pathlib import Path

from problem.errors import InputError, suggestion
from problem.tables.cells import (
    CellError,
    as_quantity,
    decimal_mark,
    is_placeholder,
    marks_shown,
)
from problem.tables.csv_files import read_csv
from problem.tables.faults import shown, warn
from problem.tables.keys import Heading, Keys
from problem.tables.records import most_keys_in_a_row
from problem.tables.sheets import HEADER_WITHIN, Limits, Row, Sheet
from problem.tables.spelling import as_key
from problem.tables.times import as_duration
from problem.tables.units import factors
from problem.tables.workbooks import is_workbook, open_workbook

_LIMITS = Limits(megabytes=200, rows=1_000_000, cells=20_000_000)
_SAMPLE_ROWS = 100
_USUALLY_UNDER_MIN = 60
_LETTER = re.compile(r"[^\W\d]")
_MARKED = re.compile("[.,]")
_TWO_PARTS = re.compile(r"(\d{1,3}):([0-5]\d)")


class LogTable:
    def __init__(self, path: Path, is_heading: Callable[[str], bool]) -> None:
        @cache
        def recognised(text: str) -> Heading | None:
            return Heading((text,)) if _LETTER.search(text) and is_heading(text) else None

        keys = Keys((), in_other_words=recognised)
        self.sheet = _sheet(path, keys)
        top = self.sheet.rows[:HEADER_WITHIN]
        header = max(top, key=lambda row: _likeness_to_a_header(row, keys))
        self.headings = _distinct(header)
        below = self.sheet.rows[top.index(header) + 1 :]
        self.rows = [row for row in below if row.cells != header.cells]  # as pages repeat it
        if not self.rows:
            raise InputError(f"{self.sheet.place}: it has no cycles under a row of headings")
        self.sample = self.rows[:: len(self.rows) // _SAMPLE_ROWS + 1]
        sampled = (cell for row in self.sample for cell in row.cells.values())
        marks = marks_shown(cell for cell in sampled if _MARKED.search(str(cell)))
        self._mark = decimal_mark(marks, self.sheet.separator)

    def column(self, heading: str) -> int:
        alike = {as_key(own): at for own, at in reversed(self.headings.items())}
        at = self.headings.get(heading, alike.get(as_key(heading)))
        if at is None:
            hint = suggestion(heading, self.headings)
            raise InputError(f"{self.sheet.place}: no column is headed {heading!r}; {hint}")
        return at

    def cells(self, heading: str, rows: list[Row] | None = None) -> list[object]:
        at = self.column(heading)
        return [row.cells.get(at) for row in rows or self.rows]

    def numbers(self, cells: Iterable[object], unit: str, scale: float) -> dict[object, float]:
        """In `unit`, by cell, of those that can be read. `scale` is for those without their own."""
        found = {}
        for cell in set(cells):
            with suppress(CellError):
                found[cell] = self._number(cell, unit, scale)
        return found

    def figures(self, heading: str, unit: str, scale: float) -> list[float]:
        """A column's numbers, with nan for those that are missing or cannot be read."""
        cells = self.cells(heading)
        read = self.numbers(cells, unit, scale)
        self.refuse_unreadable(heading, read, lambda cell: self._number(cell, unit, scale))
        return [read.get(cell, nan) for cell in cells]

    def refuse_unreadable(
        self, heading: str, read: Container[object], refuse: Callable[[object], object]
    ) -> None:
        """A few such cells are gaps in the log. If most are, `refuse` raises CellError for one."""
        at = self.column(heading)
        filled = [row for row in self.sample if is_filled(row.cells.get(at))]
        unread = [row for row in filled if row.cells[at] not in read]
        if 2 * len(unread) > len(filled):
            try:
                refuse(unread[0].cells[at])
            except CellError as error:
                place = self.sheet.place_of(unread[0], at)
                raise InputError(f"{place} ({heading}): {error}") from None

    def _number(self, cell: object, unit: str, scale: float) -> float:
        if isinstance(cell, str) and cell.isdecimal():  # most cells, so it must be quick
            return float(cell) * scale
        if unit == "min" and (parts := _TWO_PARTS.fullmatch(str(cell))):
            if scale == 1:
                raise CellError(f"{shown(cell)} needs the key's suffix: _s for m:ss, _h for h:mm")
            return (60 * int(parts[1]) + int(parts[2])) * min(scale, 1)
        if unit == "min" and (minutes := as_duration(cell, _USUALLY_UNDER_MIN)) is not None:
            return minutes
        number, own = as_quantity(cell, self._mark)
        if own and len(sizes := factors(own, unit)) != 1:
            raise CellError(f"{shown(cell)} cannot be converted to {unit}")
        value = float(number) * (float(sizes[0]) if own else scale)
        return value if isfinite(value) else nan


def is_filled(cell: object) -> bool:
    return cell is not None and not is_placeholder(cell) and str(cell).lower() not in ("nan", "nat")


def _sheet(path: Path, keys: Keys) -> Sheet:
    if is_workbook(path):
        book = open_workbook(path, _LIMITS)
        sheets = [book.sheet(name) for name in book.sheet_names]
    else:
        sheets = [read_csv(path, keys, _LIMITS)]
    sheets.sort(key=lambda sheet: (most_keys_in_a_row(sheet, keys), len(sheet.rows)), reverse=True)
    if not sheets or not sheets[0].rows:
        raise InputError(f"{path}: it is empty; expected a row for each haul cycle")
    for other in sheets[1:]:
        if other.rows:
            warn(other.place, "not read, as a log is one sheet")
    return sheets[0]


def _likeness_to_a_header(row: Row, keys: Keys) -> tuple[int, int]:
    """A name or two may pass for headings. Where none are known, it is the first full row."""
    known = len({*map(keys.find, row.cells.values())} - {None})
    return known if known > 2 else 0, len(row.cells)


def _distinct(header: Row) -> dict[str, int]:
    """The columns by heading. A second `Queue` is `Queue (2)`."""
    columns: dict[str, int] = {}
    for at, cell in header.cells.items():
        heading, times = str(cell), 1
        while heading in columns:
            times += 1
            heading = f"{cell} ({times})"
        columns[heading] = at
    return columns
