"""From a log's columns to its cycles, in pitwolf's units and with one spelling for each name."""

import datetime
from collections import Counter
from contextlib import suppress
from itertools import chain
from math import isnan, nan
from typing import Any

import numpy as np

from problem.arrays import Floats
from problem.errors import InputError
from problem.mine.fitting.columns import MEASURES, MOMENTS, NAMES, Column, Columns, own_unit
from problem.mine.fitting.cycles import LONGEST_STAGE_MIN, Cycle, Notes, grouped
from problem.mine.fitting.log_table import LogTable, is_filled
from problem.tables.cells import CellError, as_text
from problem.tables.faults import shown
from problem.tables.spelling import loosely
from problem.tables.times import DAY_MIN
from problem.tables.timestamps import has_date, read_timestamps

# A stage without a column of its own lasts from one moment to the first of these that is logged.
_STAGES = (
    ("empty_min", "start", ("face_arrival", "load_start")),
    ("queue_min", "face_arrival", ("load_start",)),
    ("load_min", "load_start", ("load_end",)),
    ("haul_min", "load_end", ("dump_arrival", "unload_start", "end")),
    ("queue_min", "dump_arrival", ("unload_start",)),
    ("unload_min", "unload_start", ("end",)),
)
# The least and most that a mine's median can be. Beyond them, the unit is wrong.
_PLAUSIBLE = {"t": (1, 1000), "km": (0.02, 200), "min": (0.1, LONGEST_STAGE_MIN)}
_HAULS = {"haul_min", "haul_km"}
_LEAST_PAUSE_MIN = 120  # between one day's shift and the same shift the next day


def read_cycles(table: LogTable, columns: Columns, notes: Notes) -> list[Cycle]:
    names = {field: _names(table, columns[field]) for field in NAMES if field in columns}
    names.setdefault("shovel", names.get("face", []))
    names.setdefault("face", names["shovel"])
    _respell(names)
    figures = {field: _measure(table, field, columns[field]) for field in MEASURES & columns.keys()}
    if moments := _moments(table, columns, names.get("shift"), notes):
        figures = _stages(moments) | figures
        figures |= _start_and_end(moments, figures)
    elif "date" in columns:
        names["shift"] = _names(table, columns["date"] + columns.get("shift", []))
    _refuse_wrong_units(table, figures)
    if not any((figures[field] > 0).any() for field in _HAULS & figures.keys()):
        raise InputError(f"{table.sheet.place}: no column gives a haul's time or its distance")
    if "shovel" not in columns:
        notes.assumptions.append("shovels: one at each face, as the log names none.")
    values: dict[str, list[Any]] = {"row": [row.number for row in table.rows], **names}
    values |= {field: own.tolist() for field, own in figures.items()}
    unknown = {field: [own] * len(table.rows) for field, own in Cycle._field_defaults.items()}
    cycles = list(map(Cycle, *((unknown | values)[field] for field in Cycle._fields)))
    if not (cycles := _usable(cycles, notes)):
        raise InputError(f"{table.sheet.place}: no row is a whole cycle. {notes.repairs[-1]}")
    return cycles


def _names(table: LogTable, columns: list[Column]) -> list[str]:
    """Several columns make one name, as a date and `Night` do."""
    parts = [table.cells(column.heading) for column in columns]
    texts = {cell: _name(cell) for cell in set(chain(*parts))}
    return [" ".join(map(texts.__getitem__, row)).strip() for row in zip(*parts, strict=True)]


def _name(cell: object) -> str:
    if isinstance(cell, datetime.date):
        return str(cell).removesuffix(" 00:00:00")
    with suppress(CellError):
        text = as_text(cell) if is_filled(cell) else ""
        return text.removesuffix(".0") if text[:-2].isdigit() else text  # as data frames save 101
    return ""


def _respell(names: dict[str, list[str]]) -> None:
    """Of `Crusher`, `CRUSHER` and `Crusher.`, the commonest stands for all."""
    for fields in (("shift",), ("truck",), ("shovel",), ("face",), ("dump", "previous_dump")):
        logged = [field for field in fields if field in names]
        counts = Counter(chain(*(names[field] for field in logged)))
        alike = grouped((name for name, _ in counts.most_common()), _as_spoken)
        usual = {name: spellings[0] for spellings in alike.values() for name in spellings}
        names |= {field: [usual[name] for name in names[field]] for field in logged}


def _as_spoken(name: str) -> str:
    return loosely(name).rstrip(".") or name


def _measure(table: LogTable, field: str, columns: list[Column]) -> Floats:
    unit = own_unit(field)
    return _summed([table.figures(heading, unit, scale or 1) for heading, scale in columns])


