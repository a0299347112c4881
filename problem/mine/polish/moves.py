"""Small changes to one or two routes, written into the draft rows."""

from problem.compiled import compiled
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import NONE, signed
from problem.mine.polish.board import PLAN, STOPS_A_TRIP, Board
from problem.mine.polish.chance import below
from problem.mine.polish.itinerary import origin_of
from problem.mine.polish.tariff import Tariff

# Running totals of how often each move is tried, in hundredths.
_EXCHANGE, _SWAP_ENDS, _CROSS, _HAND_OVER, _RELANE = 46, 60, 68, 83, 96
_TRIES_FOR_A_MATCH = 5


@compiled
def propose(mine: Mine, tariff: Tariff, board: Board) -> int:
    """Returns how many drafts were written: none if the move that was drawn does not apply."""
    move, truck = below(board, 100), below(board, len(board.routes) - 2)
    trip = _some_trip(board, truck, below(board, 5) > 0)
    other, other_trip = truck, trip
    if move < _HAND_OVER:
        other, other_trip = _partner(mine, board, truck, trip)
    if move < _EXCHANGE:
        return _exchange(mine, board, truck, trip, other, other_trip)
    if move < _SWAP_ENDS:
        return _swap_ends(mine, board, truck, trip, other)
    if _CROSS <= move < _HAND_OVER:
        return _hand_over(mine, tariff, board, truck, trip, other)
    if trip == board.routes[truck].length:
        return 0
    draft = _begin(board, 0, truck)
    _append(mine, board, draft, truck, board.routes[truck].settled, NONE)
    if move < _CROSS:
        return _cross(mine, board, draft, trip, other, other_trip)
    if move < _RELANE:
        return _relane(mine, tariff, board, draft, trip)
    return _move_a_stop(mine, board, draft, trip)


@compiled
def _exchange(mine: Mine, board: Board, truck: int, trip: int, other: int, start: int) -> int:
    """Two runs of trips change places. Mostly they start alike and end alike, so no drive grows."""
    end = other_end = 0
    for _ in range(_TRIES_FOR_A_MATCH if below(board, 4) else 1):
        longest = 3 if below(board, 3) else 6
        end = min(trip + below(board, longest), board.routes[truck].length)
        other_end = min(start + below(board, longest), board.routes[other].length)
        ends_alike = origin_of(mine, board, truck, end) == origin_of(mine, board, other, other_end)
        if ends_alike and (end > trip or other_end > start):
            break
    if truck != other:
        return _trade(mine, board, (truck, trip, end), (other, start, other_end))

    if start < trip:
        trip, end, start, other_end = start, other_end, trip, end
    if end > start:
        return 0
    draft, settled = _begin(board, 0, truck), board.routes[truck].settled
    runs = (settled, trip), (start, other_end), (end, start), (trip, end), (other_end, NONE + 0)
    for first, last in runs:
        _append(mine, board, draft, truck, first, last)
    return 1


@compiled
def _swap_ends(mine: Mine, board: Board, truck: int, trip: int, other: int) -> int:
    """Two trucks swap the rest of their routes, from where about as much is left of each."""
    route = board.routes[other]
    onward_min = board.stops[truck, STOPS_A_TRIP * trip].onward_min
    start = route.settled
    while start < route.length and board.stops[other, STOPS_A_TRIP * start].onward_min > onward_min:
        start += 1
    aligned = start
    for _ in range(_TRIES_FOR_A_MATCH if below(board, 2) else 1):
        start = min(max(aligned + below(board, 4) - 2, route.settled), route.length)
        if origin_of(mine, board, other, start) == origin_of(mine, board, truck, trip):
            break
    if truck == other:
        return 0
    own = truck, trip, board.routes[truck].length
    return _trade(mine, board, own, (other, start, route.length))


