"""What the dispatcher expects of the queues ahead, from the trucks that it has already sent."""

from math import inf

from problem.compiled import compiled
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import Row
from problem.mine.engine.state import RECENT_ARRIVALS, State
from problem.mine.engine.stations import downtime_after, first_opening


@compiled
def expected_wait(mine: Mine, state: State, quota: Row, arrival: float) -> float:
    if quota.meets_downtime:
        return _wait_with_downtime(mine, state, quota, arrival)
    backlog = state.backlogs[quota.loader]
    return float(min(max(backlog.ready_at - arrival, 0.0), _delay_in_lull(backlog, quota, arrival)))


@compiled
def clash_at_bay(state: State, quota: Row, load_start: float) -> float:
    """By how many minutes its unloading would overlap that of trucks already sent there."""
    at_dump, overlap = load_start + quota.loaded_min - quota.unload_min, 0.0
    for slot in range(RECENT_ARRIVALS):
        overlap += max(quota.unload_min - abs(at_dump - state.due_at_bay[quota.dump, slot]), 0.0)
    return float(overlap * quota.clash_share)


@compiled
def expect(mine: Mine, state: State, quota: Row, arrival: float) -> None:
    """Books a truck in at its loader and its dump, so that those sent later see the queue."""
    loader, backlog = mine.loaders[quota.loader], state.backlogs[quota.loader]
    shovel, start = first_opening(mine, loader, state.booked_until, arrival, quota.load_min)
    if not loader.has_downtime and _delay_in_lull(backlog, quota, arrival) < start - arrival:
        start = max(arrival, backlog.lull_start)
        state.booked_until[shovel] += max(start + quota.load_min - backlog.lull_end, 0.0)
        backlog.lull_start = backlog.lull_end = 0.0
    else:
        if start > state.booked_until[shovel]:
            backlog.lull_start, backlog.lull_end = state.booked_until[shovel], start
        state.booked_until[shovel] = start + quota.load_min
    backlog.work_min -= quota.load_min
    review_backlog(mine, state, quota.loader)

    due = state.due_at_bay[quota.dump]
    for slot in range(RECENT_ARRIVALS - 1):
        due[slot] = due[slot + 1]
    due[RECENT_ARRIVALS - 1] = start + quota.loaded_min - quota.unload_min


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
def _delay_in_lull(backlog: Row, quota: Row, arrival: float) -> float:
    """A truck that gets in ahead of one booked from further off waits, or makes that one wait."""
    start = max(arrival, backlog.lull_start)
    delay = start - arrival + max(start + quota.load_min - backlog.lull_end, 0.0)
    return float(delay) if arrival < backlog.lull_end else inf


@compiled
def _wait_with_downtime(mine: Mine, state: State, quota: Row, arrival: float) -> float:
    loader, dump = mine.loaders[quota.loader], mine.dumps[quota.dump]
    _, start = first_opening(mine, loader, state.booked_until, arrival, quota.load_min)
    at_dump = start + quota.loaded_min - quota.unload_min
    _, unloading = first_opening(mine, dump, state.free_at, at_dump, quota.unload_min)
    return float(start - arrival + unloading - at_dump)