def _summed(parts: list[Any]) -> Floats:
    """A part that is missing counts as 0, unless they all are."""
    return np.where(np.isnan(parts).all(axis=0), nan, np.nansum(parts, axis=0))


def _moments(
    table: LogTable, columns: Columns, shifts: list[str] | None, notes: Notes
) -> dict[str, Floats]:
    """Those that are logged, in the order of a cycle."""
    fields = [field for field in ("date", *MOMENTS) if field in columns]
    stamped = [own.heading for field in fields for own in columns[field] if not own.scale]
    read, doubted_order = read_timestamps(chain(*map(table.cells, stamped)))
    if doubted_order:
        notes.repairs.append(f"Dates are read {doubted_order}, though another order would fit.")
    for heading in stamped:
        table.refuse_unreadable(heading, read, _refuse_as_moment)

    def minutes(field: str, column: Column) -> Floats:
        if column.scale:
            return _measure(table, field, [column])
        return np.array([read.get(cell, nan) for cell in table.cells(column.heading)])

    moments = {f: np.sum([minutes(f, own) for own in columns[f]], axis=0) for f in fields}
    dates = moments.pop("date", np.zeros(len(table.rows))) // DAY_MIN * DAY_MIN
    moments = {field: own for field, own in moments.items() if (own % DAY_MIN > 0).any()}
    first = None
    for field, own in moments.items():
        is_clock = not columns[field][0].scale and not has_date(np.fmax.reduce(own))
        if is_clock and first is None:
            moments[field] = _dated(own, dates, np.array(shifts or [""] * len(own)))
        elif is_clock:
            moments[field] = own + np.round((first - own) / DAY_MIN) * DAY_MIN
        first = moments[field] if first is None else first
    return moments


def _refuse_as_moment(cell: object) -> None:
    raise CellError(f"{shown(str(cell))} is not a date or a time of day")


def _dated(clocks: Floats, dates: Floats, shifts: Any) -> Floats:
    """A night shift may be logged under the date on which it began, or under none."""
    moments = dates + clocks
    for shift in set(shifts.tolist()):
        own = (shifts == shift) & np.isfinite(moments)
        if not own.any():
            continue
        times = np.sort(clocks[own])
        pauses = np.diff(times, prepend=times[-1] - DAY_MIN)
        after_midnight = own & (clocks < times[pauses.argmax()])
        if pauses.max() > _LEAST_PAUSE_MIN and dates[own].min() in dates[after_midnight]:
            moments[after_midnight] += DAY_MIN
    return moments


def _stages(moments: dict[str, Floats]) -> dict[str, Floats]:
    parts: dict[str, list[Floats]] = {}
    for field, since, untils in _STAGES:
        if since in moments and (until := next((m for m in untils if m in moments), None)):
            parts.setdefault(field, []).append(moments[until] - moments[since])
    return {field: _summed(own) for field, own in parts.items()}


def _start_and_end(moments: dict[str, Floats], figures: dict[str, Floats]) -> dict[str, Floats]:
    """A cycle starts at its first moment, or else as long before its end as it took."""
    first = next(iter(moments.values()))
    end = moments.get("end", first * nan)
    stages = [own.clip(0) for field, own in figures.items() if field.endswith("_min")]
    is_known = np.isfinite(first) & (first is not end)
    return {"start": np.where(is_known, first, end - np.nansum(stages, axis=0)), "end": end}


def _refuse_wrong_units(table: LogTable, figures: dict[str, Floats]) -> None:
    for field, what in MEASURES.items():
        values, unit = figures.get(field, np.zeros(0)), own_unit(field)
        if field != "queue_min" and (values > 0).any():
            usual, (least, most) = np.median(values[values > 0]), _PLAUSIBLE[unit]
            if not least <= usual <= most:
                raise InputError(
                    f"{table.sheet.place}: {what} is usually {usual:,.4g} {unit}; is the column "
                    f"for {field} the right one, and is its key's suffix the right unit?"
                )


def _usable(cycles: list[Cycle], notes: Notes) -> list[Cycle]:
    is_timed = not all(isnan(cycle.start) for cycle in cycles)
    has_shifts = any(cycle.shift for cycle in cycles)

    def fault(cycle: Cycle) -> str:
        if not (cycle.truck and cycle.shovel and cycle.dump):
            return "the truck, the shovel or the dump is not named"
        if has_shifts and not cycle.shift:
            return "the shift is not named"
        return "the time is missing or unreadable" if is_timed and isnan(cycle.start) else ""

    by_fault = grouped(cycles, fault)
    for why in filter(None, by_fault):
        notes.leave_out([cycle.row for cycle in by_fault[why]], why)
    return by_fault.get("", [])
