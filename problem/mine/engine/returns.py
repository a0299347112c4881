"""Plans a fleet's empty driving, so that dispatch knows what each choice really costs.

Given the loaded trips, the best empty drives are a transportation problem: from the depot and the
dumps, to the faces or to the end of the shift. Its reduced costs price every departure from it.
"""

from math import inf

from problem.arrays import Floats
from problem.compiled import compiled, spliced
from problem.mine.engine import transport
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import Row, signed
from problem.mine.engine.reference import by_reference
from problem.mine.engine.state import State

_NO_ROAD_MIN = 1e6
_SHORTLIST = 8


@spliced
def plan_returns(mine: Mine, state: State, kind: int, policy: Row, bias_min: Floats) -> None:
    _pose(mine, state, kind, policy)
    transport.solve(by_reference(state.transport))
    _note_returns(mine, state, kind, policy)
    _rank_approaches(mine, state, kind, policy, bias_min)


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

    for origin in range(depot + 1):
        problem.cost[origin, parked] = _NO_ROAD_MIN if origin == depot else 0.0
        for face in range(parked):
            minutes = mine.returns[kind, origin, face].minutes
            cost_min = mine.return_cost_min[kind, origin, face]
            blended = cost_min + policy.time_focus * (minutes - cost_min)
            problem.cost[origin, face] = blended if minutes < inf else _NO_ROAD_MIN


@compiled
def _note_returns(mine: Mine, state: State, kind: int, policy: Row) -> None:
    """Keeps the planned drives, and the time and energy of the fleet's mean trip."""
    fleet, problem = state.fleets[kind], by_reference(state.transport)
    parked = len(problem.sinks) - 1
    minutes = kwh = 0.0
    for origin in range(len(problem.sources)):
        state.parking_min[kind, origin] = transport.reduced_cost(problem, origin, parked)
        for face in range(parked):
            drives, leg = problem.flow[origin, face], mine.returns[kind, origin, face]
            state.returns_left[kind, origin, face] = drives
            state.stray_min[kind, origin, face] = policy.stray_min * (drives == 0)
            if leg.minutes < inf:
                minutes += drives * leg.minutes
                kwh += drives * leg.kwh
    for row in range(fleet.first_quota, fleet.end_quota):
        quota = state.quotas[row]
        minutes += quota.left * (quota.to_dump_min + quota.unload_min)
        kwh += quota.left * quota.haul_kwh
    fleet.trip_min, fleet.trip_kwh = minutes / fleet.trips, max(kwh, 0.0) / fleet.trips


@compiled
def _rank_approaches(mine: Mine, state: State, kind: int, policy: Row, bias_min: Floats) -> None:
    """Where there are more than a shortlist holds, each origin's are sorted by insertion."""
    fleet, problem = state.fleets[kind], by_reference(state.transport)
    first, end = signed(fleet.first_pickup), signed(fleet.end_pickup)
    fleet.end_shortlist = end if policy.by_rule else min(first + _SHORTLIST, end)
    for origin in range(len(state.approaches)):
        approaches = state.approaches[origin]
        for row in range(first, end):
            pickup = state.pickups[row]
            leg, rank = mine.returns[kind, origin, pickup.face], row
            excess_min = transport.reduced_cost(problem, origin, pickup.face)
            if policy.by_rule:
                excess_min = leg.minutes
            while end > fleet.end_shortlist and rank > first:
                if approaches[rank - 1].excess_min <= excess_min:
                    break
                approaches[rank], rank = approaches[rank - 1], rank - 1
            approach = approaches[rank]
            approach.pickup, approach.loader, approach.face = row, pickup.loader, pickup.face
            approach.minutes, approach.kwh, approach.excess_min = leg.minutes, leg.kwh, excess_min
            focus = policy.start_focus if origin == len(mine.dumps) else 1.0
            approach.score = focus * excess_min + bias_min[pickup.loader]
            approach.load_min = pickup.load_min
            approach.meets_downtime = mine.loaders[pickup.loader].has_downtime
