"""Small changes to one or two routes, written into the draft rows."""

from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import STOPS_A_TRIP, Board
from problem.mine.local_search.drafting import TO_END, add_trip, append, begin, copy_of, trade
from problem.mine.local_search.itinerary import origin_of
from problem.mine.local_search.picking import (
    TRIES_FOR_A_MATCH,
    group_near,
    partner,
    some_lane,
    some_trip,
    some_truck,
    trip_from,
)
from problem.mine.local_search.tariff import Tariff
from problem.mine.records import NONE, signed
from problem.rng import below

# Running totals of how often each move is tried, in hundredths.
_EXCHANGE, _SWAP_ENDS, _CROSS, _HAND_OVER, _RELANE = 46, 60, 68, 83, 96
_MOST_DROPPED, _MOST_ADDED = 3, 6


@compiled
def propose(mine: Mine, tariff: Tariff, board: Board, is_closing: bool) -> int:
    """Returns how many drafts were written: none if the move that was drawn does not apply."""
    move, truck = below(100, board.rng), some_truck(board, is_closing)
    trip = some_trip(board, truck, below(5, board.rng) > 0)
    other, other_trip = truck, trip
    if move < _HAND_OVER:
        other, other_trip = partner(mine, board, truck, trip)
    if move < _EXCHANGE:
        return _exchange(mine, board, truck, trip, other, other_trip)
    if move < _SWAP_ENDS:
        return _swap_ends(mine, board, truck, trip, other)
    if _CROSS <= move < _HAND_OVER:
        return _hand_over(mine, tariff, board, truck, trip, other)
    if trip == board.routes[truck].length:
        return 0
    draft = copy_of(mine, board, 0, truck)
    if move < _CROSS:
        return _cross(mine, board, draft, trip, other, other_trip)
    if move < _RELANE:
        return _relane(mine, tariff, board, draft, trip)
    return _move_a_stop(mine, board, draft, trip)


@compiled
def _exchange(mine: Mine, board: Board, truck: int, trip: int, other: int, start: int) -> int:
    """Two runs of trips change places. Mostly they start alike and end alike, so no drive grows."""
    end = other_end = 0
    for _ in range(TRIES_FOR_A_MATCH if below(4, board.rng) else 1):
        longest = 3 if below(3, board.rng) else 6
        end = min(trip + below(longest, board.rng), board.routes[truck].length)
        other_end = min(start + below(longest, board.rng), board.routes[other].length)
        ends_alike = origin_of(mine, board, truck, end) == origin_of(mine, board, other, other_end)
        if ends_alike and (end > trip or other_end > start):
            break
    if truck != other:
        return trade(mine, board, (truck, trip, end), (other, start, other_end))

    if start < trip:
        trip, end, start, other_end = start, other_end, trip, end
    if end > start:
        return 0
    draft, settled = begin(board, 0, truck), board.routes[truck].settled
    runs = (settled, trip), (start, other_end), (end, start), (trip, end), (other_end, TO_END)
    for first, last in runs:
        append(mine, board, draft, truck, first, last)
    return 1


@compiled
def _swap_ends(mine: Mine, board: Board, truck: int, trip: int, other: int) -> int:
    """Two trucks swap the rest of their routes, from where about as much is left of each."""
    if truck == other:
        return 0
    route = board.routes[other]
    onward_min = board.stops[truck, STOPS_A_TRIP * trip].onward_min
    start = route.settled
    while start < route.length and board.stops[other, STOPS_A_TRIP * start].onward_min > onward_min:
        start += 1
    aligned = start
    for _ in range(TRIES_FOR_A_MATCH if below(2, board.rng) else 1):
        start = min(max(aligned + below(4, board.rng) - 2, route.settled), route.length)
        if origin_of(mine, board, other, start) == origin_of(mine, board, truck, trip):
            break
    own = truck, trip, board.routes[truck].length
    return trade(mine, board, own, (other, start, route.length))


