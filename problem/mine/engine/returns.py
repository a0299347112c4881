"""Plans a fleet's empty driving, so that dispatch knows what each choice really costs.

Given the loaded trips, the best empty drives are a transportation problem: from the depot and the
dumps, to the faces or to the end of the shift. Its reduced costs price every departure from it.
"""

from math import inf

from problem.compiled import compiled, spliced
from problem.mine.engine import transport
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import Row
from problem.mine.engine.reference import by_reference
from problem.mine.engine.state import State

_NO_ROAD_MIN = 1e6
_TIE_BREAK = 1e-3
_CUSHION = 0.03  # of a battery, kept in hand where possible, since real drives vary


@spliced
def plan_returns(mine: Mine, state: State, kind: int, policy: Row) -> None:
    _pose(mine, state, kind, policy)
    transport.solve(by_reference(state.transport))
    _note_returns(mine, state, kind)
    _find_comebacks(mine, state, kind)
    _price_approaches(mine, state, kind, policy)


@compiled
def running_cost(mine: Mine, kind: int, leg: Row) -> float:
    prices = mine.prices[0]
    return float(
        leg.kwh * (prices.per_kwh + prices.kg_per_kwh * prices.per_kg)
        + leg.litres * (prices.per_litre + prices.kg_per_litre * prices.per_kg)
        + leg.km * mine.kinds[kind].maintenance_per_km
    )


@compiled
def _pose(mine: Mine, state: State, kind: int, policy: Row) -> None:
    fleet, problem = state.fleets[kind], by_reference(state.transport)
    depot, parked = len(problem.sources) - 1, len(problem.sinks) - 1
    for origin in range(depot):
        problem.sources[origin].amount = 0
    for face in range(parked):
        problem.sinks[face].amount = 0
    for row in range(fleet.first_quota, fleet.end_quota):
        quota = state.quotas[row]
        problem.sources[quota.dump].amount += quota.left
        problem.sinks[quota.face].amount += quota.left
    trucks = fleet.end_truck - fleet.first_truck
    problem.sources[depot].amount = problem.sinks[parked].amount = trucks

    minutes_per_cost = _minutes_per_cost(mine, kind)
    by_cost = 1 - policy.time_focus if minutes_per_cost else 0.0
    for origin in range(depot + 1):
        problem.cost[origin, parked] = _NO_ROAD_MIN if origin == depot else 0.0
        for face in range(parked):
            leg = mine.returns[kind, origin, face]
            cost_min = max(running_cost(mine, kind, leg), 0.0) * minutes_per_cost
            minutes = min(leg.minutes, _NO_ROAD_MIN / max(1 - by_cost, 1e-9))
            problem.cost[origin, face] = by_cost * cost_min + (1 - by_cost) * minutes


@compiled
def _minutes_per_cost(mine: Mine, kind: int) -> float:
    minutes = cost = 0.0
    for origin in range(mine.returns.shape[1]):
        for face in range(mine.returns.shape[2]):
            leg = mine.returns[kind, origin, face]
            if leg.minutes < inf:
                minutes += leg.minutes
                cost += max(running_cost(mine, kind, leg), 0.0)
    return minutes / cost if cost else 0.0


@compiled
def _note_returns(mine: Mine, state: State, kind: int) -> None:
    """Keeps the planned drives, and the time and energy of the fleet's mean trip."""
    fleet, problem = state.fleets[kind], by_reference(state.transport)
    parked = len(problem.sinks) - 1
    minutes = kwh = 0.0
    for origin in range(len(problem.sources)):
        state.parking_min[kind, origin] = transport.reduced_cost(problem, origin, parked)
        for face in range(parked):
            drives, leg = problem.flow[origin, face], mine.returns[kind, origin, face]
            state.returns_left[kind, origin, face] = drives
            if leg.minutes < inf:
                minutes += drives * leg.minutes
                kwh += drives * leg.kwh
    for row in range(fleet.first_quota, fleet.end_quota):
        quota = state.quotas[row]
        minutes += quota.left * quota.loaded_min
        kwh += quota.left * mine.lanes[quota.lane].haul.kwh
    fleet.trip_min, fleet.trip_kwh = minutes / fleet.trips, max(kwh, 0.0) / fleet.trips


@compiled
def _find_comebacks(mine: Mine, state: State, kind: int) -> None:
    """From each dump, the least energy that reaches a charger by carrying this fleet's loads."""
    fleet, needed = state.fleets[kind], state.comeback_kwh
    for origin in range(len(mine.dumps)):
        dump = mine.dumps[origin]
        has_charger = dump.end_charger > dump.first_charger
        needed[origin] = mine.escape_kwh[kind, origin] if has_charger else inf
    for _ in range(len(mine.dumps)):
        improved = False
        for origin in range(len(mine.dumps)):
            if mine.dumps[origin].end_charger > mine.dumps[origin].first_charger:
                continue
            for row in range(fleet.first_quota, fleet.end_quota):
                lane = mine.lanes[state.quotas[row].lane]
                kwh = _kwh_for_trip(mine, origin, lane, needed[lane.dump])
                if kwh < needed[origin]:
                    needed[origin], improved = kwh, True
        if not improved:
            break


@compiled
def _price_approaches(mine: Mine, state: State, kind: int, policy: Row) -> None:
    fleet = state.fleets[kind]
    for row in range(fleet.first_quota, fleet.end_quota):
        lane = mine.lanes[state.quotas[row].lane]
        escape_kwh, comeback_kwh = mine.escape_kwh[kind, lane.dump], state.comeback_kwh[lane.dump]
        comeback_kwh = max(comeback_kwh, escape_kwh) if comeback_kwh < inf else escape_kwh
        comeback_kwh += _CUSHION * mine.kinds[kind].full_kwh
        for origin in range(len(state.approaches)):
            approach = state.approaches[origin, row]
            approach.minutes = mine.returns[kind, origin, lane.face].minutes
            approach.excess_min = transport.reduced_cost(
                by_reference(state.transport), origin, lane.face
            )
            if policy.by_rule:
                approach.excess_min = approach.minutes + _TIE_BREAK * lane.haul.minutes
            approach.least_kwh = _kwh_for_trip(mine, origin, lane, escape_kwh)
            approach.safe_kwh = _kwh_for_trip(mine, origin, lane, comeback_kwh)


@compiled
def _kwh_for_trip(mine: Mine, origin: int, lane: Row, left_kwh: float) -> float:
    """The charge to set out with, to stay above the reserve (eq. 12) and end with `left_kwh`."""
    leg, full_kwh = mine.returns[lane.kind, origin, lane.face], mine.kinds[lane.kind].full_kwh
    at_face = max(left_kwh + lane.haul.kwh, 0.0)
    at_origin = max(at_face + leg.kwh, 0.0)
    possible = leg.minutes < inf and max(left_kwh, max(at_face, at_origin)) <= full_kwh
    return float(at_origin) if possible else inf
