"""Where an empty truck goes next. Options are scored in minutes of needless driving.

Shovel groups are scored for the truck, then dumps for its load. The lowest scores win. They know
nothing of downtime, so where that adds a delay the next options are tried as well.

A shovel group's score adds up needless driving and queueing, less how far its most pressing quota
lags and how hard it is pressed. A dump's adds clashes at its bays, and how much less it lags.
"""

from math import inf
from typing import NamedTuple

from problem.compiled import compiled, spliced
from problem.mine.construction.quotas import maintenance_is_due
from problem.mine.construction.simd import Vector, eight, eight_of, lowest, one_of, where
from problem.mine.construction.state import RECENT_ARRIVALS, State
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import Mine
from problem.mine.records import NONE, Row, signed

# A truck's first trip also staffs a dump, which the shovel groups' scores leave out.
_GROUPS_TRIED_AT_THE_START = 8
_LAST_RESORT_MIN = 1e7  # against a trip after which the truck could do no more than reach a charger
_PACE_HORIZON = 1.1  # shifts; pace weighs more as time runs out, but never infinitely
_STAFFING_MIN = 5.0  # for each truck that a dump lacks at the start


class _Request(NamedTuple):
    type: int
    origin: int
    now: float
    leaving: float  # once any maintenance is allowed for
    battery: float
    pace_weight: float
    policy: Row


@spliced
def best_trip(
    mine: Mine, state: State, truck: Row, battery: float, policy: Row
) -> tuple[int, int, float]:
    """The shovel group, the quota (NONE if there is no trip), and when loading should start.

    A trip must end within the shift and leave the truck able to reach a charger.
    """
    request = _request_for(mine, state, truck, battery, policy)
    _score_groups(state, request)
    best, best_quota, best_score, best_start = 0, NONE, inf, 0.0
    tries = _GROUPS_TRIED_AT_THE_START if truck.origin == len(mine.dumps) else 1
    while True:
        group, base = lowest(state.group_options)
        if base >= best_score:
            break
        option, station = one_of(state.group_options, group), mine.shovel_groups[group]
        delay_min = _put_off(mine, state, request, group) if station.has_downtime else 0.0
        quota, added = _best_quota(mine, state, request, group)
        score = base + policy.wait_weight * delay_min + added
        if score < best_score:
            best, best_quota, best_score, best_start = group, quota, score, option.start
        tries -= delay_min == 0 and added < _LAST_RESORT_MIN / 2
        if tries == 0:
            break
        option.score = inf
    return best, best_quota, best_start


@compiled
def _put_off(mine: Mine, state: State, request: _Request, group: int) -> float:
    """Moves the shovel group's option past its downtime, and returns by how many minutes."""
    station, option = mine.shovel_groups[group], one_of(state.group_options, group)
    arrival = request.leaving + mine.returns[request.type, request.origin, station.face].minutes
    load_min = one_of(state.pickups[request.type], group).load_min
    _, start = first_opening(mine, station, state.free_at, arrival, load_min)
    expected, option.start = option.start, start
    return float(max(option.start - expected, 0.0))


@compiled
def _best_quota(mine: Mine, state: State, request: _Request, group: int) -> tuple[int, float]:
    """The best of the pickup's quotas, and what it adds to the shovel group's score."""
    _score_dumps(mine, state, request, group)
    best, best_added = NONE, inf
    while True:
        dump, base = lowest(state.dump_options)
        if base >= best_added:
            return best, best_added
        row = signed(state.quota_at[request.type, group, dump])
        if not mine.dumps[dump].has_downtime:
            return row, base
        option, unload_min = one_of(state.dump_options, dump), state.quotas[row].unload_min
        _, start = first_opening(mine, mine.dumps[dump], state.free_at, option.start, unload_min)
        added = base + request.policy.wait_weight * (start - option.start)
        if added < best_added and start + unload_min <= mine.deadline:
            best, best_added = row, added
        option.score = inf


