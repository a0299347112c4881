"""Routes: the trips that each truck makes, in order, before they have times.

A route says where a truck may top up. How long it charges follows from its trips.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from problem.compiled import compiled
from problem.mine.evaluation.tables import (
    AS_NEEDED,
    MOST_BREAKS,
    Log,
    Mine,
)
from problem.mine.records import INDEX, NONE, Row, Table, record, signed

CHARGING = record(
    battery=float,  # after the trips that have begun
    charges=int,
    charge_min=float,
    detour_min=float,
    detour_km=float,
    extra_kwh=float,  # drawn by the detours, or regenerated into a full battery and lost
    lacking_kwh=float,  # on the way or at the end; 0 if the route can be driven
)
ROUTE = record(
    type=INDEX,
    length=int,
    begun=int,  # the trips that have begun, whose charging no longer changes
    kept=int,  # those that no search may change; one more than its length closes the route
    is_changed=bool,  # from the list that its driver has, in a replan
    maintains_at=int,  # the trip on which it makes its stop
    # Under timed rules.
    unit=int,
    break_at=("f4", MOST_BREAKS),  # it takes each at its first stop from then on, or when it must
    charger=np.uint8,  # these two are as a trip's, for a charge after its last
    top_up=np.uint8,
    # What charge_planning.py works out.
    settled=CHARGING,  # over the trips that have begun
    charging=CHARGING,
    final_min=float,  # of the charge after its last trip
    final_kwh=float,
)
ROUTE_TRIP = record(
    lane=INDEX,
    charger=np.uint8,  # among those by its origin, counting round
    top_up=np.uint8,
    pause_min=np.uint16,
    charge_min=float,
    charge_kwh=float,
)
_BEFORE_MIN = 0.01  # more than single precision loses of a time


class Route(NamedTuple):
    truck: Row
    trips: Table


class Routes(NamedTuple):
    """A row a truck. One whose length is 0 is not used."""

    trucks: Table
    trips: Table  # by truck and turn


def new_routes(mine: Mine, listed: list[Route]) -> Routes:
    """With room for each truck to take on many more trips. Those without a unit are given one."""
    room = 2 * max(len(trips) for _, trips in listed) + 8
    routes = Routes(np.zeros(len(listed), ROUTE), np.zeros((len(listed), room), ROUTE_TRIP))
    taken = {int(truck["unit"]) for truck, _ in listed}
    for number, (truck, trips) in enumerate(listed):
        routes.trucks[number], routes.trips[number, : len(trips)] = truck, trips
        route = routes.trucks[number]
        route["length"] = len(trips)
        if route["unit"] == NONE:
            first = mine.truck_types["first_unit"][route["type"]]
            taken.add(unit := next(unit for unit in count(first) if unit not in taken))
            route["unit"], route["break_at"] = unit, mine.units["break_at"][unit]
    return routes


def new_route(truck_type: int, lanes: Table) -> Route:
    truck, trips = np.zeros(1, ROUTE)[0], np.zeros(len(lanes), ROUTE_TRIP)
    truck["type"], truck["unit"], trips["lane"] = truck_type, NONE, lanes
    return Route(truck, trips)


def routes_in(mine: Mine, log: Log) -> list[Route]:
    """The routes that a log has driven."""
    listed = []
    for number in np.unique(log.trips["truck"]):
        own = log.trips[log.trips["truck"] == number]
        lane, charges = mine.lanes[own["lane"][0]], own["charger"] != NONE
        truck, trips = new_route(lane["type"], own["lane"])
        first_charger = mine.dumps["first_charger"][own["origin"][charges]]
        trips["charger"][charges] = own["charger"][charges] - first_charger
        trips["top_up"], truck["maintains_at"] = AS_NEEDED * charges, own["maintains"].argmax()
        for field in ("charge_min", "charge_kwh", "pause_min"):
            trips[field] = own[field]
        if len(log.duties):
            duty, trips["top_up"] = log.duties[number], own["top_up"]
            truck["unit"], truck["top_up"] = duty["unit"], duty["top_up"]
            truck["final_min"], truck["final_kwh"] = duty["charge_min"], duty["charge_kwh"]
            last_dump = mine.dumps[mine.lanes["dump"][own["lane"][-1]]]
            truck["charger"] = max(duty["charger"] - int(last_dump["first_charger"]), 0)
            truck["break_at"] = np.nan_to_num(duty["break_starts"] - _BEFORE_MIN, nan=np.inf)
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
def final_charger(mine: Mine, route: Row, trips: Table) -> int:
    return charger_for(mine, origin_of(mine, trips, route.length), route)
