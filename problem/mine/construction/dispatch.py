"""Where an empty truck goes next.

Shovel groups are scored for the truck, then dumps for its load. The lowest scores win. They know
nothing of downtime, so where that adds a delay the next bids are tried as well.
"""

from math import inf

from problem.compiled import compiled, spliced
from problem.mine.construction.dispatch_scores import (
    LAST_RESORT_MIN,
    Request,
    dumps_bid,
    groups_bid,
    request_for,
)
from problem.mine.construction.simd_tables import lowest, one_of
from problem.mine.construction.state import State
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import Mine
from problem.mine.records import NONE, Row, signed

# A truck's first trip also staffs a dump, which the shovel groups' bids leave out.
_GROUPS_TRIED_AT_THE_START = 8


@spliced
def best_trip(
    mine: Mine, state: State, truck: Row, battery: float, policy: Row
) -> tuple[int, int, float]:
    """The shovel group, the quota (NONE if there is no trip), and when loading should start.

    A trip must end within the shift and leave the truck able to reach a charger.
    """
    request = request_for(mine, state, truck, battery, policy)
    groups_bid(state, request)
    best, best_quota, best_score, best_start = 0, NONE, inf, 0.0
    tries = _GROUPS_TRIED_AT_THE_START if truck.origin == len(mine.dumps) else 1
    while True:
        group, bid = lowest(state.group_bids)
        if bid >= best_score:
            break
        offer, station = one_of(state.group_bids, group), mine.shovel_groups[group]
        delay_min = _put_off(mine, state, request, group) if station.has_downtime else 0.0
        quota, added = _best_quota(mine, state, request, group)
        score = bid + policy.wait_weight * delay_min + added
        if score < best_score:
            best, best_quota, best_score, best_start = group, quota, score, offer.start
        tries -= delay_min == 0 and added < LAST_RESORT_MIN / 2
        if tries == 0:
            break
        offer.score = inf
    return best, best_quota, best_start


@compiled
def _put_off(mine: Mine, state: State, request: Request, group: int) -> float:
    """Moves the shovel group's offer past its downtime, and returns by how many minutes."""
    station, offer = mine.shovel_groups[group], one_of(state.group_bids, group)
    arrival = request.leaving + mine.returns[request.type, request.origin, station.face].minutes
    load_min = one_of(state.pickups[request.type], group).load_min
    _, start = first_opening(mine, station, state.free_at, arrival, load_min)
    expected, offer.start = offer.start, start
    return float(max(offer.start - expected, 0.0))


@compiled
def _best_quota(mine: Mine, state: State, request: Request, group: int) -> tuple[int, float]:
    """The best of the pickup's quotas, and what it adds to the shovel group's bid."""
    dumps_bid(mine, state, request, group)
    best, best_added = NONE, inf
    while True:
        dump, bid = lowest(state.dump_bids)
        if bid >= best_added:
            return best, best_added
        row = signed(state.quota_at[request.type, group, dump])
        if not mine.dumps[dump].has_downtime:
            return row, bid
        offer, unload_min = one_of(state.dump_bids, dump), state.quotas[row].unload_min
        _, start = first_opening(mine, mine.dumps[dump], state.free_at, offer.start, unload_min)
        added = bid + request.policy.wait_weight * (start - offer.start)
        if added < best_added and start + unload_min <= mine.deadline:
            best, best_added = row, added
        offer.score = inf