@compiled
def _hand_over(mine: Mine, tariff: Tariff, board: Board, truck: int, trip: int, other: int) -> int:
    """A truck drops a few loads for one dump, and another adds as many as the dump then needs.

    Either may be none. This is how work passes between trucks of different payloads.
    """
    route = board.routes[truck]
    lane = _some_lane(mine, tariff, board, signed(board.routes[other].kind))
    dropped = below(board, 4) if trip < route.length else 0
    if dropped:
        dump = mine.lanes[board.orders[truck, trip].lane].dump
        lane = mine.lane_of[mine.lanes[lane].kind, mine.lanes[lane].loader, dump]
    if lane == NONE:
        return 0
    dump, drafts = signed(mine.lanes[lane].dump), 0
    lacking_t = mine.dumps[dump].min_t - board.dump_t[dump]
    if dropped:
        draft, drafts = _begin(board, 0, truck), 1
        for kept in range(route.settled, route.length):
            carried = mine.lanes[board.orders[truck, kept].lane]
            if dropped and kept >= trip and carried.dump == dump:
                dropped, lacking_t = dropped - 1, lacking_t + carried.payload_t
            else:
                _add(board, draft, truck, kept, signed(board.orders[truck, kept].lane))
        if truck == other or (lacking_t <= 0 and below(board, 2)):
            return 1

    draft = _begin(board, drafts, other)
    place = _trip_from(mine, board, other, dump)
    _append(mine, board, draft, other, board.routes[other].settled, place)
    for _ in range(6):
        _add(board, draft, other, place, lane)
        lacking_t -= mine.lanes[lane].payload_t
        if lacking_t <= 0:
            break
    _append(mine, board, draft, other, place, NONE)
    return drafts + 1


@compiled
def _cross(mine: Mine, board: Board, draft: int, trip: int, other: int, other_trip: int) -> int:
    """Two trips swap their dumps, or their loaders."""
    if other_trip == board.routes[other].length:
        return 0
    other_draft = draft
    if other != board.routes[draft].truck:
        other_draft = _begin(board, 1, other)
        _append(mine, board, other_draft, other, board.routes[other].settled, NONE)
    one, two = board.orders[draft, trip], board.orders[other_draft, other_trip]
    first, second = mine.lanes[one.lane], mine.lanes[two.lane]
    near, far = (first, second) if below(board, 2) else (second, first)
    one_lane = mine.lane_of[first.kind, near.loader, far.dump]
    two_lane = mine.lane_of[second.kind, far.loader, near.dump]
    if first.dump == second.dump or first.loader == second.loader or NONE in (one_lane, two_lane):
        return 0
    one.lane, two.lane = one_lane, two_lane
    return 1 + other_draft - draft


@compiled
def _relane(mine: Mine, tariff: Tariff, board: Board, draft: int, trip: int) -> int:
    """A trip takes another loader, another dump, or both."""
    order = board.orders[draft, trip]
    old = mine.lanes[order.lane]
    new, part = mine.lanes[_some_lane(mine, tariff, board, signed(old.kind))], below(board, 4)
    loader, dump = old.loader if part == 0 else new.loader, old.dump if part > 1 else new.dump
    if mine.lane_of[old.kind, loader, dump] in (NONE, signed(order.lane)):
        return 0
    order.lane = mine.lane_of[old.kind, loader, dump]
    return 1


@compiled
def _move_a_stop(mine: Mine, board: Board, draft: int, trip: int) -> int:
    """Changes whether the truck charges, or makes its maintenance stop, before that trip."""
    route, order = board.routes[draft], board.orders[draft, trip]
    if below(board, 2):
        for other in range(route.settled, route.length):
            board.orders[draft, other].maintains = other == trip
        return int(board.standings[route.truck, route.settled].owes_stop)
    tops_up = not order.tops_up
    if below(board, 2):
        for other in range(route.settled, route.length):
            board.orders[draft, other].tops_up = False
    order.tops_up, order.charger = tops_up, below(board, 60)
    return int(mine.kinds[route.kind].full_kwh > 0)


