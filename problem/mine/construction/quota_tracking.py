"""Keeps count of the trips that trucks take on, and of what is left."""

from math import inf

from problem.compiled import compiled
from problem.mine.construction.simd import WIDTH, at_place, least, where
from problem.mine.construction.simd_tables import eight_of, one_of
from problem.mine.construction.state import State
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Row


@compiled
def is_surplus(mine: Mine, fleet: Row, now: float, policy: Row) -> bool:
    """Whether the rest of its fleet has the time to finish the work without one truck."""
    time_left = (fleet.working - 1) * (mine.shift_min - now - fleet.trip_min / 2)
    return bool(fleet.trips_left * fleet.trip_min <= policy.retire_load * time_left)


@compiled
def maintenance_is_due(state: State, truck: Row) -> bool:
    return bool(state.fleets[truck.type].trips_left <= truck.stops_at)


@compiled
def claim(state: State, quota: Row) -> None:
    quota.left -= 1
    quota.due += quota.step
    state.fleets[quota.type].trips_left -= 1
    post(state, quota)


@compiled
def give_back(state: State, quota: Row) -> None:
    """Returns a trip that queues have pushed past the end of the shift."""
    quota.left += 1
    state.fleets[quota.type].trips_left += 1
    post(state, quota)


@compiled
def post(state: State, quota: Row) -> None:
    """Tells dispatch when the quota is due, and so when its pickup is."""
    hauls, pickup = (
        state.hauls[quota.type, quota.group],
        one_of(state.pickups[quota.type], quota.group),
    )
    due = quota.due if quota.left else inf
    # Reading an octet straight after writing part of it would stall the processor.
    dues = where(at_place(quota.dump), due, eight_of(hauls, 0).due)
    for block in range(1, len(hauls)):
        is_own = at_place(quota.dump - WIDTH * block)
        dues = min(dues, where(is_own, due, eight_of(hauls, block).due))
    one_of(hauls, quota.dump).due = due
    pickup.due = least(dues)[1]
