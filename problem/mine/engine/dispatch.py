"""Where an empty truck goes next.

A trip's score adds up needless driving, queueing and clashes at the bay, less how far its quota
lags and how hard its loader is pressed. The lowest wins. As a rule the loader is picked first, from
a shortlist, and then the dump, so that a choice takes no longer in a larger mine.
"""

from math import inf
from typing import NamedTuple

from problem.compiled import compiled, spliced
from problem.mine.engine.claims import maintenance_is_due
from problem.mine.engine.mine import Mine
from problem.mine.engine.queues import clash_at_bay, expected_wait
from problem.mine.engine.records import NONE, Row, signed
from problem.mine.engine.state import State
from problem.mine.engine.stations import first_opening

_LAST_RESORT_MIN = 1e7
_CLOSING_SHARE = 0.1  # of the shift; keeps the weight on pace finite as time runs out
_STAFFING_MIN = 5.0  # for each truck that a dump lacks at the start


class _Request(NamedTuple):
    truck: Row
    leaving: float  # once any maintenance is allowed for
    battery: float
    pace_weight: float
    policy: Row


@spliced
def best_trip(
    mine: Mine, state: State, truck: Row, battery: float, policy: Row
) -> tuple[int, int, float]:
    """The approach, the quota (NONE if there is no trip), and the expected wait.

    A trip must end within the shift and leave the truck able to reach a charger.
    """
    stop_min = maintenance_is_due(state, truck) * mine.kinds[truck.kind].maintenance_min
    pace_weight = policy.pace_weight / (1 + _CLOSING_SHARE - truck.clock / mine.shift_min)
    request = _Request(truck, truck.clock + stop_min, battery, pace_weight, policy)
    if truck.origin < len(mine.dumps):
        rank, wait = _best_loader(mine, state, request)
        if rank != NONE:
            approach = state.approaches[truck.origin, rank]
            quota, score = _best_dump(mine, state, request, approach, wait)
            if score < _LAST_RESORT_MIN / 2:
                return rank, quota, wait
    return _best_of_all(mine, state, request)


@compiled
def _best_loader(mine: Mine, state: State, request: _Request) -> tuple[int, float]:
    fleet, approaches = state.fleets[request.truck.kind], state.approaches[request.truck.origin]
    best, best_score, best_wait = NONE, inf, 0.0
    for rank in range(fleet.first_pickup, fleet.end_shortlist):
        score, wait = _score_loader(mine, state, request, approaches[rank])
        score += request.pace_weight * state.pickups[approaches[rank].pickup].due
        if score < best_score:
            best, best_score, best_wait = signed(rank), score, wait
    return best, best_wait


@compiled
def _best_of_all(mine: Mine, state: State, request: _Request) -> tuple[int, int, float]:
    """For a truck's first trip, and when the shortlist's best loader has no safe trip for it."""
    truck = request.truck
    most_staffing = 0.0
    for dump in range(len(mine.dumps) if truck.origin == len(mine.dumps) else 0):
        most_staffing = max(most_staffing, state.staffing[dump])
    best, best_quota, best_score, best_wait = 0, NONE, inf, 0.0
    for rank in range(state.fleets[truck.kind].first_pickup, state.fleets[truck.kind].end_pickup):
        approach = state.approaches[truck.origin, rank]
        pickup, at_face_kwh = state.pickups[approach.pickup], request.battery - approach.kwh
        is_late = request.leaving + approach.minutes + pickup.loaded_min > mine.shift_min
        if is_late or pickup.due == inf or at_face_kwh < pickup.least_kwh:
            continue
        score, wait = _score_loader(mine, state, request, approach)
        at_best = request.pace_weight * pickup.due - _STAFFING_MIN * most_staffing
        if score + at_best + _LAST_RESORT_MIN * (at_face_kwh < pickup.safe_kwh) < best_score:
            quota, rest = _best_dump(mine, state, request, approach, wait)
            if score + rest < best_score:
                best, best_quota, best_score, best_wait = signed(rank), quota, score + rest, wait
    return best, best_quota, best_wait


@compiled
def _score_loader(
    mine: Mine, state: State, request: _Request, approach: Row
) -> tuple[float, float]:
    """All of a score that does not depend on the dump, and the wait."""
    truck, policy = request.truck, request.policy
    wait = expected_wait(mine, state, approach, request.leaving + approach.minutes)
    spare_min = max(state.backlogs[approach.loader].spare_until - truck.clock, 0.0)
    pull = policy.pull_min * approach.load_min / (approach.load_min + spare_min)
    driving = approach.score + state.stray_min[truck.kind, truck.origin, approach.face]
    return driving - pull + policy.wait_weight * wait, wait


@compiled
def _best_dump(
    mine: Mine, state: State, request: _Request, approach: Row, wait: float
) -> tuple[int, float]:
    """The best of the pickup's quotas, and the rest of its score."""
    pickup, policy = state.pickups[approach.pickup], request.policy
    load_start = request.leaving + approach.minutes + wait
    at_face_kwh = request.battery - approach.kwh
    best, best_score = NONE, inf
    for row in range(pickup.first_quota, pickup.end_quota):
        quota = state.quotas[row]
        at_dump = load_start + quota.to_dump_min
        score = request.pace_weight * quota.due
        score += policy.clash_weight * clash_at_bay(state, quota, at_dump)
        if quota.meets_downtime:
            dump = mine.dumps[quota.dump]
            _, start = first_opening(mine, dump, state.free_at, at_dump, quota.unload_min)
            score, at_dump = score + policy.wait_weight * (start - at_dump), start
        if request.truck.origin == len(mine.dumps):
            score -= _STAFFING_MIN * state.staffing[quota.dump]
        if at_face_kwh < quota.safe_kwh:
            score += _LAST_RESORT_MIN if at_face_kwh >= quota.least_kwh else inf
        if quota.left and at_dump + quota.unload_min <= mine.shift_min and score < best_score:
            best, best_score = signed(row), score
    return best, best_score
