"""Reading a cell as a time of day or as a length of time, both in minutes."""

import datetime
import re

from problem.tables.cells import CellError, plain
from problem.tables.faults import shown

DAY_MIN = 24 * 60

_WITH_COLONS = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?", re.ASCII)
_SPELT_OUT = re.compile(
    r"(?:(\d{1,6}) ?(?:h|hrs?|hours?|小?时) ?)?"
    r"(?:(\d{1,6}) ?(?:m|mins?|minutes?|分钟?|(?<=h\d\d)) ?)?"
    r"(?:(\d{1,6}) ?(?:s|secs?|seconds?|秒))?"
)
_HALF_OF_DAY = re.compile(r"(?<![a-z])[ap]\.?m\.?$|^(?:凌晨|早上|上午|下午|晚上)")
_NEXT_DAY = re.compile(r"^次日|\(?\+1\)?$")
# To a spreadsheet, 24:00 is the first of January 1900.
_DAY_ZERO, _LAST_DATELESS_YEAR = datetime.datetime(1899, 12, 31), 1900


def as_clock(value: object) -> float | None:
    """Minutes after midnight, where 24:00 is 1440. None if it is not typed as a time of day."""
    if not isinstance(value, str):
        if isinstance(value, datetime.datetime) and value.year > _LAST_DATELESS_YEAR:
            raise CellError(f"{value} has a date, but a shift has none; write {value:%H:%M}")
        return _stored_minutes(value)
    text = _NEXT_DAY.sub("", plain(value)).strip()
    if dated := re.fullmatch(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ t](\d\d?:\d\d.*)", text):
        raise CellError(f"{shown(value)} has a date, but a shift has none; write {dated[1]}")
    if either := re.fullmatch(r"(\d\d?)h([0-5]\d)", text):
        raise CellError(
            f"{shown(value)} could be the time {either[1]}:{either[2]} or "
            f"{_minutes(*either.groups()):g} minutes; write the one that you mean"
        )
    half = _HALF_OF_DAY.search(text)
    text = _HALF_OF_DAY.sub("", text).strip()
    if hour := re.fullmatch(r"(\d\d?)[点时](?:(\d\d?)分?)?", text) or (
        half and re.fullmatch(r"(\d\d?)(?:\.(\d\d))?", text)
    ):
        text = f"{hour[1]}:{hour[2] or 0:0>2}"
    if not (parts := _WITH_COLONS.fullmatch(text)):
        return None
    minutes, noon = _minutes(*parts.groups()), DAY_MIN / 2
    if minutes >= 2 * DAY_MIN:
        raise CellError(f"{shown(value)} is not a time of day")
    if not half or minutes >= noon + 60:
        return minutes
    is_late = half[0].startswith(("p", "下", "晚"))
    if minutes >= noon and half[0] in ("晚上", "上午"):  # 12 at night, and 12 before lunch
        return minutes + noon * is_late
    return minutes % noon + noon * is_late


def clock_text(minutes: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(minutes) % DAY_MIN, 60))


def names_half_of_day(text: str) -> bool:
    return bool(_HALF_OF_DAY.search(plain(text)))


def as_duration(value: object, usually_under: float) -> float | None:
    """Minutes. None if it is not typed as 00:03:30 or as 3 min 30 s.

    3:30 may be hours or minutes, and a spreadsheet makes it 03:30:00 either way. It is taken for
    hours only if that comes to less than such a time is `usually_under`.
    """
    minutes, lacks_seconds = _stored_minutes(value), False
    if isinstance(value, str):
        if (parts := _SPELT_OUT.fullmatch(plain(value))) and any(parts.groups()):
            return _minutes(*parts.groups())
        if parts := _WITH_COLONS.fullmatch(plain(value)):
            minutes, lacks_seconds = _minutes(*parts.groups()), not parts[3]
    if minutes and minutes % 1 == 0:
        takes_seconds = usually_under <= 60
        if minutes >= usually_under or (lacks_seconds and takes_seconds):
            raise CellError(
                f"{shown(str(value))} could be {minutes:g} or {minutes / 60:.4g} minutes; write "
                "the one that you mean"
            )
    return minutes


def _minutes(hours: str | None, minutes: str | None, seconds: str | None = None) -> float:
    whole = 60 * int(hours or 0) + int(minutes or 0)
    return whole + float((seconds or "0").replace(",", ".")) / 60


def _stored_minutes(value: object) -> float | None:
    """Of a time in a spreadsheet or in TOML."""
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime.datetime) and value.year <= _LAST_DATELESS_YEAR:
        value = value.replace(tzinfo=None) - _DAY_ZERO
    return round(value.total_seconds(), 3) / 60 if isinstance(value, datetime.timedelta) else None
