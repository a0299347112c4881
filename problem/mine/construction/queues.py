"""The queues at the shovel groups.

A truck's load is booked as it sets out, which spares the shift an event for every trip. If it will
arrive ahead of trucks sent earlier, they are booked again behind it: first come, first served.
"""

from problem.arrays import Ints
from problem.compiled import compiled
from problem.mine.construction.simd import one_of
from problem.mine.construction.state import State
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.stations import downtime_after, first_free, first_opening
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Row, signed


@compiled
def join_queue(mine: Mine, state: State, events: Ints, number: int, group: int, quota: Row) -> None:
    """Books the truck's load, and its next event, which is reaching its dump."""
    truck = state.trucks[number]
    queue, overtaken = state.queues[group], 0
    while queue.last_arrival > truck.arrival:
        state.overtaken[overtaken] = queue.last_truck
        overtaken += 1
        _leave_queue(state, queue)
    _queue_last(mine, state, events, group, number, quota)
    while overtaken > 0:
        overtaken -= 1
        other = signed(state.overtaken[overtaken])
        _queue_last(mine, state, events, group, other, state.quotas[state.trucks[other].quota])
    queue.latest_start += quota.load_min * queue.work_share
    review_backlog(mine, state, group)


@compiled
def review_backlog(mine: Mine, state: State, row: int) -> None:
    group, queue, backlog = mine.shovel_groups[row], state.queues[row], one_of(state.backlogs, row)
    _, ready_at = first_free(group, state.free_at)
    backlog.ready_at, backlog.spare_until = ready_at, queue.latest_start
    if group.has_downtime:
        backlog.spare_until -= downtime_after(mine, group, ready_at) * queue.work_share


@compiled
def _leave_queue(state: State, queue: Row) -> None:
    last = state.trucks[queue.last_truck]
    state.free_at[state.trips[last.trip].shovel] = last.shovel_was_free
    queue.last_truck, queue.last_arrival = last.ahead, last.ahead_arrival


@compiled
def _queue_last(mine: Mine, state: State, events: Ints, row: int, number: int, quota: Row) -> None:
    truck, queue, backlog = state.trucks[number], state.queues[row], one_of(state.backlogs, row)
    trip, group = state.trips[truck.trip], mine.shovel_groups[row]
    shovel, start = first_opening(mine, group, state.free_at, truck.arrival, quota.load_min)
    truck.clock = start + quota.to_dump_min
    event_queue.book(events, number, truck.clock)
    truck.ahead, truck.ahead_arrival = queue.last_truck, queue.last_arrival
    truck.shovel_was_free = backlog.lull_start = state.free_at[shovel]
    queue.last_truck, queue.last_arrival, backlog.lull_end = number, truck.arrival, start
    trip.shovel, trip.load_start, state.free_at[shovel] = shovel, start, start + quota.load_min
