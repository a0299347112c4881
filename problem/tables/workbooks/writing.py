"""Writing an .xlsx workbook. openpyxl is slow to import, so only the functions that use it do."""

import io
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from unicodedata import east_asian_width

from problem.files import write_atomically
from problem.tables.sheets import column_letters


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
        widest = max(_width(str(value)) for value in values)
        sheet.column_dimensions[column_letters(column)].width = min(widest + 3, 100)


def _width(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)
