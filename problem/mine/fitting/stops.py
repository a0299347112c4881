"""Giving each truck back the part of the shift that its cycles leave unexplained.

That is its breaks, its refuelling and its repairs, and a late start or an early end. It becomes
the one stop of `maintenance_min`, which no plan that uses the truck can skip. A break would be
owed only by a truck that works through its window, and both a break and a truck's own downtime
are timed rules, under which the search is several times slower.
"""

from collections.abc import Callable, Mapping
from itertools import pairwise
from math import ceil, floor, isnan
from typing import NamedTuple

from problem.mine.fitting.as_run import WORK, Route, drive, minutes_of
from problem.mine.fitting.cycles import Cycle, grouped
from problem.mine.fitting.shifts import LONGEST_PAUSE_MIN
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity

_HALF_HOUR_MIN = 30
_STOP_LENGTHS = 24  # at most, since each makes a type of truck
_MARGIN_MIN = 3  # so that a truck that was late is not late again by the next reshuffled queue


class Hours(NamedTuple):
    start: float  # minutes since 1970, or nan for a log without times
    shift_min: float


class AsRun(NamedTuple):
    scenario: Scenario
    routes: dict[str, Route]
    schedule: list[Activity]


def logged_hours(cycles: list[Cycle]) -> Hours:
    """From the half hour before the first cycle to the one after the last."""
    if isnan(first := cycles[0].start):
        by_truck = grouped(cycles, lambda cycle: cycle.truck).values()
        return Hours(first, _rounded_up(max(sum(c.minutes for c in own) for own in by_truck)))
    start = floor(first / _HALF_HOUR_MIN) * _HALF_HOUR_MIN
    ends = (cycle.start + cycle.minutes if isnan(cycle.end) else cycle.end for cycle in cycles)
    last = cycles[-1].start
    end = max([last, *(end for end in ends if end <= last + LONGEST_PAUSE_MIN)])
    return Hours(start, _rounded_up(end - start))


def with_stops(
    scenario_for: Callable[[float, Mapping[str, float]], Scenario],
    cycles: list[Cycle],
    hours: Hours,
) -> AsRun:
    """Each truck gets the longest stop with which its own loads still end within the shift.

    `scenario_for` takes the shift's length and the stops. The shift is lengthened only for a truck
    that is late even without a stop.
    """
    shift_min, step_min = hours.shift_min, 5 * ceil(hours.shift_min / _STOP_LENGTHS / 5)
    by_truck = dict(sorted(grouped(cycles, lambda cycle: cycle.truck).items()))
    logged = {truck: _logged_route(own, hours) for truck, own in by_truck.items()}
    unhindered = drive(scenario_for(shift_min, {}), logged)
    spare_min = {
        truck: max(shift_min - minutes_of(unhindered[truck], *WORK), 0) for truck in logged
    }
    while True:
        stop_min = {truck: spare // step_min * step_min for truck, spare in spare_min.items()}
        routes = {
            truck: route._replace(start_min=min(route.start_min, spare_min[truck] % step_min))
            for truck, route in logged.items()
        }
        rows = drive(scenario_for(shift_min, stop_min), routes)
        late_min = {truck: own[-1].end_min - shift_min for truck, own in rows.items()}
        hurried = [truck for truck in rows if late_min[truck] > 0 and spare_min[truck]]
        if not hurried:
            break
        for truck in hurried:
            spare_min[truck] = max(spare_min[truck] - late_min[truck] - _MARGIN_MIN, 0)
    shift_min += max(ceil(max(late_min.values())), 0)
    schedule = [row for own in rows.values() for row in own]
    return AsRun(scenario_for(shift_min, stop_min), routes, schedule)


def _logged_route(cycles: list[Cycle], hours: Hours) -> Route:
    """With the stop where the truck lost the most time."""
    if isnan(hours.start):
        return Route(cycles, 0, len(cycles) // 2)
    starts = [*(cycle.start - hours.start for cycle in cycles), hours.shift_min]
    lost = [b - a - cycle.minutes for cycle, (a, b) in zip(cycles, pairwise(starts), strict=True)]
    lost[0] += starts[0]
    return Route(cycles, starts[0], lost.index(max(lost)))


def _rounded_up(minutes: float) -> float:
    return max(ceil(round(minutes / _HALF_HOUR_MIN, 6)), 1) * _HALF_HOUR_MIN
