"""Quotas: the whole trips that each lane is to carry, and the count of what is left of them.

They come from the lanes' weights, and keep the tonnage limits by construction.
"""

from math import ceil, inf

from problem.arrays import Floats
from problem.compiled import compiled, spliced
from problem.mine.construction.simd import (
    WIDTH,
    at_place,
    eight,
    eight_of,
    least,
    lowest,
    one_of,
    where,
)
from problem.mine.construction.state import State
from problem.mine.evaluation.tables import Mine
from problem.mine.records import NONE, Row

_CRUMB = 1e-7  # of a tonne or a trip: rounding, not rock


@spliced
def order_trips(mine: Mine, state: State, lane_weight: Floats, dump_t: Floats) -> None:
    """Fills `lane_trips`, within max_t (eq. 7), each face's stock (eq. 8) and its loads (eq. 9)."""
    ordered_t = 0.0
    for row in range(len(mine.dumps)):
        ordered_t += _order_for_dump(mine, state, mine.dumps[row], lane_weight, dump_t[row])
    if ordered_t == 0:
        _order_one_load(mine, state, lane_weight)


@spliced
def open_faces(mine: Mine, state: State, lane_weight: Floats) -> None:
    for stock in range(len(mine.stock_t)):
        state.stock_left_t[stock] = mine.stock_t[stock]
    for face in range(len(mine.max_loads)):
        state.loads_left[face] = mine.max_loads[face]
    if mine.max_active_faces < len(mine.max_loads):
        _close_faces(mine, state, lane_weight)


@compiled
def _close_faces(mine: Mine, state: State, lane_weight: Floats) -> None:
    """Only the faces with the weightiest lanes work."""
    weight = state.face_weight
    for face in range(len(weight)):
        weight[face] = -inf
    for row in range(len(mine.lanes)):
        face = mine.lanes[row].face
        weight[face] = max(weight[face], lane_weight[row])
    for face in range(len(weight)):
        ahead = 0
        for other in range(len(weight)):
            wins_tie = weight[other] == weight[face] and other < face
            ahead += weight[other] > weight[face] or wins_tie
        if ahead >= mine.max_active_faces:
            state.loads_left[face] = 0


@compiled
def _order_for_dump(mine: Mine, state: State, dump: Row, weight: Floats, wanted_t: float) -> float:
    """Largest remainders. What the weighted lanes cannot supply falls to the next in rank."""
    total_weight = _CRUMB**2
    for row in range(dump.first_lane, dump.end_lane):
        state.lane_trips[row] = 0
        if state.loads_left[mine.lanes[row].face]:
            total_weight += max(weight[row], 0.0)
    t_per_weight = wanted_t / total_weight

    ordered_t, remainders = 0.0, state.remainders
    for block in range(len(remainders)):
        eight_of(remainders, block).score = eight(inf)
    for row in range(dump.first_lane, dump.end_lane):
        remainder = one_of(remainders, row - dump.first_lane)
        remainder.score = 2 - weight[row]
        if weight[row] > 0:
            share = weight[row] * t_per_weight / mine.lanes[row].payload_t
            trips = int(min(share + _CRUMB, _room(mine, state, row, ordered_t)))
            ordered_t += _add(mine, state, row, trips)
            remainder.score = trips - share

    while ordered_t < wanted_t - _CRUMB:
        place, excess = lowest(remainders)
        if excess == inf:
            break
        best = dump.first_lane + place
        missing = ceil((wanted_t - _CRUMB - ordered_t) / mine.lanes[best].payload_t)
        trips = min(1 if excess < 0 else missing, _room(mine, state, best, ordered_t))
        ordered_t += _add(mine, state, best, trips)
        one_of(remainders, place).score += trips if trips else inf
    return ordered_t


