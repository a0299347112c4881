"""Routes: the trips that each truck makes, in order, before they have times.

A route says where a truck may top up. How long it charges follows from its trips.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats
from problem.compiled import compiled
from problem.mine.evaluation.tables import ROUNDING_KWH, SHORTEST_CHARGE_MIN, Mine
from problem.mine.records import INDEX, NONE, Row, Table, record, signed

ROUTE = record(
    type=INDEX,
    length=int,
    begun=int,  # the trips that have begun, whose charging no longer changes
    maintains_at=int,  # the trip on which it makes its stop
    # What `plan_charging` works out.
    charge_min=float,
    detour_min=float,
    detour_km=float,
    extra_kwh=float,  # drawn by the detours, or regenerated into a full battery and lost
    lacking_kwh=float,  # on the way; 0 if the route can be driven
)
ROUTE_TRIP = record(
    lane=INDEX,
    charger=np.uint16,  # among those by its origin, counting round
    tops_up=bool,  # charge before it if the route will need more, and not only when forced to
    charge_min=float,
)
_TO_CHARGER, _TO_END = range(2)


class Route(NamedTuple):
    truck: Row
    trips: Table


class Routes(NamedTuple):
    """A row a truck. One whose length is 0 is not used."""

    trucks: Table
    trips: Table  # by truck and turn


def new_routes(listed: list[Route]) -> Routes:
    """With room for each truck to take on many more trips."""
    room = 2 * max(len(trips) for _, trips in listed) + 8
    routes = Routes(np.zeros(len(listed), ROUTE), np.zeros((len(listed), room), ROUTE_TRIP))
    for number, (truck, trips) in enumerate(listed):
        routes.trucks[number], routes.trips[number, : len(trips)] = truck, trips
        routes.trucks["length"][number] = len(trips)
    return routes


def new_route(truck_type: int, lanes: Table) -> Route:
    truck, trips = np.zeros(1, ROUTE)[0], np.zeros(len(lanes), ROUTE_TRIP)
    truck["type"], trips["lane"] = truck_type, lanes
    return Route(truck, trips)


def routes_in(mine: Mine, log: Table) -> list[Route]:
    """The routes that a log of trips has driven."""
    listed = []
    for number in np.unique(log["truck"]):
        own = log[log["truck"] == number]
        lane, charges = mine.lanes[own["lane"][0]], own["charger"] != NONE
        truck, trips = new_route(lane["type"], own["lane"])
        first_charger = mine.dumps["first_charger"][own["origin"][charges]]
        trips["charger"][charges] = own["charger"][charges] - first_charger
        trips["tops_up"], trips["charge_min"] = charges, own["charge_min"]
        truck["maintains_at"] = own["maintains"].argmax()
        listed.append(Route(truck, trips))
    return listed


@compiled
def origin_of(mine: Mine, trips: Table, turn: int) -> int:
    return signed(mine.lanes[trips[turn - 1].lane].dump) if turn else len(mine.dumps)


@compiled
def charger_for(mine: Mine, origin: int, trip: Row) -> int:
    if origin == len(mine.dumps):
        return NONE
    first, end = signed(mine.dumps[origin].first_charger), signed(mine.dumps[origin].end_charger)
    if end - first <= 1:
        return first if end > first else NONE
    return first + signed(trip.charger) % (end - first)


@compiled
def plan_charging(mine: Mine, route: Row, trips: Table, needed_kwh: Floats) -> None:
    """Gives the trips that have not begun as little charging as will do (eq. 12)."""
    route.charge_min = route.detour_min = route.detour_km = 0.0
    route.extra_kwh = route.lacking_kwh = 0.0
    model = mine.truck_types[route.type]
    if not model.full_kwh:
        for turn in range(route.begun, route.length):
            trips[turn].charge_min = 0.0
        return
    _find_needs(mine, route, trips, needed_kwh)
    origin, battery, full_kwh = len(mine.dumps), model.start_kwh, model.full_kwh
    for turn in range(route.length):
        trip = trips[turn]
        lane = mine.lanes[trip.lane]
        if turn >= route.begun:
            trip.charge_min = 0.0
            if battery < needed_kwh[turn, _TO_END if trip.tops_up else _TO_CHARGER] - ROUNDING_KWH:
                wanted_kwh = needed_kwh[turn, _TO_END]
                trip.charge_min = _charge_min(mine, route, origin, trip, battery, wanted_kwh)
        if trip.charge_min:
            battery += _visit_charger(mine, route, origin, trip)
        for kwh in (mine.returns[route.type, origin, lane.face].kwh, lane.haul.kwh):
            battery -= kwh
            if not -2 * ROUNDING_KWH <= battery <= full_kwh:
                route.extra_kwh += max(battery - full_kwh, 0.0)
                route.lacking_kwh -= min(battery, 0.0)
                battery = min(max(battery, 0.0), full_kwh)
        origin = signed(lane.dump)


@compiled
def _find_needs(mine: Mine, route: Row, trips: Table, needed_kwh: Floats) -> None:
    """The charge to set out with on each trip, to reach the next charger and to finish."""
    to_charger = to_end = 0.0
    for turn in range(route.length - 1, route.begun - 1, -1):
        lane, origin = mine.lanes[trips[turn].lane], origin_of(mine, trips, turn)
        empty_kwh = mine.returns[route.type, origin, lane.face].kwh
        to_charger = max(max(to_charger + lane.haul.kwh, 0.0) + empty_kwh, 0.0)
        to_end = max(max(to_end + lane.haul.kwh, 0.0) + empty_kwh, 0.0)
        needed_kwh[turn, _TO_CHARGER], needed_kwh[turn, _TO_END] = to_charger, to_end
        charger = charger_for(mine, origin, trips[turn])
        to_charger = min(
            to_charger, inf if charger == NONE else mine.detours[route.type, charger].kwh
        )


@compiled
def _charge_min(
    mine: Mine, route: Row, origin: int, trip: Row, battery: float, wanted_kwh: float
) -> float:
    """To come back with that much, or to fill up. It is 0 if no charger can add anything."""
    charger = charger_for(mine, origin, trip)
    if charger == NONE:
        return 0.0
    detour_kwh, rate = mine.detours[route.type, charger].kwh, mine.chargers[charger].kwh_per_min
    arriving_kwh = battery - detour_kwh
    least_kwh = arriving_kwh + SHORTEST_CHARGE_MIN * rate
    leaving_kwh = min(
        max(wanted_kwh + detour_kwh, least_kwh), mine.truck_types[route.type].full_kwh
    )
    gains = leaving_kwh - detour_kwh > battery and leaving_kwh >= least_kwh
    return float(
        (leaving_kwh - arriving_kwh) / rate if gains and arriving_kwh >= -ROUNDING_KWH else 0
    )


@compiled
def _visit_charger(mine: Mine, route: Row, origin: int, trip: Row) -> float:
    """Adds the visit to the route's totals, and returns what the battery gains by it."""
    charger = charger_for(mine, origin, trip)
    detour = mine.detours[route.type, charger]
    route.charge_min += trip.charge_min
    route.detour_min += 2 * detour.minutes
    route.detour_km += 2 * detour.km
    route.extra_kwh += 2 * detour.kwh
    return float(trip.charge_min * mine.chargers[charger].kwh_per_min - 2 * detour.kwh)
