"""Small changes to one or two routes. Each writes its edits, and returns how many there are."""

from problem.compiled import compiled, spliced
from problem.mine.evaluation.limits import tonnes_sum
from problem.mine.evaluation.tables import AS_NEEDED, IF_FORCED
from problem.mine.evaluation.variants import is_timed
from problem.mine.local_search.annealing.edits import begin, insert, insert_run, replace
from problem.mine.local_search.annealing.picking import (
    TRIES_FOR_A_MATCH,
    draw,
    group_near,
    lane_at,
    origin,
    partner,
    some_lane,
    some_truck,
    some_turn,
    turn_from,
)
from problem.mine.local_search.annealing.state import Search
from problem.mine.local_search.annealing.timing_moves import change_timing
from problem.mine.records import signed

# Running totals of how often each move is tried, in hundredths.
_EXCHANGE, _SWAP_TAILS, _CROSS, _HAND_OVER, _RELANE_TWO, _RELANE = 46, 58, 66, 79, 86, 96
_TIMING = 15  # before those, in a mine with timed rules
_MOST_DROPPED, _MOST_ADDED = 3, 6


@spliced
def propose(search: Search) -> int:
    """It returns 0 if the move that was drawn does not apply."""
    trucks, move, truck = search.timetable.trucks, draw(search, 100), some_truck(search)
    if is_timed(search.mine) and draw(search, 100) < _TIMING:
        search.state.summary[0].keeps_flows = False
        return change_timing(search, truck)
    turn = some_turn(search, truck, draw(search, 5) > 0)
    other, other_turn = partner(search, truck, turn) if move < _RELANE_TWO else (truck, turn)
    is_alike = trucks[truck].type == trucks[other].type
    search.state.summary[0].keeps_flows = is_alike and move < _SWAP_TAILS
    if move < _EXCHANGE:
        return _exchange(search, truck, turn, other, other_turn)
    if move < _SWAP_TAILS:
        return _swap_tails(search, truck, turn, other) if is_alike and truck != other else 0
    if _CROSS <= move < _HAND_OVER:
        return _hand_over(search, truck, turn, other)
    if turn == trucks[truck].length or other_turn == trucks[other].length:
        return 0
    if move < _CROSS:
        return _cross(search, truck, turn, other, other_turn) if truck != other else 0
    if move < _RELANE:
        return _relane(search, truck, turn, other, other_turn)
    return _move_a_stop(search, truck, turn)


@spliced
def _exchange(search: Search, truck: int, first: int, other: int, start: int) -> int:
    """Two runs of trips change places. Mostly they start alike and end alike, so no drive grows."""
    trucks, end, other_end = search.timetable.trucks, 0, 0
    for _ in range(TRIES_FOR_A_MATCH if draw(search, 4) else 1):
        longest = 3 if draw(search, 3) else 6
        end = min(first + draw(search, longest), trucks[truck].length)
        other_end = min(start + draw(search, longest), trucks[other].length)
        ends_alike = origin(search, truck, end) == origin(search, other, other_end)
        if ends_alike and (end > first or other_end > start):
            break
    if truck != other:
        return _trade(search, (truck, first, end), (other, start, other_end))
    if start < first:
        first, end, start, other_end = start, other_end, first, end
    if end > start:
        return 0
    begin(search, 0, truck, first, other_end)
    for run_first, run_end in (start, other_end), (end, start), (first, end):
        insert_run(search, 0, truck, run_first, run_end)
    return 1


@spliced
def _swap_tails(search: Search, truck: int, turn: int, other: int) -> int:
    """Two trucks swap the rest of their routes, from where about as much is left of each."""
    length, route = search.timetable.trucks[truck].length, search.timetable.trucks[other]
    start = aligned = route.length - (length - turn)
    for _ in range(TRIES_FOR_A_MATCH if draw(search, 2) else 1):
        start = min(max(aligned + draw(search, 5) - 2, route.begun), route.length)
        if origin(search, other, start) == origin(search, truck, turn):
            break
    return _trade(search, (truck, turn, length), (other, start, route.length))


