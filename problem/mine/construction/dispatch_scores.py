"""What a trip is worth to dispatch, in minutes of needless driving. The less, the better.

A shovel group's score adds up needless driving and queueing, less how far its most pressing quota
lags and how hard it is pressed. A dump's adds clashes at its bays, and how much less it lags.
"""

from math import inf
from typing import NamedTuple

from problem.compiled import compiled, spliced
from problem.mine.construction.dump_arrivals import overlap_min
from problem.mine.construction.quota_tracking import maintenance_is_due
from problem.mine.construction.simd import Octet, eight, where
from problem.mine.construction.simd_tables import eight_of, one_of
from problem.mine.construction.state import State
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Row

LAST_RESORT_MIN = 1e7  # against a trip after which the truck could do no more than reach a charger
_PACE_HORIZON = 1.1  # shifts; pace weighs more as time runs out, but never infinitely
_STAFFING_MIN = 5.0  # for each truck that a dump lacks at the start


class Request(NamedTuple):
    type: int
    origin: int
    now: float
    leaving: float  # once any maintenance is allowed for
    battery: float
    pace_weight: float
    policy: Row


@spliced
def request_for(mine: Mine, state: State, truck: Row, battery: float, policy: Row) -> Request:
    now = leaving = truck.clock
    if maintenance_is_due(state, truck):
        leaving += mine.truck_types[truck.type].maintenance_min
    pace_weight = policy.pace_weight * mine.shift_min / (_PACE_HORIZON * mine.shift_min - now)
    return Request(truck.type, truck.origin, now, leaving, battery, pace_weight, policy)


@compiled
def groups_bid(state: State, request: Request) -> None:
    for block in range(len(state.group_bids)):
        approach = eight_of(state.approaches[request.type, request.origin], block)
        pickup = eight_of(state.pickups[request.type], block)
        backlog, bid = eight_of(state.backlogs, block), eight_of(state.group_bids, block)
        arrival, at_face_kwh = request.leaving + approach.minutes, request.battery - approach.kwh
        start = _expected_start(backlog, arrival, pickup.load_min)
        spare_min = max(backlog.spare_until - request.now, 0.0)
        score = approach.score + _risk(at_face_kwh, pickup, LAST_RESORT_MIN)
        score += request.policy.wait_weight * (start - arrival)
        score += request.pace_weight * pickup.due
        score -= request.policy.pull_min * pickup.load_min / (pickup.load_min + spare_min)
        bid.score = where(start <= pickup.latest_start, score, inf)
        bid.start, bid.battery = start, at_face_kwh


@compiled
def dumps_bid(mine: Mine, state: State, request: Request, group: int) -> None:
    offer, pickup = one_of(state.group_bids, group), one_of(state.pickups[request.type], group)
    has_paid = offer.battery < pickup.safe_kwh
    for block in range(len(state.dump_bids)):
        haul = eight_of(state.hauls[request.type, group], block)
        intake, bid = eight_of(state.intakes, block), eight_of(state.dump_bids, block)
        arrival = offer.start + haul.to_dump_min
        score = request.pace_weight * (haul.due - pickup.due)
        score += _risk(eight(offer.battery), haul, 0.0 if has_paid else LAST_RESORT_MIN)
        score += _STAFFING_MIN * (request.origin == len(mine.dumps)) * intake.surplus
        score = where(arrival + intake.unload_min <= mine.deadline, score, inf)
        clash_weight = request.policy.clash_weight * intake.clash_share
        bid.score, bid.start = score + clash_weight * overlap_min(state, block, arrival), arrival


@compiled
def _expected_start(backlog: Row, arrival: Octet, load_min: Octet) -> Octet:
    """A truck that gets in ahead of the last one sent is charged for making that one wait."""
    in_lull = max(arrival, backlog.lull_start)
    in_lull += max(in_lull + (load_min - backlog.lull_end), 0.0)
    return min(max(backlog.ready_at, arrival), in_lull)


@compiled
def _risk(at_face_kwh: Octet, needs: Row, last_resort_min: float) -> Octet:
    if_unsafe = where(at_face_kwh < needs.safe_kwh, last_resort_min, 0.0)
    return where(at_face_kwh < needs.least_kwh, inf, if_unsafe)
