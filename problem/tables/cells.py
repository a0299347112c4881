"""What a cell can hold, and reading it as the text, keyword or number that its column wants.

Each reader raises CellError with a sentence about the value; the caller knows where it stands.
A number typed as text may have a decimal point or comma, and any separator of thousands.
"""

import datetime
import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from problem.errors import suggestion
from problem.tables.faults import shown
from problem.tables.spelling import as_key, tidy

# What "31%" is worth in a column: 31, or 0.31.
PercentAs = Literal["points", "fraction"]
DecimalMark = Literal[".", ","]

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
    raise _wrong_type(value, "text")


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
        raise _wrong_type(value, "a number")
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


def _wrong_type(value: object, wanted: str) -> CellError:
    if isinstance(value, Unreadable):
        return CellError(value.why)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return CellError(f"{value} is a date or a time, but {wanted} belongs here")
    return CellError(f"{shown(value)} is not {wanted}")


def _pattern(mark: DecimalMark, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} '\u2019]\d{{3}})+"
    in_lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if mark == "." else ""
    digits = rf"(?:{grouped}{in_lakhs}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[+-]?(?:{digits})(?:e[+-]?\d{{1,3}})?", re.ASCII)


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {".": str.maketrans("", "", ", '\u2019"), ",": str.maketrans(",", ".", ". '\u2019")}
_INFINITE = ("inf", "+inf", "infinity", "∞", "no limit", "unlimited")


def split_percent(text: str) -> tuple[str, bool]:
    """The number's own characters in their plain forms, and whether a % sign followed them."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("\u2212", "-")
    return plain.removesuffix("%").strip(), plain.endswith("%")


def readings(digits: str) -> dict[DecimalMark, Decimal]:
    """What the text is worth under each decimal mark that it makes sense with."""
    if digits in _INFINITE:
        return dict.fromkeys(_PATTERNS, Decimal("inf"))
    return {
        mark: Decimal(digits.translate(_TO_PLAIN[mark]))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(digits)
    }


def marks_shown(values: Iterable[object]) -> set[DecimalMark]:
    """The decimal marks that these cells prove to be in use: `2,5` does, `2,500` does not."""
    marks: set[DecimalMark] = set()
    for text in {value for value in values if isinstance(value, str)}:
        possible = readings(split_percent(text)[0])
        if len(possible) == 1:
            marks.update(possible)
    return marks


def decimal_mark(shown: set[DecimalMark], separator: str | None) -> DecimalMark | None:
    """The mark to read `2,500` with; None if there is no telling."""
    if shown:
        return next(iter(shown)) if len(shown) == 1 else None
    # Where the decimal mark is a comma, spreadsheets separate cells by something else.
    return "." if separator in (None, ",") else None
