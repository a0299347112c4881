"""How long a route charges at each stop, which follows from its trips and where it tops up."""

from math import inf

import numpy as np

from problem.arrays import Floats
from problem.compiled import compiled
from problem.mine.evaluation.routes import Routes, charger_for, final_charger, origin_of
from problem.mine.evaluation.tables import (
    AS_NEEDED,
    IF_FORCED,
    ROUNDING_KWH,
    SHORTEST_CHARGE_MIN,
    TO_FULL,
    Mine,
)
from problem.mine.evaluation.variants import is_timed
from problem.mine.records import NONE, Row, Table, signed

# The charge to set out with on a trip, to reach the next charger, the next top-up and the end.
_NEEDS = _TO_CHARGER, _TO_TOP_UP, _TO_END = range(3)


def new_needs(routes: Routes) -> Floats:
    """Scratch for `plan_charging`."""
    return np.zeros((routes.trips.shape[1], len(_NEEDS)))


@compiled
def settle_charging(mine: Mine, route: Row, trips: Table) -> None:
    """Sums up the trips that have begun, so that `plan_charging` need not go over them."""
    sums, model = route.settled, mine.truck_types[route.type]
    sums.charge_min = sums.detour_min = sums.detour_km = sums.extra_kwh = sums.lacking_kwh = 0.0
    sums.charges, battery = 0, model.start_kwh
    for turn in range(min(route.begun, route.length) if model.full_kwh else 0):
        battery = _follow_trip(
            mine, route, sums, origin_of(mine, trips, turn), trips[turn], battery
        )
    sums.battery = battery


@compiled
def plan_charging(mine: Mine, route: Row, trips: Table, needed_kwh: Floats) -> None:
    """Gives the trips that have not begun as little charging as will do (eq. 12)."""
    route.charging, route.final_min, route.final_kwh = route.settled, 0.0, 0.0
    if not (mine.truck_types[route.type].full_kwh and route.length):
        for turn in range(route.begun, route.length):
            trips[turn].charge_min = 0.0
        return
    _find_needs(mine, route, trips, needed_kwh)
    origin, battery = origin_of(mine, trips, min(route.begun, route.length)), route.settled.battery
    for turn in range(route.begun, route.length):
        trip = trips[turn]
        _plan_stop(mine, route, origin, trip, battery, needed_kwh[turn])
        battery = _follow_trip(mine, route, route.charging, origin, trip, battery)
        origin = signed(mine.lanes[trip.lane].dump)
    if is_timed(mine):
        _plan_final_charge(mine, route, final_charger(mine, route, trips), battery)


@compiled
def _follow_trip(
    mine: Mine, route: Row, sums: Row, origin: int, trip: Row, battery: float
) -> float:
    """Adds it to the sums, and returns the battery after it."""
    lane, full_kwh = mine.lanes[trip.lane], mine.truck_types[route.type].full_kwh
    if trip.charge_min:
        detour = mine.detours[route.type, charger_for(mine, origin, trip)]
        _count_visit(sums, detour, trip.charge_min, 2)
        battery += trip.charge_kwh - 2 * detour.kwh
    for kwh in (mine.returns[route.type, origin, lane.face].kwh, lane.haul.kwh):
        battery -= kwh
        if not -2 * ROUNDING_KWH <= battery <= full_kwh:
            sums.extra_kwh += max(battery - full_kwh, 0.0)
            sums.lacking_kwh -= min(battery, 0.0)
            battery = min(max(battery, 0.0), full_kwh)
    return battery


@compiled
def _plan_stop(
    mine: Mine, route: Row, origin: int, trip: Row, battery: float, needs: Floats
) -> None:
    full_kwh, trip.charge_min = mine.truck_types[route.type].full_kwh, 0.0
    wanted_kwh = full_kwh if trip.top_up == TO_FULL else needs[_TO_END]
    if battery < (wanted_kwh if trip.top_up else needs[_TO_CHARGER]) - ROUNDING_KWH:
        charger = charger_for(mine, origin, trip)
        # Where it matters when a truck charges, one that is forced to takes the least.
        if is_timed(mine) and trip.top_up == IF_FORCED:
            wanted_kwh = needs[_TO_TOP_UP]
        elif is_timed(mine) and trip.top_up < AS_NEEDED and charger != NONE:
            most_kwh = battery + trip.top_up * mine.chargers[charger].kwh_per_min
            wanted_kwh = min(wanted_kwh, max(most_kwh, needs[_TO_TOP_UP]))
        trip.charge_min, trip.charge_kwh = _charge(mine, route, charger, battery, wanted_kwh, 2)


