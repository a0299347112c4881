"""Dispatch knows nothing of timed rules, so its routes are driven again under them.

Trips that then end too late, miss a break or leave a battery short are dropped.
"""

from functools import partial

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.mine import evaluation
from problem.mine.evaluation.charge_planning import new_needs, plan_charging, settle_charging
from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.logs import new_log, write_log
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.routes import ROUTE, ROUTE_TRIP, Routes
from problem.mine.evaluation.scoring import Tallies, score_shift, score_timed_rules
from problem.mine.evaluation.tables import AS_NEEDED, IF_FORCED, ROUNDING_MIN, Log, Mine
from problem.mine.evaluation.timed_rules import drive_any
from problem.mine.evaluation.timetable import STOPS_A_TRIP, Timetable, copy_version, new_timetable
from problem.mine.evaluation.variants import with_timed_rules
from problem.mine.records import NONE, Table

_VERSIONS = _DRIVEN, _UNTOUCHED = range(2)
_LEAST_SHARE = 0.5  # of the shift, that is left to dispatch


def as_dispatched(mine: Mine) -> Mine:
    """With a shift that is shorter by the breaks, and by the charging that the hand-over takes."""
    rate = mine.chargers["kwh_per_min"].max(initial=0) or np.inf
    end_kwh = mine.truck_types["end_kwh"].max(initial=0, where=mine.truck_types["available"] > 0)
    lost_min = mine.breaks["minutes"].sum() + end_kwh / rate
    share = max(1 - float(lost_min) / mine.shift_min, _LEAST_SHARE)
    shorter = mine._replace(shift_min=share * mine.shift_min, deadline=share * mine.deadline)
    return with_timed_rules(shorter, has_them=False)


class Retimer:
    def __init__(self, mine: Mine, tallies: Tallies) -> None:
        self._mine, self._tallies = mine, tallies
        self._make_room(0, 0)

    def retime(self, dispatched: Table, score: Table) -> Log:
        """It fills in the score, which is one row."""
        trips = np.bincount(dispatched["truck"], minlength=1)
        if len(trips) > len(self._timetable.trucks) or trips.max() >= len(self._needs):
            self._make_room(len(trips), trips.max())
        timetable, log = self._timetable, new_log(len(dispatched), len(trips))
        timetable = timetable._replace(trucks=timetable.trucks[: len(trips)])
        timetable = timetable._replace(events=timetable.events[: 2 * len(trips)])
        kept = _retime(
            self._mine, dispatched, timetable, self._needs, trips, self._tallies, log, score
        )
        return log._replace(trips=log.trips[:kept])

    def _make_room(self, trucks: int, trips: int) -> None:
        routes = Routes(
            np.zeros(2 * trucks, ROUTE), np.zeros((2 * trucks, 2 * trips + 1), ROUTE_TRIP)
        )
        self._timetable = new_timetable(self._mine, routes, len(_VERSIONS))
        self._needs = new_needs(routes)


@partial(entry_point, borrows_from=[evaluation])
def _retime(
    tables: Mine,
    dispatched: Table,
    scratch: Timetable,
    needed_kwh: Floats,
    by_truck: Ints,
    tallies: Tallies,
    log: Log,
    score: Table,
) -> int:
    """Returns how many trips are left."""
    mine, timetable = by_reference(tables), by_reference(scratch)
    _list_routes(mine, dispatched, timetable)
    is_cut = True
    while is_cut:
        for truck in range(len(timetable.trucks)):
            route = timetable.trucks[truck]
            settle_charging(mine, route, timetable.trips[truck])
            while True:
                route.maintains_at = min(route.maintains_at, route.length - 1)
                plan_charging(mine, route, timetable.trips[truck], needed_kwh)
                if route.charging.lacking_kwh == 0:
                    break
                route.length -= 1
        copy_version(mine, timetable, _UNTOUCHED, _DRIVEN)
        is_cut = _cut_late_trips(mine, timetable, drive_any(mine, timetable, _DRIVEN, NEVER))
    kept = write_log(mine, timetable, _DRIVEN, by_truck, log)
    score_shift(mine, log.trips[:kept], tallies, len(by_truck), score[0])
    score_timed_rules(mine, Log(log.trips[:kept], log.duties), tallies, len(by_truck), score[0])
    return kept


@compiled
def _list_routes(mine: Mine, dispatched: Table, timetable: Timetable) -> None:
    for route in timetable.trucks:
        route.length = route.maintains_at = route.unit = 0
    for row in dispatched:
        route = timetable.trucks[row.truck]
        trip, charges = timetable.trips[row.truck, route.length], row.charger != NONE
        trip.lane, trip.top_up = row.lane, AS_NEEDED if charges else IF_FORCED
        trip.charger = row.charger - mine.dumps[row.origin].first_charger if charges else 0
        route.maintains_at = route.length if row.maintains else route.maintains_at
        route.type, route.length = mine.lanes[row.lane].type, route.length + 1
    unit = 0
    for route in timetable.trucks:  # which dispatch numbers type by type
        if route.length:
            route.unit = max(unit, mine.truck_types[route.type].first_unit)
            unit = route.unit + 1
            for row in range(len(mine.breaks)):
                route.break_at[row] = mine.units[route.unit].break_at[row]


@compiled
def _cut_late_trips(mine: Mine, timetable: Timetable, visits: int) -> bool:
    """A late truck loses at least one."""
    is_cut = False
    for truck in range(len(timetable.trucks)):
        route, hold = timetable.trucks[truck], timetable.holds[_DRIVEN, truck]
        progress = timetable.progress[_DRIVEN, truck]
        # Behind a downtime with no end in sight, it is never served.
        is_stuck = progress.stop < STOPS_A_TRIP * route.length + (route.final_min > 0)
        if hold.late_min or is_stuck or progress.left_at > mine.shift_min + ROUNDING_MIN:
            missed_at = (hold.late_stop if hold.late_min else progress.stop) // STOPS_A_TRIP
            route.length, is_cut = min(route.length - 1, missed_at), True
    for visit in timetable.visits[: visits * is_cut]:
        if visit.start + visit.before.service_min > mine.shift_min + ROUNDING_MIN:
            route = timetable.trucks[visit.truck]
            route.length = min(route.length, visit.before.stop // STOPS_A_TRIP)
    return is_cut
