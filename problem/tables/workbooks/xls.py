"""Reading an .xls workbook, as Excel saved them until 2007."""

import datetime
import io
from collections.abc import Iterator
from typing import Any

from problem.tables.workbooks.base import MergedCells, Workbook, as_formatted, spreadsheet_error

_LONGEST_TIME_DAYS = 60  # dates and times are both stored as days; any more is a date


class XlsWorkbook(Workbook):
    def _open(self) -> list[str]:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=self._data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),  # or it prints its remarks
        )
        return list(self._book.sheet_names())

    def _grid(self, name: str) -> Iterator[list[object]]:
        sheet, merged = self._book.sheet_by_name(name), MergedCells()
        for first, after, column, _ in sheet.merged_cells:
            merged.add(first, column, rows=after - first)
        for number, row in enumerate(sheet.get_rows()):
            yield merged.marked(number, [self._value(cell) for cell in row])

    def _value(self, cell: Any) -> object:
        import xlrd

        match cell.ctype:
            case xlrd.XL_CELL_NUMBER:
                style = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
                return as_formatted(cell.value, (style and style.format_str) or "")
            case xlrd.XL_CELL_DATE if cell.value <= _LONGEST_TIME_DAYS:
                return datetime.timedelta(days=cell.value)
            case xlrd.XL_CELL_DATE:
                return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR:
                return spreadsheet_error(xlrd.error_text_from_code[cell.value])
        return cell.value or None
