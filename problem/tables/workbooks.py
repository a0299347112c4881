"""Reading and writing Excel workbooks.

They are read with openpyxl because it shows a cell's format and formula. Without those, a grade of
31% cannot be told from one of 0.31, nor an uncalculated formula from an empty cell. It is slow to
import, so only the functions that use it do.
"""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from problem.errors import InputError
from problem.files import write_atomically
from problem.tables.cells import Percentage, Unreadable
from problem.tables.sheets import Limits, Sheet, column_letters, filled_rows
from problem.tables.text import MEGABYTE, read_bytes

_MOST_MEGABYTES = 64  # packed or unpacked
_MOST_CELLS = 5_000_000  # in a sheet, counting the empty ones that have to be stepped over
_UNCALCULATED = Unreadable(
    "its formula has no stored result; open the workbook in a spreadsheet program and save it"
)
_MERGED = Unreadable("it is merged with the cell above; unmerge them, and give each row its value")


def is_workbook(path: Path) -> bool:
    """Whether the path names a workbook. The kinds that cannot be read are refused."""
    suffix = path.suffix.lower()
    if suffix in (".xls", ".xlsb", ".ods", ".numbers", ".et"):
        raise InputError(f"{path}: {suffix} workbooks are not read; save it as .xlsx")
    return suffix in (".xlsx", ".xlsm")


class Workbook:
    """A workbook whose sheets are parsed only when asked for."""

    def __init__(self, path: Path, limits: Limits) -> None:
        self._path = path
        self._limits = limits
        self._data = read_bytes(path, _MOST_MEGABYTES)
        with self._parsing():
            with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
                self._refuse_bomb(archive)
                # Scripts that write formulas ask for this, and may store 0 for each result.
                self._is_stale = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
            self._formulas = self._load(results=False)
        self.sheet_names: list[str] = [sheet.title for sheet in self._formulas.worksheets]

    def place_of(self, name: str) -> str:
        return f"{self._path}, sheet {name!r}"

    def sheet(self, name: str) -> Sheet:
        place = self.place_of(name)
        with self._parsing():
            return Sheet(place, filled_rows(self._grid(name), place, self._limits))

    @cached_property
    def _results(self) -> Any:
        return self._load(results=True)

    def _load(self, results: bool) -> Any:
        from openpyxl import load_workbook

        return load_workbook(io.BytesIO(self._data), read_only=True, data_only=results)

    def _grid(self, name: str) -> Iterator[list[object]]:
        results = None  # a second pass over the sheet, begun at its first formula
        merged = _MergedCells(self._formulas[name])
        for number, row in enumerate(self._rows(self._formulas, name)):
            if results is None and any(cell.data_type == "f" for cell in row):
                results = self._rows(self._results, name, skip=number)
            stored = row if results is None else next(results)
            values = [self._value(*cells) for cells in zip(row, stored, strict=True)]
            yield merged.marked(number + 1, values)

    def _rows(self, book: Any, name: str, skip: int = 0) -> Iterator[Sequence[Any]]:
        sheet = book[name]
        sheet.reset_dimensions()  # some programs state them wrongly
        cells = 0
        for row in sheet.iter_rows(min_row=skip + 1):
            cells += len(row) + 1
            if cells > _MOST_CELLS:
                raise InputError(
                    f"{self.place_of(name)}: it spans more than the limit of {_MOST_CELLS:,} cells"
                )
            yield row

    def _value(self, cell: Any, stored: Any) -> object:
        value = stored.value
        if cell.data_type == "f":
            is_missing = value is None and stored.data_type != "str"
            if is_missing or (self._is_stale and value == 0):
                return _UNCALCULATED
        if stored.data_type == "e":
            return Unreadable(f"it holds the spreadsheet error {value}")
        if value is not None and stored.data_type == "n" and _is_percent(stored.number_format):
            return Percentage(Decimal(f"{value:.15g}").scaleb(2))  # a spreadsheet keeps 15 digits
        return value

    def _refuse_bomb(self, archive: zipfile.ZipFile) -> None:
        # zipfile never unpacks more of a member than the size that it declares.
        if sum(part.file_size for part in archive.infolist()) > _MOST_MEGABYTES * MEGABYTE:
            raise InputError(
                f"{self._path}: it unpacks to more than the limit of {_MOST_MEGABYTES} MB"
            )

    @contextmanager
    def _parsing(self) -> Iterator[None]:
        try:
            # openpyxl warns of the styling that it would lose on saving.
            with warnings.catch_warnings(action="ignore"):
                yield
        except InputError:
            raise
        except Exception as error:  # a damaged workbook can make openpyxl raise anything
            raise InputError(
                f"{self._path}: not a readable .xlsx workbook ({error}); if it opens in a "
                "spreadsheet program, save it again as .xlsx with no password"
            ) from error


