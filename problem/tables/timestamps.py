"""Reading dates with their times, as minutes since 1970 by the clock on the wall.

A library that reads one date at a time would take 07/11 and 13/11 in different orders.
"""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from problem.tables.cells import plain, readings
from problem.tables.times import DAY_MIN, as_clock

_EPOCH, _MINUTE = datetime.datetime(1970, 1, 1), datetime.timedelta(minutes=1)
_SPREADSHEET_DAYS = 25_569  # at the epoch
_ORDERS = {"day first": "dmy", "month first": "mdy", "year first": "ymd"}
_MONTHS = "jan|ene feb mar|mär apr|abr may|mai jun jul aug|ago sep|set oct|okt|out nov dec|dic|dez"
_MONTH_NUMBERS = {
    name: number for number, names in enumerate(_MONTHS.split(), 1) for name in names.split("|")
}
_DATE_AND_CLOCK = re.compile(
    r"(.*?)((?:[凌早上下晚]. ?)?\d\d?[:时]\d.*?)? ?(?:z|utc|[+-]\d\d:?\d\d)?"
)
_DIGITS_ALONE = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(\d{4}|\d{6})?")


class Timestamps(NamedTuple):
    minutes: dict[
        object, float
    ]  # by cell, of those that can be read; under a day if it has no date
    doubted_order: str | None  # the one taken, where another would read them all differently


def read_timestamps(cells: Iterable[object]) -> Timestamps:
    """Dates such as 07/11/22 are read in the order that fits most, and keeps them closest."""
    certain, written = {}, {}
    for cell in set(cells):
        with suppress(ValueError, OverflowError):
            date, minutes = _date_and_minutes(cell)
            if date:
                written[cell] = date, minutes
            else:
                certain[cell] = minutes
    dates = {date for date, _ in written.values()}
    days = {name: _midnights(dates, order) for name, order in _ORDERS.items()}
    order = min(days, key=lambda name: (-len(days[name]), _span(days[name].values())))
    chosen = days[order]
    placed = {cell: chosen[date] + at for cell, (date, at) in written.items() if date in chosen}
    is_doubtful = any(len(other) == len(chosen) and other != chosen for other in days.values())
    return Timestamps(certain | placed, order if is_doubtful else None)


def as_datetime(minutes: float) -> datetime.datetime:
    return _EPOCH + round(minutes) * _MINUTE


def has_date(minutes: float) -> bool:
    return minutes >= 2 * DAY_MIN


def _date_and_minutes(cell: object) -> tuple[str, float]:
    """Any text that has yet to be read as a date, and the minutes after it."""
    if isinstance(cell, datetime.date) and cell.year >= _EPOCH.year:
        cell = cell.isoformat()
    if not isinstance(cell, str | int | float):
        return "", _clock(cell)
    text = str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)
    if parts := _DIGITS_ALONE.fullmatch(text):
        text = "{}-{}-{}T{}".format(*parts.groups("00"))
    if ":" not in text and (numbers := readings(text)):
        return "", _counted(float(min(numbers.values())))
    with suppress(ValueError):
        return "", (datetime.datetime.fromisoformat(text).replace(tzinfo=None) - _EPOCH) / _MINUTE
    if not (parts := _DATE_AND_CLOCK.fullmatch(plain(text))) or not any(parts.groups()):
        raise ValueError
    return parts[1], _clock(parts[2]) if parts[2] else 0.0


@lru_cache(maxsize=100_000)
def _clock(cell: object) -> float:
    if (minutes := as_clock(cell)) is None:
        raise ValueError
    return minutes


def _counted(number: float) -> float:
    """A spreadsheet's days, or Unix's seconds or milliseconds."""
    if 0 < number < 1:
        return number * DAY_MIN
    if 3e4 < number < 7e4:
        return (number - _SPREADSHEET_DAYS) * DAY_MIN
    for in_a_minute in (60, 60_000):
        if 1e7 < number / in_a_minute < 1e8:
            return number / in_a_minute
    raise ValueError


def _midnights(dates: Iterable[str], order: str) -> dict[str, float]:
    found = {}
    for date in dates:
        with suppress(ValueError, OverflowError):
            found[date] = _midnight(date, order)
    return found


def _midnight(date: str, order: str) -> float:
    numbers = re.findall(r"\d+", date)
    words = (word[:3] for word in re.findall(r"[^\W\d_]+", date))
    months = [_MONTH_NUMBERS[word] for word in words if word in _MONTH_NUMBERS]
    if numbers and len(numbers[0]) == 4:
        order = "ymd"
    elif months:
        order = "dmy"
    if months:
        numbers.insert(1, str(months[-1]))
    part = dict(zip(order, map(int, numbers), strict=True))
    year = part["y"] + 2000 * (part["y"] < 100)
    return (datetime.datetime(year, part["m"], part["d"]) - _EPOCH) / _MINUTE


def _span(minutes: Iterable[float]) -> float:
    ordered = sorted(minutes)
    return ordered[-1] - ordered[0] if ordered else 0.0
