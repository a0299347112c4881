"""Writes a truck's new route into a draft row, from pieces of the routes that there are."""

from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import Board, trucks_on
from problem.mine.records import NONE, signed

TO_END = 2**30  # as the end of a run of trips: all that the truck has


@compiled
def copy_of(mine: Mine, board: Board, number: int, truck: int) -> int:
    draft = begin(board, number, truck)
    append(mine, board, draft, truck, board.routes[truck].settled, TO_END)
    return draft


@compiled
def trade(mine: Mine, board: Board, one: tuple[int, int, int], two: tuple[int, int, int]) -> int:
    """Each is a truck, and the first and the end of the trips that it gives the other."""
    for number in range(2):
        (truck, first, end), given = (two, one) if number else (one, two)
        draft = begin(board, number, truck)
        for source, start, stop in (
            (truck, board.routes[truck].settled, first),
            given,
            (truck, end, TO_END),
        ):
            append(mine, board, draft, source, start, stop)
    return 2


@compiled
def begin(board: Board, number: int, truck: int) -> int:
    """Starts the first or the second draft from the truck's settled trips. Returns its row."""
    draft = trucks_on(board) + number
    board.routes[draft] = board.routes[truck]
    board.routes[draft].moves_a_stop = False
    board.routes[draft].length = settled = board.routes[truck].settled
    board.orders[draft, max(settled - 1, 0)] = board.orders[truck, max(settled - 1, 0)]
    return draft


@compiled
def append(mine: Mine, board: Board, draft: int, truck: int, first: int, end: int) -> None:
    """Adds those of a truck's trips, in the draft's own type."""
    truck_type = board.routes[draft].type
    is_alike = truck_type == board.routes[truck].type
    for trip in range(first, min(end, board.routes[truck].length)):
        lane = signed(board.orders[truck, trip].lane)
        if not is_alike:
            lane = mine.lane_of[truck_type, mine.lanes[lane].group, mine.lanes[lane].dump]
        add_trip(board, draft, truck, trip, lane)


@compiled
def add_trip(board: Board, draft: int, truck: int, trip: int, lane: int) -> None:
    """Adds a trip on that lane, with the stops that the truck's trip asks for."""
    route = board.routes[draft]
    if lane == NONE or route.length == board.orders.shape[1] - 1:
        route.is_sound = False
    else:
        board.orders[draft, route.length] = board.orders[truck, trip]
        board.orders[draft, route.length].lane = lane
        route.length += 1
