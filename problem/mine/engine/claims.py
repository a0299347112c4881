"""Keeps count of the trips that trucks take on, and of what is left."""

from math import inf

from problem.compiled import compiled
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import Row
from problem.mine.engine.state import State


@compiled
def is_surplus(mine: Mine, fleet: Row, now: float, policy: Row) -> bool:
    """Whether the rest of its fleet has the time to finish the work without one truck."""
    time_left = (fleet.working - 1) * (mine.shift_min - now - fleet.trip_min / 2)
    return bool(fleet.trips_left * fleet.trip_min <= policy.retire_load * time_left)


@compiled
def maintenance_is_due(state: State, truck: Row) -> bool:
    return bool(state.fleets[truck.kind].trips_left <= truck.stops_at)


@compiled
def claim(state: State, truck: Row, approach: Row, policy: Row) -> None:
    """Takes a trip off the truck's quota."""
    quota = state.quotas[truck.quota]
    quota.left -= 1
    quota.due += quota.step
    state.fleets[truck.kind].trips_left -= 1
    drive = truck.kind, truck.origin, approach.face
    state.returns_left[drive] -= 1
    if state.returns_left[drive] == 0:
        state.stray_min[drive] = policy.stray_min
    review_pickup(state, quota.pickup)


@compiled
def give_back(state: State, truck: Row) -> None:
    """Returns a trip that queues have pushed past the end of the shift."""
    quota = state.quotas[truck.quota]
    quota.left += 1
    state.fleets[truck.kind].trips_left += 1
    review_pickup(state, quota.pickup)


@compiled
def review_pickup(state: State, row: int) -> None:
    pickup, due = state.pickups[row], inf
    for own in range(pickup.first_quota, pickup.end_quota):
        due = min(due, state.quotas[own].due if state.quotas[own].left else inf)
    pickup.due = due