@compiled
def _plan_final_charge(mine: Mine, route: Row, charger: int, battery: float) -> None:
    model = mine.truck_types[route.type]
    wanted_kwh = model.full_kwh if route.top_up == TO_FULL else model.end_kwh
    if battery < wanted_kwh - 4 * ROUNDING_KWH:
        route.final_min, route.final_kwh = _charge(mine, route, charger, battery, wanted_kwh, 1)
        if route.final_min:
            _count_visit(route.charging, mine.detours[route.type, charger], route.final_min, 1)
        else:
            route.charging.lacking_kwh += max(model.end_kwh - battery, 0.0)


@compiled
def _find_needs(mine: Mine, route: Row, trips: Table, needed_kwh: Floats) -> None:
    to_charger = to_top_up = to_end = 0.0
    if is_timed(mine):
        to_end = mine.truck_types[route.type].end_kwh
        to_charger = to_top_up = min(
            to_end, _detour_kwh(mine, route, final_charger(mine, route, trips))
        )
    for turn in range(route.length - 1, route.begun - 1, -1):
        lane, origin = mine.lanes[trips[turn].lane], origin_of(mine, trips, turn)
        empty_kwh = mine.returns[route.type, origin, lane.face].kwh
        detour_kwh = _detour_kwh(mine, route, charger_for(mine, origin, trips[turn]))
        to_charger = needed_kwh[turn, _TO_CHARGER] = _before_trip(to_charger, lane, empty_kwh)
        to_end = needed_kwh[turn, _TO_END] = _before_trip(to_end, lane, empty_kwh)
        to_charger = min(to_charger, detour_kwh)
        if is_timed(mine):
            to_top_up = needed_kwh[turn, _TO_TOP_UP] = _before_trip(to_top_up, lane, empty_kwh)
            to_top_up = min(to_top_up, detour_kwh if trips[turn].top_up else inf)


@compiled
def _before_trip(after_kwh: float, lane: Row, empty_kwh: float) -> float:
    return float(max(max(after_kwh + lane.haul.kwh, 0.0) + empty_kwh, 0.0))


@compiled
def _detour_kwh(mine: Mine, route: Row, charger: int) -> float:
    return inf if charger == NONE else float(mine.detours[route.type, charger].kwh)


@compiled
def _charge(
    mine: Mine, route: Row, row: int, battery: float, wanted_kwh: float, drives: int
) -> tuple[float, float]:
    """The minutes and kWh that leave that much after so many drives to the charger and back.

    It fills up if that is less. The minutes are 0 if the charger can add nothing.
    """
    if row == NONE:
        return 0.0, 0.0
    charger, full_kwh = mine.chargers[row], mine.truck_types[route.type].full_kwh
    detour_kwh = mine.detours[route.type, row].kwh
    arriving_kwh, back_kwh = battery - detour_kwh, (drives - 1) * detour_kwh
    least_kwh = arriving_kwh + SHORTEST_CHARGE_MIN * charger.kwh_per_min
    leaving_kwh = min(max(inf if charger.is_swap else wanted_kwh + back_kwh, least_kwh), full_kwh)
    gains = leaving_kwh - back_kwh > battery and leaving_kwh >= least_kwh
    if not gains or arriving_kwh < -ROUNDING_KWH:
        return 0.0, 0.0
    kwh = leaving_kwh - arriving_kwh
    return charger.fixed_min + (0.0 if charger.is_swap else kwh / charger.kwh_per_min), kwh


@compiled
def _count_visit(sums: Row, detour: Row, minutes: float, drives: int) -> None:
    sums.charges += 1
    sums.charge_min += minutes
    sums.detour_min += drives * detour.minutes
    sums.detour_km += drives * detour.km
    sums.extra_kwh += drives * detour.kwh
