"""A plan as a workbook: a summary, a page for each driver, and the schedule that `verify` reads.

openpyxl is slow to import, so only the functions that use it do.
"""

import re
import zipfile
import zlib
from collections.abc import Iterable
from itertools import zip_longest
from pathlib import Path
from typing import Any
from unicodedata import east_asian_width

from problem.errors import InputError
from problem.mine.io.exports.handout import Block, Cells, Handout, Page, summary, trip_list
from problem.mine.schedule import COLUMNS
from problem.tables.sheets import column_letters

_SUMMARY, _SCHEDULE = "Summary", "Schedule"
_AUTHOR = "pitwolf"
_FIRST_HEADER_ROW = 4  # under the title, the caption and an empty row
_WIDEST_UPRIGHT = 115  # characters; past that, the print is too small on a portrait page
_WIDEST_COLUMN = 255  # that Excel allows
_MARGIN_INCHES = 0.5
_LONGEST_NAME = 31  # in UTF-16 units
_KEPT_AT_THE_END = 6  # characters, as a truck's name ends with its number
_RESERVED_NAME = "History"
_MOST_ROWS = 120_000  # about what can be read back
_NOT_IN_A_NAME = re.compile(r"[][:*?/\\\x00-\x1f]|^'|'$")


def write(handout: Handout, path: Path) -> None:
    from openpyxl import Workbook

    if len(handout.activities) > _MOST_ROWS:
        raise InputError(
            f"plan {handout.plan_id} has {len(handout.activities):,} rows, and the limit for a "
            f"workbook is {_MOST_ROWS:,}; export it as .csv or .json"
        )
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = book.properties.lastModifiedBy = _AUTHOR
    _add_styles(book)
    trucks = handout.by_truck()
    names = sheet_names(trucks, others=(_SUMMARY, _SCHEDULE))
    _lay_out(book.create_sheet(_SUMMARY), summary(handout, names))
    for truck, rows in trucks.items():
        _lay_out(book.create_sheet(names[truck]), trip_list(handout, rows))
    _add_schedule(book.create_sheet(_SCHEDULE), handout)
    book.save(path)


def wrote(path: Path) -> bool:
    """A spreadsheet program names itself when it saves, so an edited copy is not ours."""
    try:
        with zipfile.ZipFile(path) as archive:
            people, program = archive.read("docProps/core.xml"), archive.read("docProps/app.xml")
    except (zipfile.BadZipFile, zlib.error, KeyError):
        return False
    return f"lastModifiedBy>{_AUTHOR}<".encode() in people and b"Openpyxl" in program


def _add_styles(book: Any) -> None:
    from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

    line = Side("thin", color="999999")
    boxed = {
        "border": Border(line, line, line, line),
        "alignment": Alignment("center", "center"),
    }
    plain, bold = Font("Calibri", 11), Font("Calibri", 11, bold=True)
    for style in (
        NamedStyle("page title", Font("Calibri", 16, bold=True)),
        NamedStyle("page caption", plain),
        NamedStyle("column heading", bold, PatternFill("solid", "D0D0D0"), **boxed),
        NamedStyle("line", plain, **boxed),
        NamedStyle("stressed line", bold, PatternFill("solid", "EEEEEE"), **boxed),
    ):
        book.add_named_style(style)


def _lay_out(sheet: Any, page: Page) -> None:
    _put(sheet, 1, [page.title], "page title")
    _put(sheet, 2, [page.caption], "page caption")
    row = _FIRST_HEADER_ROW
    for block in page.blocks:
        _put_block(sheet, row, block)
        row += len(block.rows) + 2
    _fit_columns(sheet, (cells for block in page.blocks for cells in (block.header, *block.rows)))
    sheet.sheet_view.showGridLines = False
    _set_up_printing(sheet, repeated_rows=_FIRST_HEADER_ROW if len(page.blocks) == 1 else 2)


def _put_block(sheet: Any, top: int, block: Block) -> None:
    _put(sheet, top, block.header, "column heading")
    for number, cells in enumerate(block.rows):
        padded = [*cells, *[None] * (len(block.header) - len(cells))]
        style = "stressed line" if number in block.stressed else "line"
        _put(sheet, top + 1 + number, padded, style)


def _add_schedule(sheet: Any, handout: Handout) -> None:
    _put(sheet, 1, COLUMNS, "column heading")
    for row, activity in enumerate(handout.activities, 2):
        _put(sheet, row, activity)
    _fit_columns(sheet, [COLUMNS, *handout.activities])
    sheet.sheet_state = "hidden"  # or printing the workbook would take dozens of pages more


def _put(sheet: Any, row: int, cells: Cells, style: str | None = None) -> None:
    for column, value in enumerate(cells, 1):
        cell = sheet.cell(row, column, None if value == "" else value)
        if style:
            cell.style = style
        if value and isinstance(value, str):
            cell.data_type, cell.quotePrefix = "s", True  # never a formula, even when edited


def _fit_columns(sheet: Any, rows: Iterable[Cells]) -> None:
    for column, values in enumerate(zip_longest(*rows)):
        width = max(map(_width, set(values))) + 2
        sheet.column_dimensions[column_letters(column)].width = min(width, _WIDEST_COLUMN)


def _width(value: object) -> int:
    text = f"{value:.10g}" if isinstance(value, float) else str(value or "")
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def _set_up_printing(sheet: Any, repeated_rows: int) -> None:
    """One page wide, and as many long as it takes."""
    sheet.freeze_panes = f"A{repeated_rows + 1}"
    sheet.print_title_rows = f"1:{repeated_rows}"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    if sum(column.width for column in sheet.column_dimensions.values()) > _WIDEST_UPRIGHT:
        sheet.page_setup.orientation = sheet.ORIENTATION_LANDSCAPE
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    margins = sheet.page_margins
    margins.left = margins.right = margins.top = _MARGIN_INCHES
    sheet.oddFooter.center.text = "&A, page &P"


def sheet_names(trucks: Iterable[str], others: Iterable[str]) -> dict[str, str]:
    """Names that Excel accepts, unlike each other and the other sheets' in any letter case."""
    taken = {name.casefold() for name in (*others, _RESERVED_NAME)}
    names = {}
    for truck in trucks:
        allowed = _NOT_IN_A_NAME.sub("_", truck)
        name, copy = _shortened(allowed), 1
        while name.casefold() in taken:
            copy += 1
            name = _shortened(f"({copy}) {allowed}")
        taken.add(name.casefold())
        names[truck] = name
    return names


def _shortened(name: str) -> str:
    start, end = name[:-_KEPT_AT_THE_END], name[-_KEPT_AT_THE_END:]
    while len(name.encode("utf-16-le")) > 2 * _LONGEST_NAME:
        start = start[:-1]
        name = f"{start}…{end}"
    return name
