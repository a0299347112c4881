"""The queues at the loaders, and what dispatch expects of those at the dumps.

A truck's load is booked as it sets out, which spares the shift an event for every trip. If it will
arrive ahead of trucks sent earlier, they are booked again behind it: first come, first served.
"""

from math import inf

from problem.arrays import Ints
from problem.compiled import compiled
from problem.mine.engine import agenda
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import Row
from problem.mine.engine.state import RECENT_ARRIVALS, State
from problem.mine.engine.stations import downtime_after, first_opening


@compiled
def expected_wait(mine: Mine, state: State, approach: Row, arrival: float) -> float:
    """A truck that gets in ahead of the last one sent may make that one wait instead."""
    backlog, load_min = state.backlogs[approach.loader], approach.load_min
    if approach.meets_downtime:
        loader = mine.loaders[approach.loader]
        _, start = first_opening(mine, loader, state.free_at, arrival, load_min)
        return start - arrival
    start = max(arrival, backlog.lull_start)
    in_lull = start - arrival + max(start + load_min - backlog.lull_end, 0.0)
    return float(min(max(backlog.ready_at - arrival, 0.0), in_lull))


@compiled
def clash_at_bay(state: State, quota: Row, at_dump: float) -> float:
    """By how many minutes its unloading would overlap that of trucks already sent there."""
    due, minutes = state.due_at_bay[quota.dump], quota.unload_min
    apart = min(abs(at_dump - due[0]), minutes) + min(abs(at_dump - due[1]), minutes)
    apart += min(abs(at_dump - due[2]), minutes) + min(abs(at_dump - due[3]), minutes)
    return float((RECENT_ARRIVALS * minutes - apart) * quota.clash_share)


@compiled
def join_queue(mine: Mine, state: State, events: Ints, number: int) -> None:
    """Books the truck's load, and its next event, which is reaching its dump."""
    truck = state.trucks[number]
    quota = state.quotas[truck.quota]
    backlog = state.backlogs[quota.loader]
    overtaken = 0
    while backlog.last_arrival > truck.arrival:
        state.overtaken[overtaken] = backlog.last_truck
        overtaken += 1
        _leave_queue(state, backlog)
    state.overtaken[overtaken] = number
    for rank in range(overtaken, -1, -1):
        _queue_last(mine, state, events, backlog, state.overtaken[rank])
    backlog.work_min -= quota.load_min
    review_backlog(mine, state, quota.loader)
    state.due_at_bay[quota.dump, state.sent[quota.dump] % RECENT_ARRIVALS] = truck.clock
    state.sent[quota.dump] += 1


@compiled
def review_backlog(mine: Mine, state: State, row: int) -> None:
    loader, backlog = mine.loaders[row], state.backlogs[row]
    ready_at = inf
    for shovel in range(loader.first_server, loader.end_server):
        ready_at = min(ready_at, state.free_at[shovel])
    busy_min = backlog.work_min
    if loader.has_downtime:
        busy_min += downtime_after(mine, loader, ready_at)
    shovels = loader.end_server - loader.first_server
    backlog.ready_at, backlog.spare_until = ready_at, backlog.last_load_end - busy_min / shovels


@compiled
def _leave_queue(state: State, backlog: Row) -> None:
    last = state.trucks[backlog.last_truck]
    state.free_at[state.under_way[backlog.last_truck].shovel] = last.shovel_was_free
    backlog.last_truck, backlog.last_arrival = last.ahead, last.ahead_arrival


@compiled
def _queue_last(mine: Mine, state: State, events: Ints, backlog: Row, number: int) -> None:
    truck, trip = state.trucks[number], state.under_way[number]
    quota = state.quotas[truck.quota]
    loader = mine.loaders[quota.loader]
    shovel, start = first_opening(mine, loader, state.free_at, truck.arrival, quota.load_min)
    truck.ahead, truck.ahead_arrival = backlog.last_truck, backlog.last_arrival
    truck.shovel_was_free = backlog.lull_start = state.free_at[shovel]
    backlog.last_truck, backlog.last_arrival, backlog.lull_end = number, truck.arrival, start
    trip.shovel, trip.load_start, state.free_at[shovel] = shovel, start, start + quota.load_min
    truck.clock = start + quota.to_dump_min
    agenda.book(events, number, truck.clock)
