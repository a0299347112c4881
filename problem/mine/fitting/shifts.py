"""Sorting a log's cycles into shifts, and choosing one."""

from itertools import pairwise
from math import isnan
from operator import attrgetter
from statistics import median

import numpy as np

from problem.errors import InputError, suggestion
from problem.mine.fitting.cycles import Cycle, Notes, grouped
from problem.tables.spelling import Names
from problem.tables.timestamps import as_datetime, has_date

Shifts = dict[str, list[Cycle]]  # by name and in order, each with its cycles in order

LONGEST_PAUSE_MIN = 240  # in which no cycle of a shift starts
_LONGEST_SHIFT_MIN = 14 * 60
_USUAL_SHIFT_MIN = 12 * 60
_CHANGE_STEP_MIN = 30
_STRAY_SHARE, _MOST_STRAYS = 0.1, 20  # of the longest spell, and cycles
_WHOLE_SHARE = 0.6  # of the median shift's cycles
_MOST_LISTED = 12


def split_into_shifts(cycles: list[Cycle], notes: Notes) -> Shifts:
    if isnan(cycles[0].start):  # the log has no times, so its own order is all there is
        return {name or "1": own for name, own in grouped(cycles, _shift_name).items()}
    shifts: Shifts = {}
    in_order = sorted(cycles, key=lambda cycle: cycle.start)
    for name, named in grouped(in_order, _shift_name).items():
        spells = _without_strays(_spells(named), notes)
        if not name:
            spells = [part for spell in spells for part in _halves_of_days(spell, notes)]
        # A name such as Night comes round again every day.
        is_unique = name and spells[-1][0].start - spells[0][0].start < _LONGEST_SHIFT_MIN
        for spell in spells:
            shifts.setdefault(name if is_unique else _dated(name, spell), []).extend(spell)
    order = attrgetter("start" if has_date(in_order[-1].start) else "row")
    return dict(sorted(shifts.items(), key=lambda shift: order(shift[1][0])))


def choose_shift(shifts: Shifts, wanted: str | None) -> str:
    """The one that is wanted, or else the last that the log does not cut short."""
    if wanted is None:
        usual = median(map(len, shifts.values()))
        return next(name for name in reversed(shifts) if len(shifts[name]) >= _WHOLE_SHARE * usual)
    if (name := Names(shifts).respell(wanted)) in shifts:
        return name
    hint = f"choose from {', '.join(shifts)}"
    if len(shifts) > _MOST_LISTED:
        first, *_, last = shifts
        hint = f"it has {len(shifts):,}, from {first} to {last}"
        hint += f"; {near}" if (near := suggestion(wanted, shifts)).endswith("?") else ""
    raise InputError(f"the log has no shift {wanted!r}; {hint}")


def _shift_name(cycle: Cycle) -> str:
    return cycle.shift


def _spells(cycles: list[Cycle]) -> list[list[Cycle]]:
    spells = [cycles[:1]]
    for before, cycle in pairwise(cycles):
        if cycle.start - before.start > LONGEST_PAUSE_MIN:
            spells.append([])
        spells[-1].append(cycle)
    return spells


def _without_strays(spells: list[list[Cycle]], notes: Notes) -> list[list[Cycle]]:
    least = min(_STRAY_SHARE * max(map(len, spells)), _MOST_STRAYS)
    strays = [cycle.row for spell in spells if len(spell) < least for cycle in spell]
    notes.leave_out(strays, "the time is hours from the rest of the shift")
    return [spell for spell in spells if len(spell) >= least]


def _halves_of_days(cycles: list[Cycle], notes: Notes) -> list[list[Cycle]]:
    """Shifts are taken to change at the time of day when the fewest cycles are under way."""
    if cycles[-1].start - cycles[0].start <= _LONGEST_SHIFT_MIN:
        return [cycles]
    starts, minutes = np.array([(cycle.start, cycle.minutes) for cycle in cycles]).T
    change = min(
        range(0, _USUAL_SHIFT_MIN, _CHANGE_STEP_MIN),
        key=lambda at: int(np.sum((at - starts) % _USUAL_SHIFT_MIN < minutes)),
    )
    assumption = "shift_min: the log names no shifts, so it is cut into shifts of 12 hours."
    if assumption not in notes.assumptions:
        notes.assumptions.append(assumption)
    return [*grouped(cycles, lambda cycle: (cycle.start - change) // _USUAL_SHIFT_MIN).values()]


def _dated(name: str, cycles: list[Cycle]) -> str:
    """`2024-03-05 Night`, or with no name, `2024-03-05 20:04`."""
    start = as_datetime(cycles[0].start)
    day = f"{start:%Y-%m-%d}" if has_date(cycles[0].start) else ""
    return f"{day} {name or f'{start:%H:%M}'}".strip()
