"""Numbers typed as text, with a decimal point or comma and any separator of thousands."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

DecimalMark = Literal[".", ","]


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
