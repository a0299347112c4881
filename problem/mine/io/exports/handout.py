"""What every export is made from, and what its printed pages say. `workbook` lays those out."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import merge
from itertools import chain
from math import floor
from operator import itemgetter
from typing import NamedTuple

from problem.mine.naming import unit_names
from problem.mine.rules import truck_downtime
from problem.mine.scenario import DEPOT, Scenario
from problem.mine.schedule import Activity

Cells = Sequence[str | float | None]

_DAY_MIN = 24 * 60
_TRIP_COLUMNS = (
    *("Trip", "Time", "Job", "At", "Shovel or pile"),
    *("Unload", "At", "Bay", "Battery", "Done"),
)
# In the order of their use to a supervisor. The others are for comparing plans.
_KPI_TITLES = {
    "tonnes": "Delivered, t",
    "ore_t": "Ore, t",
    "waste_t": "Waste, t",
    "trucks": "Trucks",
    "cost": "Cost",
    "wait_min": "Waiting, min",
    "grade_dev": "Blend off target",
    "km": "Driven, km",
    "energy_kwh": "Electricity, kWh",
    "co2_kg": "CO2, kg",
}


@dataclass(frozen=True)
class Handout:
    scenario: Scenario
    plan_id: int
    kpis: dict[str, float]
    activities: list[Activity]
    start_of_shift_min: int  # after midnight

    def clock(self, shift_min: float) -> str:
        """The time of day to the nearest minute, with +1 on the next day."""
        days, minutes = divmod(self.start_of_shift_min + floor(shift_min + 0.5), _DAY_MIN)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}" if days else "")

    @property
    def caption(self) -> str:
        shift = f"Plan {self.plan_id}, {self.clock(0)} to {self.clock(self.scenario.shift_min)}"
        return f"{self.scenario.name}: {shift}" if self.scenario.name else shift

    @cached_property
    def downtime(self) -> dict[str, list[tuple[float, float]]]:
        """The starts and ends of each truck's own, in order."""
        names = unit_names([vars(truck) for truck in self.scenario.trucks])
        return dict(zip(chain(*names), chain(*truck_downtime(self.scenario)), strict=True))

    def by_truck(self) -> dict[str, list[Activity]]:
        rows = defaultdict(list)
        for row in self.activities:
            rows[row.truck].append(row)
        return dict(rows)


class Block(NamedTuple):
    header: Cells
    rows: list[Cells]
    stressed: frozenset[int] = frozenset()  # rows that must not be overlooked


class Page(NamedTuple):
    title: str
    caption: str
    blocks: list[Block]


def summary(handout: Handout, sheet_names: Mapping[str, str]) -> Page:
    blocks = [_figures(handout), _dumps(handout), _trucks(handout, sheet_names)]
    return Page("Shift plan", handout.caption, blocks)


def trip_list(handout: Handout, rows: list[Activity]) -> Page:
    timed = merge(_downtime_lines(handout, rows), _lines(handout, rows), key=itemgetter(0))
    lines = [line for _, line in timed]
    stops = frozenset(number for number, line in enumerate(lines) if line[0] is None)
    return Page(f"Truck {rows[0].truck}", handout.caption, [Block(_TRIP_COLUMNS, lines, stops)])


def _figures(handout: Handout) -> Block:
    titles = dict(_KPI_TITLES)
    if currency := handout.scenario.prices.currency:
        titles["cost"] += f", {currency}"
    rows: list[Cells] = [
        (title, round(handout.kpis[kpi], 4 if kpi == "grade_dev" else 2))
        for kpi, title in titles.items()
    ]
    return Block(("The shift", "Planned"), rows)


def _dumps(handout: Handout) -> Block:
    unloads = _only("unload", handout.activities)
    rows: list[Cells] = []
    for dump in handout.scenario.dumps:
        tonnes = [row.tonnes for row in unloads if row.origin == dump.name]
        most = dump.max_t if dump.max_t < float("inf") else None
        rows.append((dump.name, round(sum(tonnes), 2), len(tonnes), dump.min_t or None, most))
    return Block(("Dump", "Tonnes", "Trips", "At least, t", "At most, t"), rows)


def _trucks(handout: Handout, sheet_names: Mapping[str, str]) -> Block:
    lines: list[Cells] = []
    for truck, rows in handout.by_truck().items():
        tonnes = [row.tonnes for row in _only("unload", rows)]
        times = handout.clock(rows[0].start_min), handout.clock(rows[-1].end_min)
        lines.append((truck, round(sum(tonnes), 2), len(tonnes), *times, sheet_names[truck]))
    return Block(("Truck", "Tonnes", "Trips", "Starts", "Finishes", "Sheet"), lines)


def _lines(handout: Handout, rows: list[Activity]) -> Iterator[tuple[float, Cells]]:
    """A line for each trip, and one for each stop between trips, with the minute of each."""
    [full_kwh] = (own.battery_kwh for own in handout.scenario.trucks if own.name == rows[0].type)
    swap_stations = {own.name for own in handout.scenario.chargers if own.swap_min}

    def battery(row: Activity) -> str | None:
        kwh = row.battery_kwh
        return f"{kwh / full_kwh:.0%}" if full_kwh and kwh is not None else None

    unloads = enumerate(_only("unload", rows), 1)
    for row in rows:
        time, until = handout.clock(row.start_min), handout.clock(row.end_min)
        if row.activity == "load":
            trip, unload = next(unloads)
            line: Cells = (
                *(trip, time, f"Load {row.material}", row.origin, row.slot),
                *(handout.clock(unload.start_min), unload.origin, unload.slot, battery(unload)),
            )
        elif row.activity == "charge":
            job = "Swap battery" if row.origin in swap_stations else f"Charge until {until}"
            line = None, time, job, row.origin, row.slot, None, None, None, battery(row)
        elif row.activity == "maintenance":
            line = None, time, f"Maintenance until {until}", row.origin
        elif row.activity == "break":
            line = None, time, f"Break until {until} ({row.slot})", row.origin
        elif row.activity == "empty" and row.origin == DEPOT:
            line = None, time, "Leave the depot for", row.destination
        else:
            continue
        yield row.start_min, line


def _downtime_lines(handout: Handout, rows: list[Activity]) -> Iterator[tuple[float, Cells]]:
    """It has no row of its own: the truck waits through it, or is not at work."""
    shift_min, waits = handout.scenario.shift_min, _only("wait", rows)
    for start, end in handout.downtime.get(rows[0].truck, ()):
        if start < shift_min:
            places = (row.origin for row in waits if row.start_min < end and row.end_min > start)
            job = f"Out of service until {handout.clock(min(end, shift_min))}"
            yield start, (None, handout.clock(start), job, next(places, None))


def _only(activity: str, rows: list[Activity]) -> list[Activity]:
    return [row for row in rows if row.activity == activity]