@compiled
def _some_trip(board: Board, truck: int, in_window: bool) -> int:
    """One that may still change, or the end of the route."""
    route = board.routes[truck]
    last = route.length
    if in_window:
        last = min((board.places[PLAN, truck].stop + 1) // STOPS_A_TRIP, last)
    return int(route.settled + below(board, max(last - route.settled, 0) + 1))


@compiled
def _partner(mine: Mine, board: Board, truck: int, trip: int) -> tuple[int, int]:
    """A truck and a trip. Mostly it is of the same kind, and sets out from the same place."""
    route, origin = board.routes[truck], origin_of(mine, board, truck, trip)
    if trip < route.length and not below(board, 4):
        origin = _dump_near(mine, board, signed(board.orders[truck, trip].lane))
    may_differ = not below(board, 3)
    other = other_trip = 0
    for _ in range(3 * len(mine.dumps)):
        other = below(board, len(board.routes) - 2)
        if may_differ or board.routes[other].kind == route.kind:
            other_trip = _some_trip(board, other, below(board, 2) > 0)
            if origin_of(mine, board, other, other_trip) == origin:
                return other, other_trip
    return other, _some_trip(board, other, True)


@compiled
def _dump_near(mine: Mine, board: Board, lane: int) -> int:
    """The nearest to the lane's face, of a third of the dumps."""
    legs = mine.returns[mine.lanes[lane].kind, :, mine.lanes[lane].face]
    nearest = below(board, len(mine.dumps))
    for _ in range(len(mine.dumps) // 3):
        dump = below(board, len(mine.dumps))
        nearest = dump if legs[dump].minutes < legs[nearest].minutes else nearest
    return nearest


@compiled
def _trip_from(mine: Mine, board: Board, truck: int, origin: int) -> int:
    """Some trip, and one that sets out from that origin if the tries find one."""
    trip = 0
    for _ in range(_TRIES_FOR_A_MATCH):
        trip = _some_trip(board, truck, below(board, 2) > 0)
        if origin_of(mine, board, truck, trip) == origin:
            break
    return trip


@compiled
def _some_lane(mine: Mine, tariff: Tariff, board: Board, kind: int) -> int:
    """Mostly one whose loader and dump some trip joins already."""
    truck = below(board, len(board.routes) - 2)
    if board.routes[truck].length and below(board, 4):
        used = mine.lanes[board.orders[truck, below(board, board.routes[truck].length)].lane]
        if mine.lane_of[kind, used.loader, used.dump] != NONE:
            return int(mine.lane_of[kind, used.loader, used.dump])
    first, end = tariff.first_lane[kind], tariff.first_lane[kind + 1]
    return int(tariff.lanes_by_kind[first + below(board, end - first)])


@compiled
def _trade(mine: Mine, board: Board, one: tuple[int, int, int], two: tuple[int, int, int]) -> int:
    """Each is a truck, and the first and the end of the trips that it gives the other."""
    for number in range(2):
        (truck, first, end), given = (two, one) if number else (one, two)
        draft = _begin(board, number, truck)
        for source, start, stop in (
            (truck, board.routes[truck].settled, first),
            given,
            (truck, end, NONE + 0),
        ):
            _append(mine, board, draft, source, start, stop)
    return 2


@compiled
def _begin(board: Board, number: int, truck: int) -> int:
    """Starts the first or the second draft from the truck's settled trips. Returns its row."""
    draft = len(board.routes) - 2 + number
    board.routes[draft] = board.routes[truck]
    board.routes[draft].length = settled = board.routes[truck].settled
    board.orders[draft, max(settled - 1, 0)] = board.orders[truck, max(settled - 1, 0)]
    return draft


@compiled
def _append(mine: Mine, board: Board, draft: int, truck: int, first: int, end: int) -> None:
    """Adds those of a truck's trips, in the draft's own kind. An `end` of NONE takes them all."""
    kind = board.routes[draft].kind
    is_alike = kind == board.routes[truck].kind
    for trip in range(first, board.routes[truck].length if end == NONE else end):
        lane = signed(board.orders[truck, trip].lane)
        if not is_alike:
            lane = mine.lane_of[kind, mine.lanes[lane].loader, mine.lanes[lane].dump]
        _add(board, draft, truck, trip, lane)


@compiled
def _add(board: Board, draft: int, truck: int, trip: int, lane: int) -> None:
    """Adds a trip on that lane, with the stops that the truck's trip asks for."""
    route = board.routes[draft]
    if lane == NONE or route.length == board.orders.shape[1] - 1:
        route.is_sound = False
    else:
        board.orders[draft, route.length] = board.orders[truck, trip]
        board.orders[draft, route.length].lane = lane
        route.length += 1
