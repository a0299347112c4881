"""Reading an .xlsx workbook. openpyxl is slow to import, so only the functions that use it do."""

import io
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from problem.tables.workbooks.base import (
    MOST_CELLS,
    UNCALCULATED,
    MergedCells,
    Workbook,
    as_formatted,
    spreadsheet_error,
)


class XlsxWorkbook(Workbook):
    def _open(self) -> list[str]:
        # Scripts that write formulas ask for this, and may store 0 for each result.
        self._is_stale = b'fullCalcOnLoad="1"' in self._unpacked("xl/workbook.xml")
        self._formulas = self._load(results=False)
        return [sheet.title for sheet in self._formulas.worksheets]

    @cached_property
    def _results(self) -> Any:
        return self._load(results=True)

    def _load(self, results: bool) -> Any:
        from openpyxl import load_workbook

        return load_workbook(io.BytesIO(self._data), read_only=True, data_only=results)

    def _grid(self, name: str) -> Iterator[list[object]]:
        results = None  # a second pass over the sheet, begun at its first formula
        merged = _merged_cells(self._formulas[name])
        for number, row in enumerate(self._rows(self._formulas, name)):
            if results is None and any(cell.data_type == "f" for cell in row):
                results = self._rows(self._results, name, skip=number)
            stored = row if results is None else next(results)
            values = [self._value(*cells) for cells in zip(row, stored, strict=True)]
            yield merged.marked(number, values)

    def _rows(self, book: Any, name: str, skip: int = 0) -> Iterator[Sequence[Any]]:
        sheet = book[name]
        sheet.reset_dimensions()  # some programs state them wrongly
        cells = 0
        for row in sheet.iter_rows(min_row=skip + 1):
            cells += len(row) + 1
            if cells > MOST_CELLS:
                raise self._too_wide(name)
            yield row

    def _value(self, cell: Any, stored: Any) -> object:
        value = stored.value
        if cell.data_type == "f":
            is_missing = value is None and stored.data_type != "str"
            if is_missing or (self._is_stale and value == 0):
                return UNCALCULATED
        if stored.data_type == "e":
            return spreadsheet_error(value)
        if value is not None and stored.data_type == "n":
            return as_formatted(value, stored.number_format)
        return value


def _merged_cells(sheet: Any) -> MergedCells:
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:  # a read-only sheet does not list them
        ranges = re.findall(rb'mergeCell\s+ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
    merged = MergedCells()
    for column, first, _, last in (range_boundaries(each.decode()) for each in ranges):
        merged.add(first - 1, column - 1, rows=last - first + 1)
    return merged
