"""What a cell can hold, and reading it as the text, keyword or number that its column wants.

Each reader raises CellError with a sentence about the value; the caller knows where it stands.
"""

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from problem.errors import suggestion
from problem.tables.faults import shown
from problem.tables.numbers import DecimalMark, readings, split_percent
from problem.tables.spelling import as_key, tidy

# What "31%" is worth in a column: 31, or 0.31.
PercentAs = Literal["points", "fraction"]

_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class CellError(ValueError):
    pass


@dataclass(frozen=True)
class Percentage:
    """A workbook's cell that stores 0.31 and shows 31%."""

    points: Decimal

    def __str__(self) -> str:
        return f"{self.points:f}%"


@dataclass(frozen=True)
class Unreadable:
    """A workbook's cell that has no value to give, such as #DIV/0!."""

    why: str


def as_text(value: object) -> str:
    """A name. Spreadsheets store the name 101 as a number."""
    if isinstance(value, str | Percentage):
        text = tidy(str(value))
        if _UNPRINTABLE.search(text):
            raise CellError(f"{shown(text)} holds a control character")
        return text
    if isinstance(value, int | float) and not isinstance(value, bool):
        return repr(value).removesuffix(".0")
    raise _wrong_kind(value, "text")


def as_keyword(value: object, choices: Collection[str]) -> str:
    text = as_text(value)
    keyword = text if text in choices else as_key(text)
    if keyword not in choices:
        raise CellError(f"{shown(text)} is not known; {suggestion(text, choices)}")
    return keyword


def as_number(value: object, mark: DecimalMark | None, percent: PercentAs | None = None) -> float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        number, is_percent = Decimal(value), False
    elif isinstance(value, Percentage):
        number, is_percent = value.points, True
    elif isinstance(value, str):
        digits, is_percent = split_percent(tidy(value))
        number = _parse(digits, mark, value)
    else:
        raise _wrong_kind(value, "a number")
    if number.is_nan():
        raise CellError("nan is not a number")
    if is_percent and percent is None:
        raise CellError(f"{shown(str(value))} is a percentage, but a plain number belongs here")
    return float(number / 100 if is_percent and percent == "fraction" else number)


def _parse(digits: str, mark: DecimalMark | None, text: str) -> Decimal:
    possible = readings(digits)
    if not possible:
        has_unit = re.fullmatch(r"[\d.,]+ ?[a-z/]+", digits)
        hint = "; leave out the unit, which is in the key's name" if has_unit else ""
        raise CellError(f"{shown(text)} is not a number{hint}")
    if len(set(possible.values())) == 1:
        return next(iter(possible.values()))
    if mark is None:
        small, large = sorted(possible.values(), key=abs)
        raise CellError(
            f"{shown(text)} could be {small.normalize():f} or {large:f}, as the other numbers do "
            f"not settle whether the decimal mark is a point or a comma; write {large:f} or "
            f"{small:.4f}"
        )
    return possible[mark]


def _wrong_kind(value: object, wanted: str) -> CellError:
    if isinstance(value, Unreadable):
        return CellError(value.why)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return CellError(f"{value} is a date or a time, but {wanted} belongs here")
    return CellError(f"{shown(value)} is not {wanted}")
