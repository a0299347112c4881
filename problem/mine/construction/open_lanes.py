"""For dispatch by a rule of thumb: no quotas, and any lane stays open while it has room."""

from math import ceil

from problem.arrays import Floats
from problem.compiled import compiled
from problem.mine.construction.quota_tracking import post
from problem.mine.construction.quotas import room
from problem.mine.construction.state import State
from problem.mine.evaluation.tables import Mine


@compiled
def open_every_lane(mine: Mine, state: State, dump_t: Floats) -> None:
    """Lets each lane carry all that its dump wants."""
    for dump in range(len(mine.dumps)):
        state.wanted_t[dump], state.claimed_t[dump] = dump_t[dump], 0.0
    for row in range(len(mine.lanes)):
        lane = mine.lanes[row]
        wanted = ceil(dump_t[lane.dump] / lane.payload_t)
        state.lane_trips[row] = min(wanted, room(mine, state, row, 0.0))


@compiled
def close_spent_lanes(mine: Mine, state: State, claimed: int) -> None:
    """Counts a load on the claimed lane, and closes those whose face or dump is now done."""
    lane = mine.lanes[claimed]
    state.loads_left[lane.face] -= 1
    state.stock_left_t[lane.stock] -= lane.payload_t
    state.claimed_t[lane.dump] += lane.payload_t
    for row in range(state.fleets[-1].end_quota):
        quota = state.quotas[row]
        claimed_t = state.claimed_t[quota.dump]
        is_satisfied = claimed_t >= state.wanted_t[quota.dump] - 1e-6
        if is_satisfied or room(mine, state, quota.lane, claimed_t) <= 0:
            quota.left = 0
            post(state, quota)
