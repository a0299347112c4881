"""Plans a fleet's empty driving, so that dispatch knows what each choice really costs.

Given the loaded trips, the best empty drives are a transportation problem: from the depot and the
dumps, to the faces or to the end of the shift. Its reduced costs price every departure from it.
It is posed backwards, with faces as sources, since that is quicker where they are the more.
"""

from math import inf

from problem.arrays import Floats
from problem.compiled import compiled, spliced
from problem.mine.engine import transport
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import Row
from problem.mine.engine.reference import by_reference
from problem.mine.engine.sheets import one_of
from problem.mine.engine.state import State

_NO_ROAD_MIN = 1e6


@spliced
def plan_returns(mine: Mine, state: State, kind: int, policy: Row, bias_min: Floats) -> None:
    _pose(mine, state, kind, policy)
    transport.solve(by_reference(state.transport))
    _note_returns(mine, state, kind)
    _price_approaches(mine, state, kind, policy, bias_min)


@compiled
def _pose(mine: Mine, state: State, kind: int, policy: Row) -> None:
    fleet, problem = state.fleets[kind], by_reference(state.transport)
    depot, parked = len(problem.sinks) - 1, len(problem.sources) - 1
    for origin in range(depot):
        problem.sinks[origin].amount = 0
    for face in range(parked):
        problem.sources[face].amount = 0
    for row in range(fleet.first_quota, fleet.end_quota):
        quota = state.quotas[row]
        problem.sinks[quota.dump].amount += quota.left
        problem.sources[quota.face].amount += quota.left
    trucks = fleet.end_truck - fleet.first_truck
    problem.sinks[depot].amount = problem.sources[parked].amount = trucks

    for origin in range(depot + 1):
        problem.cost[parked, origin] = _NO_ROAD_MIN if origin == depot else 0.0
        for face in range(parked):
            minutes = mine.returns[kind, origin, face].minutes
            cost_min = mine.return_cost_min[kind, origin, face]
            blended = cost_min + policy.time_focus * (minutes - cost_min)
            problem.cost[face, origin] = blended if minutes < inf else _NO_ROAD_MIN


@compiled
def _note_returns(mine: Mine, state: State, kind: int) -> None:
    """Keeps the planned drives, and the time and energy of the fleet's mean trip."""
    fleet, problem = state.fleets[kind], by_reference(state.transport)
    parked = len(problem.sources) - 1
    minutes = kwh = 0.0
    for origin in range(len(problem.sinks)):
        state.parking_min[kind, origin] = transport.reduced_cost(problem, parked, origin)
        for face in range(parked):
            drives, leg = problem.flow[face, origin], mine.returns[kind, origin, face]
            state.returns_left[kind, origin, face] = drives
            if leg.minutes < inf:
                minutes += drives * leg.minutes
                kwh += drives * leg.kwh
    for row in range(fleet.first_quota, fleet.end_quota):
        quota = state.quotas[row]
        minutes += quota.left * (quota.to_dump_min + quota.unload_min)
        kwh += quota.left * quota.haul_kwh
    fleet.trip_min, fleet.trip_kwh = minutes / fleet.trips, max(kwh, 0.0) / fleet.trips


@compiled
def _price_approaches(mine: Mine, state: State, kind: int, policy: Row, bias_min: Floats) -> None:
    problem = by_reference(state.transport)
    for origin in range(len(problem.sinks)):
        focus = _focus(mine, origin, policy)
        for loader in range(len(mine.loaders)):
            face = mine.loaders[loader].face
            leg = mine.returns[kind, origin, face]
            excess_min = transport.reduced_cost(problem, face, origin)
            if policy.by_rule:
                excess_min = leg.minutes
            stray_min = policy.stray_min * (problem.flow[face, origin] == 0)
            approach = one_of(state.approaches[kind, origin], loader)
            approach.minutes, approach.kwh, approach.excess_min = leg.minutes, leg.kwh, excess_min
            approach.score = focus * (excess_min + stray_min) + bias_min[loader]


@compiled
def count_return(mine: Mine, state: State, truck: Row, face: int, policy: Row) -> None:
    """Once a drive has been made as often as planned, any more of it is straying."""
    drive = truck.kind, truck.origin, face
    state.returns_left[drive] = left = state.returns_left[drive] - 1
    if left == 0:
        for loader in range(len(mine.loaders)):
            if mine.loaders[loader].face == face:
                approach = one_of(state.approaches[truck.kind, truck.origin], loader)
                approach.score += _focus(mine, truck.origin, policy) * policy.stray_min


@compiled
def _focus(mine: Mine, origin: int, policy: Row) -> float:
    return float(policy.start_focus) if origin == len(mine.dumps) else 1.0
