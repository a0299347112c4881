"""Simulated annealing within one window of the shift.

Most moves are poor, so each is judged in steps of rising cost: by its changed trips alone, by the
limits, and only then by playing the window.
"""

from functools import partial
from math import inf, log

from problem.compiled import compiled, entry_point
from problem.mine import construction, evaluation
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import PLAN, TRIAL, Board, trucks_on
from problem.mine.local_search.itinerary import add_up_onward, build
from problem.mine.local_search.moves import propose
from problem.mine.local_search.outlook import outlook
from problem.mine.local_search.playback import copy_playing, play
from problem.mine.local_search.replay import replay
from problem.mine.local_search.screening import least_added
from problem.mine.local_search.tally import count, count_ending, missed_t
from problem.mine.local_search.tariff import Tariff
from problem.mine.local_search.trial import admit, keep, reaches_into_window, withdraw
from problem.mine.local_search.windows import Window
from problem.rng import uniform

_MISS_PRICE = 50.0  # a tonne; no move may add to a miss, and this makes mending one pay


@partial(entry_point, borrows_from=[construction, evaluation], releases_gil=True)
def anneal(
    tables: Mine, prices: Tariff, scratch: Board, view: Window, moves: int, hot: float, cold: float
) -> float:
    """Tries that many moves. Leaves the plan played to the window's end, and returns its miss."""
    mine, tariff = by_reference(tables), by_reference(prices)
    board, window = by_reference(scratch), by_reference(view)
    missed = _take_stock(mine, tariff, board)
    value, temperature, is_played = inf, hot, False
    cooling = (cold / hot) ** (1 / max(moves, 1))
    # The first turn and the last only weigh the plan as it is. In the loop, that compiles once.
    for move in range(-1, moves + 1):
        if not is_played or move == moves:
            play(mine, tariff, board, window.end)
            is_played = True
        temperature *= cooling
        drafts, allowed, new_missed = 0, inf, missed
        if 0 <= move < moves:
            drafts = propose(mine, tariff, board, window.beyond_min == 0)
            if not drafts:
                continue
            allowed = -temperature * log(1 - uniform(board.rng))
            if least_added(mine, tariff, board, window, drafts) > allowed + _MISS_PRICE * missed:
                continue
            new_missed = admit(mine, tariff, board, drafts, missed)
            if new_missed == inf:
                continue
        is_retimed = reaches_into_window(board, drafts)
        if is_retimed:
            replay(mine, tariff, board, drafts)
        else:
            copy_playing(board, PLAN, TRIAL)
        new_value = outlook(mine, tariff, board, TRIAL, window) + _MISS_PRICE * new_missed
        if new_value <= value + allowed:
            keep(board, drafts)
            value, missed, is_played = new_value, new_missed, not is_retimed
        else:
            withdraw(mine, board, drafts)
    return missed


@compiled
def _take_stock(mine: Mine, tariff: Tariff, board: Board) -> float:
    """Builds the routes, once. One that cannot be driven loses trips until it can."""
    for truck in range(trucks_on(board)):
        route = board.routes[truck]
        if not route.is_sound:
            while not build(mine, tariff, board, truck):
                route.length -= 1
            count(mine, board, truck, 0, route.length, 1)
            count_ending(mine, board, truck, 1)
            route.is_sound = True
        add_up_onward(board, truck)  # trips that were settled may have been reopened
    return missed_t(mine, board)
