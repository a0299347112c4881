"""Reading and writing spreadsheets' workbooks.

Each kind has a reader that sees a cell's format and its errors, which the libraries that read all
kinds at once do not. Without those, a grade of 31% cannot be told from one of 0.31, nor #REF! from
an empty cell.
"""

from pathlib import Path

from problem.errors import InputError
from problem.tables.sheets import Limits
from problem.tables.workbooks.base import Workbook
from problem.tables.workbooks.ods import OdsWorkbook
from problem.tables.workbooks.writing import write_workbook
from problem.tables.workbooks.xls import XlsWorkbook
from problem.tables.workbooks.xlsx import XlsxWorkbook

__all__ = ["is_workbook", "open_workbook", "write_workbook"]

_KINDS: dict[str, type[Workbook]] = {
    ".xlsx": XlsxWorkbook,
    ".xlsm": XlsxWorkbook,
    ".xls": XlsWorkbook,
    ".ods": OdsWorkbook,
}


def is_workbook(path: Path) -> bool:
    """Whether the path names a workbook. The kinds that cannot be read are refused."""
    suffix = path.suffix.lower()
    if suffix in (".xlsb", ".numbers", ".et"):
        raise InputError(f"{path}: {suffix} workbooks are not read; save it as .xlsx")
    return suffix in _KINDS


def open_workbook(path: Path, limits: Limits) -> Workbook:
    return _KINDS[path.suffix.lower()](path, limits)
