"""Puts a move's drafts in place of their trucks' routes, and keeps or withdraws them."""

from math import inf

from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import PLAN, STOPS_A_TRIP, TRIAL, Board, trucks_on
from problem.mine.local_search.itinerary import build
from problem.mine.local_search.tally import count, count_ending, missed_t
from problem.mine.local_search.tariff import Tariff
from problem.mine.records import signed

_DRIFT_T = 1e-9  # of sums that are added to and taken from


@compiled
def admit(mine: Mine, tariff: Tariff, board: Board, drafts: int, missed: float) -> float:
    """Returns the new miss, or infinity if the drafts would add to it or cannot be driven."""
    _recount(mine, board, drafts, 1)
    new_missed = missed_t(mine, board)
    is_admitted = new_missed <= missed + _DRIFT_T and new_missed < inf
    for draft in range(trucks_on(board), trucks_on(board) + drafts):
        route = board.routes[draft]
        if is_admitted:
            _copy_trips(board, signed(route.truck), draft, route.settled)
            is_admitted = build(mine, tariff, board, draft)
            board.routes[route.truck].row = draft
    if not is_admitted:
        withdraw(mine, board, drafts)
    return new_missed if is_admitted else inf


@compiled
def _recount(mine: Mine, board: Board, drafts: int, times: int) -> None:
    """Puts the drafts' changed trips in the tally, in place of the old. With -1, undoes that."""
    for draft in range(trucks_on(board), trucks_on(board) + drafts):
        route = board.routes[draft]
        for row, sign in ((draft, times), (signed(route.truck), -times)):
            end = board.routes[row].length - route.same_after
            count(mine, board, row, route.same_before, end, sign)
            count_ending(mine, board, row, sign)


@compiled
def reaches_into_window(board: Board, drafts: int) -> bool:
    """Whether a draft differs in a stop that the plan reaches within the window, or the next."""
    for draft in range(trucks_on(board), trucks_on(board) + drafts):
        route = board.routes[draft]
        reached = board.places[PLAN, route.truck].stop
        if reached >= STOPS_A_TRIP * min(route.length, board.routes[route.truck].length):
            return True
        for stop in range(STOPS_A_TRIP * route.settled, reached + 1):
            new, old = board.stops[draft, stop], board.stops[route.truck, stop]
            is_retimed = new.travel_min != old.travel_min or new.service_min != old.service_min
            if is_retimed or new.station != old.station:
                return True
    return False


@compiled
def keep(board: Board, drafts: int) -> None:
    for draft in range(trucks_on(board), trucks_on(board) + drafts):
        route = board.routes[draft]
        _copy_trips(board, draft, signed(route.truck), route.length)
        board.routes[route.truck] = route
    for truck in range(board.overrun_min.shape[1]):
        board.overrun_min[PLAN, truck] = board.overrun_min[TRIAL, truck]
    for truck_type in range(board.fleets.shape[1]):
        board.fleets[PLAN, truck_type] = board.fleets[TRIAL, truck_type]


@compiled
def withdraw(mine: Mine, board: Board, drafts: int) -> None:
    _recount(mine, board, drafts, -1)
    for draft in range(trucks_on(board), trucks_on(board) + drafts):
        board.routes[board.routes[draft].truck].row = board.routes[draft].truck


@compiled
def _copy_trips(board: Board, source: int, target: int, end: int) -> None:
    """From the last that is settled, whose stops may not all have been served, up to `end`."""
    first = max(board.routes[source].settled - 1, 0)
    for trip in range(first, end):
        board.orders[target, trip] = board.orders[source, trip]
    for trip in range(first, end + 1):
        board.standings[target, trip] = board.standings[source, trip]
    for stop in range(STOPS_A_TRIP * first, STOPS_A_TRIP * end + 1):
        board.stops[target, stop] = board.stops[source, stop]
