"""A quick look at a move, from its changed trips alone. It turns most moves away."""

from math import inf

from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import PLAN, Board, trucks_on
from problem.mine.local_search.itinerary import origin_of
from problem.mine.local_search.outlook import fleet_penalty, truck_penalty
from problem.mine.local_search.tariff import Tariff
from problem.mine.local_search.windows import Window
from problem.mine.records import signed

# The most that a move is likely to save in queues and charging.
_SAVED_BY_REORDERING_MIN, _SAVED_BY_NEW_FLOWS_MIN = 4.0, 15.0


@compiled
def least_added(mine: Mine, tariff: Tariff, board: Board, window: Window, drafts: int) -> float:
    """The least that the drafts are likely to add to the outlook."""
    added = penalty = fleet_min = 0.0
    is_change = False
    lane_sum = 0  # of squares, which as a rule cancel only if trips merely change places
    first_draft = trucks_on(board)
    for draft in range(first_draft, first_draft + drafts):
        route = board.routes[draft]
        if not route.is_sound:
            return inf
        is_change |= _find_change(board, draft)
        minutes = 0.0
        for row, sign in ((draft, 1), (signed(route.truck), -1)):
            # The trip after the change sets out from somewhere else.
            end = board.routes[row].length - max(route.same_after - 1, 0)
            origin = origin_of(mine, board, row, route.same_before)
            for trip in range(route.same_before, end):
                lane = board.orders[row, trip].lane
                added += sign * tariff.rounds[origin, lane].value
                minutes += sign * tariff.rounds[origin, lane].minutes
                lane_sum += sign * signed(lane) ** 2
                origin = signed(mine.lanes[lane].dump)
        if minutes == inf:
            return inf
        overrun_min, fleet = board.overrun_min[PLAN, route.truck], board.fleets[PLAN, route.type]
        penalty += truck_penalty(overrun_min + minutes, window) - truck_penalty(overrun_min, window)
        before = fleet.overrun_min + fleet_min * (route.type == board.routes[first_draft].type)
        penalty += fleet_penalty(before + minutes, fleet.trucks, window)
        penalty -= fleet_penalty(before, fleet.trucks, window)
        fleet_min = minutes
    if not is_change:
        return inf
    saved_min = _SAVED_BY_NEW_FLOWS_MIN if lane_sum else _SAVED_BY_REORDERING_MIN
    return added + window.overrun_price * (penalty - saved_min)


@compiled
def _find_change(board: Board, draft: int) -> bool:
    """Notes how many trips at either end keep their lanes. False if nothing has changed."""
    route = board.routes[draft]
    new, old = board.orders[draft], board.orders[route.truck]
    length = board.routes[route.truck].length
    shorter, before, after = min(route.length, length), route.settled, 0
    while before < shorter and new[before].lane == old[before].lane:
        before += 1
    while (
        before + after < shorter
        and new[route.length - 1 - after].lane == old[length - 1 - after].lane
    ):
        after += 1
    route.same_before, route.same_after = before, after
    return bool(route.moves_a_stop or before < max(route.length, length))
