"""Draws the trips, trucks and lanes that a move works on."""

from math import inf

from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import PLAN, STOPS_A_TRIP, Board, trucks_on
from problem.mine.local_search.itinerary import origin_of
from problem.mine.local_search.outlook import ROUNDING_MIN
from problem.mine.local_search.tariff import Tariff
from problem.mine.records import NONE, signed
from problem.rng import below

TRIES_FOR_A_MATCH = 5


@compiled
def some_truck(board: Board, is_closing: bool) -> int:
    """In the last window it is often one that is late, which may be one in a hundred."""
    truck = below(trucks_on(board), board.rng)
    if is_closing and not below(4, board.rng):
        for other in range(truck, trucks_on(board)):
            if board.overrun_min[PLAN, other] > ROUNDING_MIN:
                return other
    return truck


@compiled
def some_trip(board: Board, truck: int, in_window: bool) -> int:
    """One that may still change, or the end of the route."""
    route = board.routes[truck]
    last = route.length
    if in_window:
        last = min((board.places[PLAN, truck].stop + 1) // STOPS_A_TRIP, last)
    return int(route.settled + below(max(last - route.settled, 0) + 1, board.rng))


@compiled
def partner(mine: Mine, board: Board, truck: int, trip: int) -> tuple[int, int]:
    """A truck and a trip. Mostly it is of the same type, and sets out from the same place."""
    route, origin = board.routes[truck], origin_of(mine, board, truck, trip)
    if trip < route.length and not below(4, board.rng):
        origin = _dump_near(mine, board, signed(board.orders[truck, trip].lane))
    may_differ = not below(3, board.rng)
    other = other_trip = 0
    for _ in range(3 * len(mine.dumps)):
        other = below(trucks_on(board), board.rng)
        if may_differ or board.routes[other].type == route.type:
            other_trip = some_trip(board, other, below(2, board.rng) > 0)
            if origin_of(mine, board, other, other_trip) == origin:
                return other, other_trip
    return other, some_trip(board, other, True)


@compiled
def _dump_near(mine: Mine, board: Board, lane: int) -> int:
    """The nearest to the lane's face, of a third of the dumps."""
    legs = mine.returns[mine.lanes[lane].type, :, mine.lanes[lane].face]
    nearest = below(len(mine.dumps), board.rng)
    for _ in range(len(mine.dumps) // 3):
        dump = below(len(mine.dumps), board.rng)
        nearest = dump if legs[dump].minutes < legs[nearest].minutes else nearest
    return nearest


@compiled
def trip_from(mine: Mine, board: Board, truck: int, origin: int) -> int:
    """Some trip, and one that sets out from that origin if the tries find one."""
    trip = 0
    for _ in range(TRIES_FOR_A_MATCH):
        trip = some_trip(board, truck, below(2, board.rng) > 0)
        if origin_of(mine, board, truck, trip) == origin:
            break
    return trip


@compiled
def some_lane(mine: Mine, tariff: Tariff, board: Board, truck_type: int) -> int:
    """Mostly one whose shovel group and dump some trip joins already."""
    truck = below(trucks_on(board), board.rng)
    if board.routes[truck].length and below(4, board.rng):
        used = mine.lanes[board.orders[truck, below(board.routes[truck].length, board.rng)].lane]
        if mine.lane_of[truck_type, used.group, used.dump] != NONE:
            return int(mine.lane_of[truck_type, used.group, used.dump])
    first, end = tariff.first_lane[truck_type], tariff.first_lane[truck_type + 1]
    return int(tariff.lanes_by_type[first + below(end - first, board.rng)])


@compiled
def group_near(mine: Mine, tariff: Tariff, board: Board, row: int, trip: int) -> int:
    """Of a quarter of the shovel groups, the cheapest other that has the stock for that trip."""
    old, origin = mine.lanes[board.orders[row, trip].lane], origin_of(mine, board, row, trip)
    nearest, least = signed(old.group), inf
    for _ in range(len(mine.shovel_groups) // 4 + 1):
        group = below(len(mine.shovel_groups), board.rng)
        lane = mine.lane_of[old.type, group, old.dump]
        if lane != NONE and group != old.group and tariff.rounds[origin, lane].value < least:
            stock = mine.lanes[lane].stock
            if stock == old.stock or board.taken_t[stock] + old.payload_t <= mine.stock_t[stock]:
                nearest, least = group, tariff.rounds[origin, lane].value
    return nearest