class _MergedCells:
    """A value that spans rows is stored in the first alone, so the others would take a default.

    Nor can it be copied down, as a tonnage might be each row's or their total.
    """

    def __init__(self, sheet: Any) -> None:
        from openpyxl.utils import range_boundaries

        with sheet._get_source() as source:  # a read-only sheet does not list them
            ranges = re.findall(rb'mergeCell\s+ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
        self._from_row: dict[int, dict[int, int]] = {}  # the last row, by first row and column
        for column, first, _, last in (range_boundaries(each.decode()) for each in ranges):
            self._from_row.setdefault(first, {})[column - 1] = last
        self._last_row: dict[int, int] = {}  # of each value that spans down so far, by column

    def marked(self, row: int, values: list[object]) -> list[object]:
        """The values of each row in turn. One with nothing of its own stays empty."""
        filled = {column: value for column, value in enumerate(values) if value is not None}
        if not filled:
            return values
        covered = {column: _MERGED for column, last in self._last_row.items() if row <= last}
        starting = self._from_row.get(row, {})
        self._last_row |= {column: starting[column] for column in starting.keys() & filled.keys()}
        cells = covered | filled
        return [cells.get(column) for column in range(max(cells) + 1)]


def _is_percent(number_format: str) -> bool:
    """A % sign in quotes or after a backslash is only printed; any other multiplies by 100."""
    return "%" in number_format and "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", number_format)


def write_workbook(
    path: Path,
    sheets: Mapping[str, Sequence[Sequence[object]]],
    comments: Mapping[tuple[str, str], str],
) -> None:
    """Write a sheet a grid, header first. `comments` go on cells, by sheet and the cell's text."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, grid in sheets.items():
        sheet = book.create_sheet(name)
        for row, values in enumerate(grid, 1):
            for column, value in enumerate(values, 1):
                cell = sheet.cell(row, column)
                _fill(cell, value)
                if comment := comments.get((name, str(value))):
                    cell.comment = openpyxl.comments.Comment(
                        comment, "pitwolf", height=120, width=320
                    )
        _lay_out(sheet, grid)
    buffer = io.BytesIO()
    book.save(buffer)
    write_atomically(path, buffer.getvalue())


def _fill(cell: Any, value: object) -> None:
    if value is None:
        return
    # Left to itself, openpyxl would round numbers to 16 digits and take "=1+1" for a formula.
    cell.value = str(value)
    if isinstance(value, int | float) and math.isfinite(value):
        cell.data_type = "n"
    else:
        cell.data_type = "s"
        cell.quotePrefix = True  # so that it stays text when edited


def _lay_out(sheet: Any, grid: Sequence[Sequence[object]]) -> None:
    from openpyxl.styles import Font

    sheet.freeze_panes = "A2"
    for column, values in enumerate(zip(*grid, strict=True)):
        sheet.cell(1, column + 1).font = Font(bold=True)
        widest = max(len(str(value)) for value in values)
        sheet.column_dimensions[column_letters(column)].width = min(widest + 3, 100)