@compiled
def _hand_over(mine: Mine, tariff: Tariff, board: Board, truck: int, trip: int, other: int) -> int:
    """A truck drops a few loads for one dump, and another adds as many as the dump then needs.

    Either may be none. This is how work passes between trucks of different payloads.
    """
    route = board.routes[truck]
    lane = some_lane(mine, tariff, board, signed(board.routes[other].type))
    dropped = below(_MOST_DROPPED + 1, board.rng) if trip < route.length else 0
    if dropped:
        dump = mine.lanes[board.orders[truck, trip].lane].dump
        lane = mine.lane_of[mine.lanes[lane].type, mine.lanes[lane].group, dump]
    if lane == NONE:
        return 0
    dump, drafts = signed(mine.lanes[lane].dump), 0
    lacking_t = mine.dumps[dump].min_t - board.dump_t[dump]
    if dropped:
        draft, drafts = begin(board, 0, truck), 1
        for kept in range(route.settled, route.length):
            carried = mine.lanes[board.orders[truck, kept].lane]
            if dropped and kept >= trip and carried.dump == dump:
                dropped, lacking_t = dropped - 1, lacking_t + carried.payload_t
            else:
                add_trip(board, draft, truck, kept, signed(board.orders[truck, kept].lane))
        if truck == other or (lacking_t <= 0 and below(2, board.rng)):
            return 1

    draft = begin(board, drafts, other)
    place = trip_from(mine, board, other, dump)
    append(mine, board, draft, other, board.routes[other].settled, place)
    for _ in range(_MOST_ADDED):
        add_trip(board, draft, other, place, lane)
        lacking_t -= mine.lanes[lane].payload_t
        if lacking_t <= 0:
            break
    append(mine, board, draft, other, place, TO_END)
    return drafts + 1


@compiled
def _cross(mine: Mine, board: Board, draft: int, trip: int, other: int, other_trip: int) -> int:
    """Two trips swap their dumps, or their shovel groups."""
    if other_trip == board.routes[other].length:
        return 0
    other_draft = draft if other == board.routes[draft].truck else copy_of(mine, board, 1, other)
    one, two = board.orders[draft, trip], board.orders[other_draft, other_trip]
    first, second = mine.lanes[one.lane], mine.lanes[two.lane]
    near, far = (first, second) if below(2, board.rng) else (second, first)
    one_lane = mine.lane_of[first.type, near.group, far.dump]
    two_lane = mine.lane_of[second.type, far.group, near.dump]
    if first.dump == second.dump or first.group == second.group or NONE in (one_lane, two_lane):
        return 0
    one.lane, two.lane = one_lane, two_lane
    return 1 + other_draft - draft


@compiled
def _relane(mine: Mine, tariff: Tariff, board: Board, draft: int, trip: int) -> int:
    """A trip takes another shovel group, another dump, or both."""
    order = board.orders[draft, trip]
    old = mine.lanes[order.lane]
    new, part = mine.lanes[some_lane(mine, tariff, board, signed(old.type))], below(4, board.rng)
    group, dump = signed(old.group if part == 0 else new.group), new.dump
    if part > 1:
        group, dump = group_near(mine, tariff, board, draft, trip), old.dump
    if mine.lane_of[old.type, group, dump] in (NONE, signed(order.lane)):
        return 0
    order.lane = mine.lane_of[old.type, group, dump]
    return 1


@compiled
def _move_a_stop(mine: Mine, board: Board, draft: int, trip: int) -> int:
    """Changes whether the truck charges, or makes its maintenance stop, before that trip."""
    route, order = board.routes[draft], board.orders[draft, trip]
    route.moves_a_stop = True
    if below(2, board.rng):
        for other in range(route.settled, route.length):
            board.orders[draft, other].maintains = other == trip
        return int(board.standings[route.truck, route.settled].owes_stop)
    tops_up = not order.tops_up
    if below(2, board.rng):
        for other in range(route.settled, route.length):
            board.orders[draft, other].tops_up = False
    order.tops_up, order.charger = tops_up, below(2**16, board.rng)
    return int(mine.truck_types[route.type].full_kwh > 0)
