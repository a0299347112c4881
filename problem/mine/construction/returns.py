"""Plans a fleet's empty driving, so that dispatch knows what each choice really costs.

Given the loaded trips, the best empty drives are a transportation problem: from the depot and the
dumps, to the faces or to the end of the shift. Its reduced costs price every departure from it.
It is posed backwards, with faces as sources, since that is quicker where they are the more.
"""

from math import inf

from problem.arrays import Floats
from problem.compiled import compiled, spliced
from problem.mine.construction import transport
from problem.mine.construction.simd import one_of
from problem.mine.construction.state import State
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Row

_NO_ROAD_MIN = 1e6


@spliced
def plan_returns(mine: Mine, state: State, truck_type: int, policy: Row, bias_min: Floats) -> None:
    _pose(mine, state, truck_type, policy)
    transport.solve(by_reference(state.transport))
    _note_returns(mine, state, truck_type)
    _price_approaches(mine, state, truck_type, policy, bias_min)


@compiled
def _pose(mine: Mine, state: State, truck_type: int, policy: Row) -> None:
    fleet, problem = state.fleets[truck_type], by_reference(state.transport)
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
            minutes = mine.returns[truck_type, origin, face].minutes
            cost_min = mine.return_cost_min[truck_type, origin, face]
            blended = cost_min + policy.time_focus * (minutes - cost_min)
            problem.cost[face, origin] = blended if minutes < inf else _NO_ROAD_MIN


@compiled
def _note_returns(mine: Mine, state: State, truck_type: int) -> None:
    """Keeps the planned drives, and the time and energy of the fleet's mean trip."""
    fleet, problem = state.fleets[truck_type], by_reference(state.transport)
    parked = len(problem.sources) - 1
    minutes = kwh = 0.0
    for origin in range(len(problem.sinks)):
        state.parking_min[truck_type, origin] = transport.reduced_cost(problem, parked, origin)
        for face in range(parked):
            drives, leg = problem.flow[face, origin], mine.returns[truck_type, origin, face]
            state.returns_left[truck_type, origin, face] = drives
            if leg.minutes < inf:
                minutes += drives * leg.minutes
                kwh += drives * leg.kwh
    for row in range(fleet.first_quota, fleet.end_quota):
        quota = state.quotas[row]
        minutes += quota.left * (quota.to_dump_min + quota.unload_min)
        kwh += quota.left * quota.haul_kwh
    fleet.trip_min, fleet.trip_kwh = minutes / fleet.trips, max(kwh, 0.0) / fleet.trips


@compiled
def _price_approaches(
    mine: Mine, state: State, truck_type: int, policy: Row, bias_min: Floats
) -> None:
    problem = by_reference(state.transport)
    for origin in range(len(problem.sinks)):
        focus = _focus(mine, origin, policy)
        for group in range(len(mine.shovel_groups)):
            face = mine.shovel_groups[group].face
            leg = mine.returns[truck_type, origin, face]
            excess_min = transport.reduced_cost(problem, face, origin)
            if policy.by_rule:
                excess_min = leg.minutes
            stray_min = policy.stray_min * (problem.flow[face, origin] == 0)
            approach = one_of(state.approaches[truck_type, origin], group)
            approach.minutes, approach.kwh, approach.excess_min = leg.minutes, leg.kwh, excess_min
            approach.score = focus * (excess_min + stray_min) + bias_min[group]


@compiled
def count_return(mine: Mine, state: State, truck: Row, face: int, policy: Row) -> None:
    """Once a drive has been made as often as planned, any more of it is straying."""
    drive = truck.type, truck.origin, face
    state.returns_left[drive] = left = state.returns_left[drive] - 1
    if left == 0:
        for group in range(len(mine.shovel_groups)):
            if mine.shovel_groups[group].face == face:
                approach = one_of(state.approaches[truck.type, truck.origin], group)
                approach.score += _focus(mine, truck.origin, policy) * policy.stray_min


@compiled
def _focus(mine: Mine, origin: int, policy: Row) -> float:
    return float(policy.start_focus) if origin == len(mine.dumps) else 1.0