@compiled
def _order_one_load(mine: Mine, state: State, weight: Floats) -> None:
    best = NONE
    for row in range(len(mine.lanes)):
        if _room(mine, state, row, 0.0) and (best == NONE or weight[row] > weight[best]):
            best = row
    if best != NONE:
        _add(mine, state, best, 1)


@compiled
def _room(mine: Mine, state: State, row: int, ordered_t: float) -> int:
    """How many more trips the lane's face and dump allow."""
    lane = mine.lanes[row]
    room_t = min(state.stock_left_t[lane.stock], mine.dumps[lane.dump].max_t - ordered_t)
    return int(min(max(room_t + _CRUMB, 0.0) / lane.payload_t, state.loads_left[lane.face]))


@compiled
def _add(mine: Mine, state: State, row: int, trips: int) -> float:
    lane = mine.lanes[row]
    state.lane_trips[row] += trips
    state.loads_left[lane.face] -= trips
    state.stock_left_t[lane.stock] -= trips * lane.payload_t
    return float(trips * lane.payload_t)


@compiled
def is_surplus(mine: Mine, fleet: Row, now: float, policy: Row) -> bool:
    """Whether the rest of its fleet has the time to finish the work without one truck."""
    time_left = (fleet.working - 1) * (mine.shift_min - now - fleet.trip_min / 2)
    return bool(fleet.trips_left * fleet.trip_min <= policy.retire_load * time_left)


@compiled
def maintenance_is_due(state: State, truck: Row) -> bool:
    return bool(state.fleets[truck.type].trips_left <= truck.stops_at)


@compiled
def take_trip(state: State, quota: Row) -> None:
    quota.left -= 1
    quota.due += quota.step
    state.fleets[quota.type].trips_left -= 1
    _update_due(state, quota)


@compiled
def give_back(state: State, quota: Row) -> None:
    """Returns a trip that queues have pushed past the end of the shift."""
    quota.left += 1
    state.fleets[quota.type].trips_left += 1
    _update_due(state, quota)


@compiled
def _update_due(state: State, quota: Row) -> None:
    """Tells dispatch when the quota is due, and so when its pickup is."""
    hauls = state.hauls[quota.type, quota.group]
    pickup = one_of(state.pickups[quota.type], quota.group)
    due = quota.due if quota.left else inf
    # Reading a vector straight after writing part of it would stall the processor.
    dues = where(at_place(quota.dump), due, eight_of(hauls, 0).due)
    for block in range(1, len(hauls)):
        is_own = at_place(quota.dump - WIDTH * block)
        dues = min(dues, where(is_own, due, eight_of(hauls, block).due))
    one_of(hauls, quota.dump).due = due
    pickup.due = least(dues)[1]


@compiled
def open_every_lane(mine: Mine, state: State, dump_t: Floats) -> None:
    """A rule of thumb has no quotas, so each lane may carry all that its dump wants."""
    for dump in range(len(mine.dumps)):
        state.wanted_t[dump], state.assigned_t[dump] = dump_t[dump], 0.0
    for row in range(len(mine.lanes)):
        lane = mine.lanes[row]
        wanted = ceil(dump_t[lane.dump] / lane.payload_t)
        state.lane_trips[row] = min(wanted, _room(mine, state, row, 0.0))


@compiled
def close_spent_lanes(mine: Mine, state: State, assigned: int) -> None:
    """Counts a load on the assigned lane, and closes those whose face or dump is now done."""
    lane = mine.lanes[assigned]
    state.loads_left[lane.face] -= 1
    state.stock_left_t[lane.stock] -= lane.payload_t
    state.assigned_t[lane.dump] += lane.payload_t
    for row in range(state.fleets[-1].end_quota):
        quota = state.quotas[row]
        assigned_t = state.assigned_t[quota.dump]
        is_satisfied = assigned_t >= state.wanted_t[quota.dump] - 1e-6
        if is_satisfied or _room(mine, state, quota.lane, assigned_t) <= 0:
            quota.left = 0
            _update_due(state, quota)
