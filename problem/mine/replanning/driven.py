"""The plan in force, where trucks have hauled other loads than their lists gave."""

from collections.abc import Mapping, Sequence

import numpy as np

from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.routes import ROUTE_TRIP, Route
from problem.mine.evaluation.tables import Mine
from problem.mine.evaluation.timetable import STOPS_A_TRIP
from problem.mine.replanning.cutting import cut
from problem.mine.replanning.mending import unused_route
from problem.mine.replanning.past import Truck, lists_of, truck_of, unit_of
from problem.mine.replanning.replanner import Replanner
from problem.mine.replanning.stops import stops_by_truck
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

Loads = Sequence[tuple[int, int]]  # in order: each one's shovel and dump, as rows of the scenario


def as_driven(
    scenario: Scenario, plan: Solution, loads: Mapping[Truck, Loads]
) -> tuple[Solution, dict[Truck, int]]:
    """With those loads first, and how many trips of each truck they take up.

    The plan's times stand until the first load that differs. From there the model gives them.
    """
    listed = dict(lists_of(plan))
    stops = dict(zip(listed, stops_by_truck(scenario, plan), strict=True))
    agreed, trips, differs_at = {}, {}, []
    for truck, own in loads.items():
        planned = listed.get(truck, plan.trips[:0])
        rows = np.flatnonzero(~planned["turns_back"])
        pairs = zip(planned[["shovel", "dump"]][rows].tolist(), own, strict=False)
        same = [*(one == other for one, other in pairs), False].index(False)
        agreed[truck] = int(rows[same - 1]) + 1 if same else 0
        trips[truck] = agreed[truck] + len(own) - same
        if same < len(own):
            done = (
                stops[truck][stops[truck]["number"] < STOPS_A_TRIP * agreed[truck]]
                if same
                else None
            )
            differs_at.append(0.0 if done is None else float(done["end"][-1]))
    if not differs_at:
        return plan, trips

    past, _ = cut(scenario, plan, min(differs_at))
    replanner = Replanner(Simulator(scenario), ("cost",), (), scenario, past)
    mine = replanner.mine
    routes = {
        truck_of(mine, *own.truck[["type", "unit"]].item()): own for own in replanner.old_routes()
    }
    for truck, own in loads.items():
        if others := own[len(own) - trips[truck] + agreed[truck] :]:
            routes[truck] = _rerouted(mine, truck, routes.get(truck), agreed[truck], others)
    return replanner.driven(list(routes.values())), trips


def _rerouted(mine: Mine, truck: Truck, route: Route | None, agreed: int, loads: Loads) -> Route:
    """Those loads take the place of as many trips. The rest follow, if a road leads to them."""
    route = route or unused_route(mine, truck[0], unit_of(mine, truck))
    shovels, dumps = np.transpose(loads)
    servers = np.argsort(mine.shovel_rows)[shovels]
    groups = np.searchsorted(mine.shovel_groups["end_server"], servers, side="right")
    new, rest = np.zeros(len(loads), ROUTE_TRIP), route.trips[agreed + len(loads) :]
    new["lane"] = mine.lane_of[truck[0], groups, dumps]
    faces = mine.lanes["face"][rest["lane"][:1]]
    rest = rest[
        : len(rest) * bool((mine.returns["minutes"][truck[0], dumps[-1], faces] < np.inf).all())
    ]
    trips = np.concatenate([route.trips[:agreed], new, rest], dtype=ROUTE_TRIP)
    route.truck["maintains_at"] = min(route.truck["maintains_at"], len(trips) - 1)
    return Route(route.truck, trips)