@compiled
def _trade(search: Search, one: tuple[int, int, int], other: tuple[int, int, int]) -> int:
    """Each is a truck, and the turns at which a run of its trips starts and ends."""
    for number in range(2):
        given, taken = (other, one) if number else (one, other)
        begin(search, number, given[0], given[1], given[2])
        insert_run(search, number, taken[0], taken[1], taken[2])
    return 2


@spliced
def _hand_over(search: Search, truck: int, turn: int, other: int) -> int:
    """A truck drops a few loads for one dump, and another adds as many as the dump then needs.

    Either may be none. This is how work passes between trucks of different payloads.
    """
    mine, trucks, trips = search.mine, search.timetable.trucks, search.timetable.trips
    lane, edits = some_lane(search, signed(trucks[other].type)), 0
    dropped = draw(search, _MOST_DROPPED + 1) if turn < trucks[truck].length else 0
    dump = signed(lane_at(search, truck, turn).dump if dropped else lane.dump)
    group = group_near(search, truck, turn) if dropped and draw(search, 2) else signed(lane.group)
    delivered = tonnes_sum(mine, search.limits, dump)
    lacking_t = delivered.least - delivered.amount
    if dropped:
        begin(search, 0, truck, turn, turn)
        edit, edits = search.state.edits[0], 1
        while dropped and edit.end < trucks[truck].length:
            carried = lane_at(search, truck, edit.end)
            if carried.dump == dump:
                dropped, lacking_t = dropped - 1, lacking_t + carried.payload_t
            else:
                insert_run(search, 0, truck, edit.end, edit.end + 1)
            edit.end += 1
        if truck == other or (lacking_t <= 0 and draw(search, 2)):
            return 1
    place = turn_from(search, other, dump)
    begin(search, edits, other, place, place)
    payload_t = mine.lanes[mine.lane_of[trucks[other].type, group, dump]].payload_t
    for _ in range(_MOST_ADDED):
        insert(search, edits, trips[other, place], group, dump)
        lacking_t -= payload_t
        if lacking_t <= 0:
            break
    return edits + 1


@spliced
def _cross(search: Search, truck: int, turn: int, other: int, other_turn: int) -> int:
    """Two trips swap their dumps, or their shovel groups."""
    one, two = lane_at(search, truck, turn), lane_at(search, other, other_turn)
    if one.dump == two.dump or one.group == two.group:
        return 0
    near, far = (one, two) if draw(search, 2) else (two, one)
    replace(search, 0, truck, turn, signed(near.group), signed(far.dump))
    replace(search, 1, other, other_turn, signed(far.group), signed(near.dump))
    return 2


@spliced
def _relane(search: Search, truck: int, turn: int, other: int, other_turn: int) -> int:
    """A trip takes another shovel group, another dump, or both. So may a second, for a blend."""
    edits = 1 + (truck != other)
    for number in range(edits):
        old, part = lane_at(search, truck, turn), draw(search, 4)
        new = some_lane(search, signed(old.type))
        group, dump = signed(old.group if part == 0 else new.group), signed(new.dump)
        if part > 1 or edits > 1:
            group, dump = group_near(search, truck, turn) if part > 1 else group, signed(old.dump)
        if group == old.group and dump == old.dump:
            return 0
        replace(search, number, truck, turn, group, dump)
        truck, turn = other, other_turn
    return edits


@spliced
def _move_a_stop(search: Search, truck: int, turn: int) -> int:
    """Changes whether the truck charges, or makes its maintenance stop, before that trip."""
    route, inserted = search.timetable.trucks[truck], search.state.inserted[0]
    model = search.mine.truck_types[route.type]
    if draw(search, 2):
        begin(search, 0, truck, turn, turn)
        search.state.edits[0].maintains_at = turn
        return int(model.maintenance_min > 0 and route.maintains_at >= route.begun)
    first, end = (route.begun, route.length) if draw(search, 2) else (turn, turn + 1)
    if not model.full_kwh or turn < first:
        return 0
    begin(search, 0, truck, first, end)
    insert_run(search, 0, truck, first, end)
    top_up = IF_FORCED if inserted[turn - first].top_up else AS_NEEDED
    for other in range(end - first):
        inserted[other].top_up = IF_FORCED
    inserted[turn - first].top_up, inserted[turn - first].charger = top_up, draw(search, 2**8)
    return 1
