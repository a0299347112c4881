"""Reading what a dispatcher says of the shift: the time, what is down, and the loads done."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path

from problem.errors import InputError, suggestion
from problem.mine.io.schedules import read_sheet
from problem.mine.replanning.cutting import trucks_by_name
from problem.mine.replanning.driven import Loads
from problem.mine.replanning.past import Truck
from problem.mine.rules import can_load
from problem.mine.scenario import Downtime, Scenario
from problem.tables.cells import CellError, as_number, as_text
from problem.tables.faults import Faults
from problem.tables.keys import Keys
from problem.tables.records import Record, read_rows
from problem.tables.spelling import loosely
from problem.tables.times import DAY_MIN, as_clock, clock_text

_COLUMNS = ("truck", "shovel", "dump")
_OF_A_SCHEDULE = ("activity", "slot", "to")
_KEYS = Keys((*_COLUMNS, *_OF_A_SCHEDULE), allows_others=True)


def minute_of(scenario: Scenario, time: object, since: float = 0.0) -> float:
    """Of the shift, from minutes or a clock time, which is the first such from `since` on."""
    try:
        clock = None if isinstance(time, int | float) else as_clock(time)
        minute = as_number(time, None) if clock is None else None
    except CellError:
        raise InputError(
            f"{time!r} is neither minutes, as in 240, nor a time, as in 10:00"
        ) from None
    if minute is None:
        start = as_clock(scenario.start_time) or 0
        minute = since + ((clock or 0) - start - since) % DAY_MIN
    return float(minute)


def within_shift(scenario: Scenario, time: object) -> float:
    if not 0 <= (minute := minute_of(scenario, time)) < scenario.shift_min:
        start = as_clock(scenario.start_time) or 0
        ends = f"{clock_text(start)} to {clock_text(start + scenario.shift_min)}"
        raise InputError(
            f"{time} is outside the shift: minutes 0 to {scenario.shift_min:g}, or {ends}"
        )
    return minute


def read_stoppage(scenario: Scenario, text: str, now_min: float) -> Downtime:
    """From NAME=START-END. Without END it lasts the shift, and without either it starts now."""
    tables = scenario.shovels, scenario.faces, scenario.dumps, scenario.chargers
    names = [*(own.name for table in tables for own in table), *trucks_by_name(scenario)]
    name, _, times = (text, "", "") if text in names or "=" not in text else text.rpartition("=")
    first, _, last = (part.strip() for part in times.replace("\N{EN DASH}", "-").partition("-"))
    start_min = within_shift(scenario, first) if first else now_min
    end_min = minute_of(scenario, last, start_min) if last else scenario.shift_min
    if end_min <= start_min:
        raise InputError(f"it must end after it starts, at minute {start_min:g}")
    where = _known(name.strip(), names, "shovel, face, dump, charger or truck")
    return Downtime(where=where, start_min=start_min, end_min=end_min)


def read_loads(scenario: Scenario, path: Path) -> dict[Truck, Loads]:
    """By truck, from a row a load or from a schedule. A truck with a blank row has done none."""
    faults, loads = Faults(), defaultdict[Truck, list[tuple[int, int]]](list)
    trucks = trucks_by_name(scenario)
    for record, truck, shovel, dump in _rows(
        read_rows(read_sheet(path, _KEYS), _KEYS, faults), faults
    ):
        try:
            own = trucks[_known(truck, trucks, "truck")]
            loads[own] += [_load(scenario, own, loads[own], shovel, dump)] if shovel or dump else []
        except InputError as error:
            faults.add(record.place_of(("truck",)), str(error))
    faults.raise_any()
    return dict(loads)


def _rows(records: list[Record], faults: Faults) -> Iterator[tuple[Record, str, str, str]]:
    """In a schedule, a load is its `load` row with the `haul` that follows."""
    is_schedule = bool(records) and ("activity",) in records[0].labels
    for column in ("truck", *_OF_A_SCHEDULE) if is_schedule else _COLUMNS:
        if records and (column,) not in records[0].labels:
            faults.add(records[0].header_place, f"the column {column} is missing")
    faults.raise_any()
    loaded_at: dict[str, str] = {}
    for record in records:
        try:
            cells = {key: as_text(value) for (key, *_), value in record.values.items()}
        except CellError as error:
            faults.add(record.place_of(("truck",)), str(error))
            continue
        truck, shovel, dump, activity, slot, to = (
            cells.get(key, "") for key in (*_COLUMNS, *_OF_A_SCHEDULE)
        )
        if not is_schedule:
            yield record, truck, shovel, dump
        elif activity.lower() == "haul":
            yield record, truck, loaded_at.pop(truck, ""), to
        else:
            loaded_at |= {truck: slot} if activity.lower() == "load" else {}
            yield record, truck, "", ""


def _load(
    scenario: Scenario, truck: Truck, earlier: Loads, shovel: str, dump: str
) -> tuple[int, int]:
    shovels, dumps = ([own.name for own in table] for table in (scenario.shovels, scenario.dumps))
    load = (
        shovels.index(_known(shovel, shovels, "shovel")),
        dumps.index(_known(dump, dumps, "dump")),
    )
    loader, model = scenario.shovels[load[0]], scenario.trucks[truck[0]]
    if not can_load(loader, model):
        raise InputError(f"{loader.name} cannot load a {model.name}")
    roads = {road.dump for road in scenario.roads if road.face == loader.face}
    for _, row in (*earlier[-1:], load):
        if dumps[row] not in roads:
            raise InputError(f"there is no road between {loader.face} and {dumps[row]}")
    return load


def _known(typed: str, names: Collection[str], what: str) -> str:
    """Letter case and spacing may differ."""
    alike = [typed] if typed in names else [own for own in names if loosely(own) == loosely(typed)]
    if len(alike) != 1:
        raise InputError(f"there is no {what} {typed!r}; {suggestion(typed, names)}")
    return alike[0]
