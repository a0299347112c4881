"""Cells that give two keys at once, such as `29-31`, `30±1` or `22:00-08:00`, and `≥29`."""

import re
from typing import NamedTuple

from problem.tables.cells import CellError, plain, readings, split_unit
from problem.tables.faults import shown
from problem.tables.times import names_half_of_day

_GRADE_LIMITS = ("grade_min", "grade_max")
_PAIRS = (
    _GRADE_LIMITS,
    ("min_t", "max_t"),
    ("hourly_min_t", "hourly_max_t"),
    ("start_min", "end_min"),
    ("earliest_min", "latest_min"),
)
# The keys that a range's two ends go to, by the key that it is typed under.
_ENDS = {key: pair for pair in _PAIRS for key in pair} | dict.fromkeys(
    ("grade_target", "grade_tolerance"), _GRADE_LIMITS
)
_BETWEEN = re.compile(r"(?<!\de)[-\u2013\u2014~至到]+|\.\.+| to ")
_PLUS_OR_MINUS = re.compile(r"±|\+/?-")
_AT_LEAST = re.compile(r"^(?:[≥⩾≧]|>=?|min\b\.?|at least|不低于)|以上$")
_AT_MOST = re.compile(r"^(?:[≤⩽≦]|<=?|max\b\.?|at most|不高于|不超过)|以下$")


class Midpoint(NamedTuple):
    """The target of a blend that is given as a range."""

    low: str
    high: str


def spread(key: str, cell: object) -> dict[str, object]:
    """What the cell says, by key. Most say something of their own key alone."""
    if key not in _ENDS or not isinstance(cell, str) or readings(text := plain(cell)):
        return {key: cell}
    low_key, high_key = _ENDS[key]
    if key in ("grade_target", "grade_tolerance") and _PLUS_OR_MINUS.search(text):
        target, tolerance = _PLUS_OR_MINUS.split(text, maxsplit=1)
        return ({"grade_target": target} if target else {}) | {"grade_tolerance": tolerance}
    for sign, meant in ((_AT_LEAST, low_key), (_AT_MOST, high_key)):
        if sign.search(text) and re.search(r"\d", text):
            if key not in (meant, "grade_target"):
                raise CellError(f"{shown(cell)} reads as {meant}, but stands under {key}")
            return {meant: sign.sub("", text)}
    if not (ends := _ends(text)):
        return {key: cell}
    middle = {key: Midpoint(*ends)} if key == "grade_target" else {}
    return {**middle, low_key: ends[0], high_key: ends[1]}


def _ends(text: str) -> tuple[str, str] | None:
    ends = [end.strip() for end in _BETWEEN.split(text)]
    if len(ends) != 2 or not all(re.search(r"\d", end) for end in ends):
        return None
    low, high = ends
    if names_half_of_day(low) != names_half_of_day(high):  # as in 11-1 pm
        return None
    return low + split_unit(high)[1] if readings(low) else low, high  # as in 3-5 kt