@spliced
def _request_for(mine: Mine, state: State, truck: Row, battery: float, policy: Row) -> _Request:
    now = leaving = truck.clock
    if maintenance_is_due(state, truck):
        leaving += mine.truck_types[truck.type].maintenance_min
    pace_weight = policy.pace_weight * mine.shift_min / (_PACE_HORIZON * mine.shift_min - now)
    return _Request(truck.type, truck.origin, now, leaving, battery, pace_weight, policy)


@compiled
def _score_groups(state: State, request: _Request) -> None:
    for block in range(len(state.group_options)):
        approach = eight_of(state.approaches[request.type, request.origin], block)
        pickup = eight_of(state.pickups[request.type], block)
        backlog, option = eight_of(state.backlogs, block), eight_of(state.group_options, block)
        arrival, at_face_kwh = request.leaving + approach.minutes, request.battery - approach.kwh
        start = _expected_start(backlog, arrival, pickup.load_min)
        spare_min = max(backlog.spare_until - request.now, 0.0)
        score = approach.score + _risk(at_face_kwh, pickup, _LAST_RESORT_MIN)
        score += request.policy.wait_weight * (start - arrival)
        score += request.pace_weight * pickup.due
        score -= request.policy.pull_min * pickup.load_min / (pickup.load_min + spare_min)
        option.score = where(start <= pickup.latest_start, score, inf)
        option.start, option.battery = start, at_face_kwh


@compiled
def _score_dumps(mine: Mine, state: State, request: _Request, group: int) -> None:
    option, pickup = one_of(state.group_options, group), one_of(state.pickups[request.type], group)
    has_paid = option.battery < pickup.safe_kwh
    for block in range(len(state.dump_options)):
        haul = eight_of(state.hauls[request.type, group], block)
        bays, at_dump = eight_of(state.dump_states, block), eight_of(state.dump_options, block)
        arrival = option.start + haul.to_dump_min
        score = request.pace_weight * (haul.due - pickup.due)
        score += _risk(eight(option.battery), haul, 0.0 if has_paid else _LAST_RESORT_MIN)
        score += _STAFFING_MIN * (request.origin == len(mine.dumps)) * bays.surplus
        score = where(arrival + bays.unload_min <= mine.deadline, score, inf)
        clash_weight = request.policy.clash_weight * bays.clash_share
        at_dump.score = score + clash_weight * _overlap_min(state, block, arrival)
        at_dump.start = arrival


@compiled
def _expected_start(backlog: Row, arrival: Vector, load_min: Vector) -> Vector:
    """A truck that gets in ahead of the last one sent is charged for making that one wait."""
    in_lull = max(arrival, backlog.lull_start)
    in_lull += max(in_lull + (load_min - backlog.lull_end), 0.0)
    return min(max(backlog.ready_at, arrival), in_lull)


@compiled
def _risk(at_face_kwh: Vector, required: Row, last_resort_min: float) -> Vector:
    if_unsafe = where(at_face_kwh < required.safe_kwh, last_resort_min, 0.0)
    return where(at_face_kwh < required.least_kwh, inf, if_unsafe)


@compiled
def expect_arrival(mine: Mine, state: State, truck: Row, dump: int) -> None:
    """Notes that the truck is on its way there."""
    one_of(state.arrivals[state.sent[dump] % RECENT_ARRIVALS], dump).time = truck.clock
    state.sent[dump] += 1
    if truck.origin == len(mine.dumps):
        one_of(state.dump_states, dump).surplus += 1
        level_staffing(mine, state)


@compiled
def level_staffing(mine: Mine, state: State) -> None:
    """Counts each dump's surplus from the least of them, so that it never lowers a score."""
    least = inf
    for dump in range(len(mine.dumps)):
        least = min(least, one_of(state.dump_states, dump).surplus)
    for dump in range(len(mine.dumps)):
        one_of(state.dump_states, dump).surplus -= least


@compiled
def _overlap_min(state: State, block: int, arrival: Vector) -> Vector:
    """By how much its unloading would overlap that of the trucks last sent to each dump."""
    unload_min = eight_of(state.dump_states, block).unload_min
    minutes = RECENT_ARRIVALS * unload_min
    for turn in range(RECENT_ARRIVALS):
        minutes -= min(abs(arrival - eight_of(state.arrivals[turn], block).time), unload_min)
    return minutes
