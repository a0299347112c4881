"""One shift of a log as a scenario, with its own assignments as a schedule."""

from functools import partial
from math import isnan
from typing import Any

from problem.mine.fitting.as_run import WORK, Route, drive, minutes_of
from problem.mine.fitting.cycles import Cycle, Notes, grouped
from problem.mine.fitting.places import settled
from problem.mine.fitting.sequences import linked, without_doubles
from problem.mine.fitting.shifts import Shifts
from problem.mine.fitting.site import Site
from problem.mine.fitting.stops import AsRun, logged_hours, with_stops
from problem.mine.scenario import Scenario
from problem.tables.times import clock_text

_TOO_BRIEF = 0.7  # of the time that a cycle's roads take


def fit_shift(shifts: Shifts, shift: str, name: str, notes: Notes) -> AsRun:
    """`name` is the scenario's. The other shifts count only for roads that this one seldom used."""
    others = (cycle for other in shifts if other != shift for cycle in linked(shifts[other]))
    cycles, elsewhere = settled(linked(without_doubles(shifts[shift], notes)), others, notes)
    hours = logged_hours(cycles)
    top: dict[str, Any] = {"name": name}
    if isnan(hours.start):
        notes.assumptions.append(
            "start_time, shift_min: the default, and what the busiest truck needs, as the log has "
            "no times of day."
        )
    else:
        top["start_time"] = clock_text(hours.start)
        phantoms = _phantoms(Site(cycles, elsewhere, Notes()).scenario(hours.shift_min, {}), cycles)
        notes.leave_out(phantoms, "the truck cannot have made so many trips so quickly")
        cycles = [cycle for cycle in cycles if cycle.row not in phantoms]
    as_run = with_stops(partial(Site(cycles, elsewhere, notes).scenario, **top), cycles, hours)
    if longer_min := as_run.scenario.shift_min - hours.shift_min:
        notes.repairs.append(
            f"The shift is made {longer_min:g} min longer, as its busiest truck needs that at the "
            "average times."
        )
    return as_run


def _phantoms(scenario: Scenario, cycles: list[Cycle]) -> set[int]:
    """The rows of the briefest cycles of any truck with more than a shift can hold.

    A faulty sensor logs loads that never were, and they would stretch the shift for every truck.
    """
    by_truck, phantoms = grouped(cycles, lambda cycle: cycle.truck), set()
    routes = {truck: Route(own) for truck, own in by_truck.items()}
    for truck, rows in drive(scenario, routes).items():
        usual_min = minutes_of(rows, *WORK) / len(by_truck[truck])
        late_min = rows[-1].end_min - scenario.shift_min
        # A first cycle may be brief because the truck began at the shovel.
        for cycle in sorted(by_truck[truck][1:], key=lambda cycle: cycle.minutes):
            if late_min > 0 and 0 < cycle.minutes < _TOO_BRIEF * usual_min:
                phantoms.add(cycle.row)
                late_min -= usual_min
    return phantoms
