"""Guessing which column of a log holds what, from its headings and from what stands under them."""

import re
from itertools import chain
from math import log
from statistics import median
from typing import NamedTuple, get_args

from problem.mine.fitting.columns import FIELDS, MEASURES, key_for, own_unit
from problem.mine.fitting.log_table import LogTable, is_filled
from problem.mine.fitting.vocabulary import Kind, field_of, is_spotting, words_of
from problem.tables.times import DAY_MIN
from problem.tables.timestamps import has_date, read_timestamps
from problem.tables.units import factors

_UNITS = {"min": ("s", "min", "h"), "km": ("m", "km", "ft", "mi"), "t": ("t", "kg", "lb", "st")}
_ONLY_IF_NAMED = ("ft", "mi", "lb", "st")
_USUAL = dict.fromkeys(MEASURES, 3) | {"tonnes": 100, "empty_min": 8, "haul_min": 10}
_LEAST_DATE_NUMBER = 30_000
_LONGEST_USUAL_STAGE_MIN = 45  # beyond it, a column such as 01:30:00 holds times of day


class Guess(NamedTuple):
    heading: str
    field: str  # or nothing
    unit: str = ""  # that the heading names
    size: float = 0  # of a measure in plain numbers: their median


def is_like_a_heading(text: str) -> bool:
    is_several_cells = re.search("[;|\t]", text)  # while the file's separator is being sought
    return not is_several_cells and any(field_of(text, kind) for kind in get_args(Kind))


def guess_columns(table: LogTable) -> dict[str, str | list[str]]:
    """As a file of columns has them. Of two that hold the same, the first is taken."""
    found: dict[str, list[Guess]] = {field: [] for field in FIELDS}
    for guess in (_guess(table, heading) for heading in table.headings):
        if guess.field and all(_add_up(guess, other) for other in found[guess.field]):
            found[guess.field].append(guess)
    guesses = list(chain(*found.values()))
    document: dict[str, list[str]] = {}
    for guess in guesses:
        unit = guess.unit or (_usual_unit(guess.field, guesses) if guess.size else "")
        document.setdefault(key_for(guess.field, unit), []).append(guess.heading)
    return {key: own if own[1:] else own[0] for key, own in document.items()}


def _add_up(one: Guess, other: Guess) -> bool:
    is_half = is_spotting(one.heading) != is_spotting(other.heading)
    return one.field == "queue_min" or (one.field in MEASURES and is_half)


def _guess(table: LogTable, heading: str) -> Guess:
    cells = list(filter(is_filled, table.cells(heading, table.sample)))
    measure, moment = field_of(heading, "numbers"), field_of(heading, "moments")
    size = _usual(cells, table.numbers(cells, "", 1))
    # A plain number may be a spreadsheet's date, but so may a weight in kg.
    if not size or (size > _LEAST_DATE_NUMBER and measure != "tonnes"):
        moments = read_timestamps(cells).minutes
        when = _usual(cells, moments)
        if has_date(when) and not any(minutes % DAY_MIN for minutes in moments.values()):
            return Guess(heading, field_of(heading, "dates"))
        if when > _LONGEST_USUAL_STAGE_MIN and (moment or not size):
            return Guess(heading, moment)
    if size and measure:
        return Guess(heading, measure, _named_unit(heading, own_unit(measure)), size)
    if measure and _usual(cells, table.numbers(cells, own_unit(measure), 1)):
        return Guess(heading, measure)  # its cells have units of their own
    if size and moment in ("start", "end") and (unit := _named_unit(heading, "min")):
        return Guess(heading, moment, unit)
    return Guess(heading, field_of(heading, "names") if cells else "")


def _usual(cells: list[object], read: dict[object, float]) -> float:
    """The median of those above 0, or 0 if most cannot be read."""
    values = [read[cell] for cell in cells if cell in read]
    return median([v for v in values if v > 0] or [0]) if 2 * len(values) > len(cells) else 0


def _usual_unit(field: str, guesses: list[Guess]) -> str:
    """The one that makes the most sense of all the columns of this kind that name none."""
    own = own_unit(field)
    alike = [
        each for each in guesses if each.size and not each.unit and own_unit(each.field) == own
    ]

    def oddness(unit: str) -> float:
        scale = factors(unit, own)[0]
        return sum(abs(log(each.size * scale / _USUAL[each.field])) for each in alike)

    return min((unit for unit in _UNITS[own] if unit not in _ONLY_IF_NAMED), key=oddness)


def _named_unit(heading: str, own: str) -> str:
    words = re.sub(r"short ton", "shortton", words_of(heading)).split()
    for sizes in (factors(word, own) for word in reversed(words[1:])):
        for unit in _UNITS[own]:
            if sizes == factors(unit, own):
                return unit
    return ""
