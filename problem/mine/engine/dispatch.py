"""Where an empty truck goes next, and whether it is still needed."""

from math import inf

from problem.arrays import Floats
from problem.compiled import compiled
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import NONE, Row, signed
from problem.mine.engine.state import State
from problem.mine.engine.stations import downtime_after, first_opening

_LAST_RESORT_MIN = 1e7
_CLOSING_SHARE = 0.1  # of the shift; keeps the weight on pace finite as time runs out
_STAFFING_MIN = 5.0  # for each truck that a dump lacks at the start


@compiled
def best_quota(
    mine: Mine, state: State, truck: Row, battery: float, policy: Row, bias_min: Floats
) -> tuple[int, float]:
    """The quota with the lowest score that the truck can serve, and the minutes that it wastes.

    A trip must end within the shift and leave the truck able to reach a charger. Its score adds up
    needless driving and queueing, less how far the quota lags and how hard its loader is pressed.
    """
    fleet, now = state.fleets[truck.kind], truck.clock
    pace_weight = policy.pace_weight / (1 + _CLOSING_SHARE - now / mine.shift_min)
    stop_min = mine.kinds[truck.kind].maintenance_min if maintenance_is_due(state, truck) else 0.0
    approaches, returns_left = (
        state.approaches[truck.origin],
        state.returns_left[truck.kind, truck.origin],
    )
    is_starting = truck.origin == len(mine.dumps)
    best, best_score, best_waste = NONE, inf, 0.0
    for row in range(fleet.first_quota, fleet.end_quota):
        quota, approach = state.quotas[row], approaches[row]
        backlog = state.backlogs[quota.loader]
        arrival = now + approach.minutes + stop_min
        wait = max(backlog.ready_at - arrival, 0.0)
        if quota.meets_downtime and quota.left:
            wait = _wait_with_downtime(mine, state, quota, arrival)

        excess = approach.excess_min + policy.stray_min * (returns_left[quota.face] <= 0)
        if is_starting:
            excess = excess * policy.start_focus - _STAFFING_MIN * state.staffing[quota.dump]
        pressure = quota.load_min / (quota.load_min + max(backlog.spare_until - now, 0.0))
        score = excess + policy.wait_weight * wait + pace_weight * quota.due
        score += bias_min[quota.loader] - policy.pull_min * pressure
        score += _LAST_RESORT_MIN * (battery < approach.safe_kwh)

        # & rather than `and`: a processor cannot predict these tests, and pays for each branch.
        in_time = arrival + wait + quota.loaded_min <= mine.shift_min
        if (score < best_score) & in_time & (quota.left > 0) & (battery >= approach.least_kwh):
            best, best_score, best_waste = signed(row), score, approach.excess_min + wait
    return best, best_waste


@compiled
def is_surplus(mine: Mine, fleet: Row, now: float, policy: Row) -> bool:
    """Whether the rest of its fleet has the time to finish the work without one truck."""
    time_left = (fleet.working - 1) * (mine.shift_min - now - fleet.trip_min / 2)
    return bool(fleet.trips_left * fleet.trip_min <= policy.retire_load * time_left)


@compiled
def maintenance_is_due(state: State, truck: Row) -> bool:
    fleet = state.fleets[truck.kind]
    return bool(truck.maintenance_due * fleet.trips <= fleet.trips - fleet.trips_left)


@compiled
def claim(mine: Mine, state: State, truck: Row, arrival: float) -> None:
    """Takes a trip off the truck's quota, and books it a shovel so that others see the queue."""
    quota = state.quotas[truck.quota]
    quota.left -= 1
    quota.due += quota.step
    state.fleets[truck.kind].trips_left -= 1
    state.returns_left[truck.kind, truck.origin, quota.face] -= 1

    loader = mine.loaders[quota.loader]
    shovel, start = first_opening(mine, loader, state.booked_until, arrival, quota.load_min)
    state.booked_until[shovel] = start + quota.load_min
    state.backlogs[quota.loader].work_min -= quota.load_min
    review_backlog(mine, state, quota.loader)


@compiled
def give_back(state: State, truck: Row) -> None:
    """Returns a trip that queues have pushed past the end of the shift."""
    state.quotas[truck.quota].left += 1
    state.fleets[truck.kind].trips_left += 1


@compiled
def review_backlog(mine: Mine, state: State, row: int) -> None:
    loader, backlog = mine.loaders[row], state.backlogs[row]
    backlog.ready_at = inf
    for shovel in range(loader.first_server, loader.end_server):
        backlog.ready_at = min(backlog.ready_at, state.booked_until[shovel])
    busy_min = backlog.work_min
    if loader.has_downtime:
        busy_min += downtime_after(mine, loader, backlog.ready_at)
    shovels = loader.end_server - loader.first_server
    backlog.spare_until = backlog.last_load_end - busy_min / shovels


@compiled
def _wait_with_downtime(mine: Mine, state: State, quota: Row, arrival: float) -> float:
    loader, dump = mine.loaders[quota.loader], mine.dumps[quota.dump]
    _, start = first_opening(mine, loader, state.booked_until, arrival, quota.load_min)
    at_dump = start + quota.loaded_min - quota.unload_min
    _, unloading = first_opening(mine, dump, state.free_at, at_dump, quota.unload_min)
    return float(start - arrival + unloading - at_dump)
