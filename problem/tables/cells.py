"""What a cell can hold, and reading it as the text, names or number that its column wants.

Each reader raises CellError with a sentence about the value; the caller knows where it stands.
A number typed as text may have a decimal point or comma, and any separator of thousands.
"""

import csv
import datetime
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from problem.errors import suggestion
from problem.tables.faults import shown
from problem.tables.spelling import as_key, tidy
from problem.tables.units import currency_in, with_megatonnes

DecimalMark = Literal[".", ","]

_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_PLACEHOLDERS = ("-", "--", "\u2013", "\u2014", "\u2014\u2014", "/", "n/a", "n.a.", "na", "null")
_YES = "true yes y on 1 x ✓ ✔ √ 是 真 wahr ja vrai oui sí verdadero"
_NO = "false no n off 0 否 假 falsch nein faux non falso"
_BOOLEANS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_BETWEEN_NAMES = ",;|\uff0c\uff1b\u3001"
_WITH_UNIT = re.compile(r"([^\d.,+-]*)([+-]?[\d.,][\d.,' \u2019]*(?:e[+-]?\d+)?)(.*)")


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


class Quantity(NamedTuple):
    number: Decimal
    unit: str  # as typed, which may be not at all


def plain(text: str) -> str:
    """In lower case, and in the plain forms of its letters, digits and signs."""
    return unicodedata.normalize("NFKC", tidy(text)).lower().replace("\u2212", "-")


def is_placeholder(value: object) -> bool:
    """Whether it is a dash or the like, typed to show that the cell is empty."""
    return isinstance(value, str) and plain(value) in _PLACEHOLDERS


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


def as_boolean(value: object) -> bool:
    if isinstance(value, bool):
        return value
    if (word := plain(as_text(value))) not in _BOOLEANS:
        raise CellError(f"{shown(value)} is not true or false")
    return _BOOLEANS[word]


def as_names(value: object) -> list[str]:
    """From a list, or from text such as `101, 102` or `101 102`. Quotes keep a name whole."""
    if not isinstance(value, str):
        return [as_text(name) for name in (value if isinstance(value, list) else [value])]
    text = as_text(value)
    text = text[1:-1] if text.startswith("[") and text.endswith("]") else text
    if re.fullmatch(r"[\w.#-]+( [\w.#-]+)+", text) and all(map(_has_digit, text.split())):
        return text.split()
    # Outside quotes, every separator becomes a comma.
    text = re.sub(f'("[^"]*")|[{_BETWEEN_NAMES}]', lambda found: found[1] or ",", text)
    try:
        names = next(csv.reader([text], skipinitialspace=True), [])
    except csv.Error as error:
        raise CellError(f"{shown(value)} is not a list of names: {error}") from error
    return [name.strip() for name in names if name.strip()]


def names_cell(names: Sequence[str]) -> str:
    """The text that `as_names` reads as these."""

    def quoted(name: str) -> str:
        is_safe = not re.search(r'["\[\]]', name) and as_names(name) == [name]
        return name if is_safe and not is_placeholder(name) else '"' + name.replace('"', '""') + '"'

    return ", ".join(map(quoted, names))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def as_number(value: object, mark: DecimalMark | None) -> float:
    number, unit = as_quantity(value, mark)
    if unit:
        raise CellError(f"{shown(str(value))} is not a number without a unit")
    return float(number)


def as_quantity(value: object, mark: DecimalMark | None) -> Quantity:
    if isinstance(value, Percentage):
        return Quantity(value.points, "%")
    if isinstance(value, str):
        digits, unit = split_unit(value)
        return Quantity(_parse(digits, mark, value), unit)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise _wrong_type(value, "a number")
    if value != value:
        raise CellError("nan is not a number")
    return Quantity(Decimal(repr(value) if isinstance(value, float) else value), "")


def _parse(digits: str, mark: DecimalMark | None, text: str) -> Decimal:
    possible = readings(digits)
    if not possible:
        raise CellError(f"{shown(text)} is not a number")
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
_INFINITE = ("inf", "+inf", "infinity", "∞", "no limit", "unlimited", "不限", "无限制")


def split_unit(text: str) -> tuple[str, str]:
    """The number's own characters, and the unit after them. A currency may stand before them."""
    text = plain(with_megatonnes(text))
    parts = None if readings(text) else _WITH_UNIT.fullmatch(text)
    if not parts or (parts[1] and not currency_in(parts[1])) or parts[3].startswith((":", "-")):
        return text, ""
    return parts[2].strip(), (parts[1] + parts[3]).strip()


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
        possible = readings(split_unit(text)[0])
        if len(possible) == 1:
            marks.update(possible)
    return marks


def decimal_mark(shown: set[DecimalMark], separator: str | None) -> DecimalMark | None:
    """The mark to read `2,500` with; None if there is no telling."""
    if shown:
        return next(iter(shown)) if len(shown) == 1 else None
    # Where the decimal mark is a comma, spreadsheets separate cells by something else.
    return "." if separator in (None, ",") else None
