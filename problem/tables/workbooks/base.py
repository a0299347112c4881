"""What all kinds of workbook share: their limits, and the cells that mean more than they store."""

import io
import re
import warnings
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

from problem.errors import InputError
from problem.tables.cells import Percentage, Unreadable
from problem.tables.sheets import Limits, Sheet, filled_rows
from problem.tables.text import MEGABYTE, read_bytes

MOST_CELLS = 5_000_000  # in a sheet, counting the empty ones that have to be stepped over
UNCALCULATED = Unreadable(
    "its formula has no stored result; open the workbook in a spreadsheet program and save it"
)
_MOST_MEGABYTES = 64  # packed or unpacked
_MERGED = Unreadable("it is merged with the cell above; unmerge them, and give each row its value")


class Workbook(ABC):
    """A workbook whose sheets are read only when asked for."""

    def __init__(self, path: Path, limits: Limits) -> None:
        self._path = path
        self._limits = limits
        self._data = read_bytes(path, _MOST_MEGABYTES)
        with self._parsing():
            self.sheet_names = self._open()

    def place_of(self, name: str) -> str:
        return f"{self._path}, sheet {name!r}"

    def sheet(self, name: str) -> Sheet:
        place = self.place_of(name)
        with self._parsing():
            return Sheet(place, filled_rows(self._grid(name), place, self._limits))

    @abstractmethod
    def _open(self) -> list[str]:
        """Get ready to read the sheets, and name them."""

    @abstractmethod
    def _grid(self, name: str) -> Iterator[list[object]]:
        """Each row's values, from the first row and column."""

    def _unpacked(self, member: str) -> bytes:
        with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
            # zipfile never unpacks more of a member than the size that it declares.
            if sum(part.file_size for part in archive.infolist()) > _MOST_MEGABYTES * MEGABYTE:
                raise InputError(
                    f"{self._path}: it unpacks to more than the limit of {_MOST_MEGABYTES} MB"
                )
            return archive.read(member)

    def _too_wide(self, name: str) -> InputError:
        return InputError(
            f"{self.place_of(name)}: it spans more than the limit of {MOST_CELLS:,} cells"
        )

    @contextmanager
    def _parsing(self) -> Iterator[None]:
        try:
            # openpyxl warns of the styling that it would lose on saving.
            with warnings.catch_warnings(action="ignore"):
                yield
        except (InputError, ImportError):
            raise
        except Exception as error:  # a damaged workbook can make a parser raise anything
            raise InputError(
                f"{self._path}: not a readable {self._path.suffix.lower()} workbook ({error}); if "
                "it opens in a spreadsheet program, save it again as .xlsx with no password"
            ) from error


class MergedCells:
    """A value that spans rows is stored in the first alone, so the others would take a default.

    Nor can it be copied down, as a tonnage might be each row's or their total.
    Rows and columns count from 0.
    """

    def __init__(self) -> None:
        self._from_row: dict[int, dict[int, int]] = {}  # the last row, by first row and column
        self._last_row: dict[int, int] = {}  # of each value that spans down so far, by column

    def add(self, row: int, column: int, rows: int) -> None:
        self._from_row.setdefault(row, {})[column] = row + rows - 1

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


def spreadsheet_error(text: object) -> Unreadable:
    return Unreadable(f"it holds the spreadsheet error {text}")


def as_formatted(number: float, number_format: str) -> float | Percentage:
    """A % sign in quotes or after a backslash is only printed; any other multiplies by 100."""
    if "%" in number_format and "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", number_format):
        return Percentage(Decimal(f"{number:.15g}").scaleb(2))  # a spreadsheet keeps 15 digits
    return number
