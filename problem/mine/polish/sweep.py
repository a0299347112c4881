"""One pass through the shift: anneal a window, settle its first trips, and move it on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from problem.mine.engine.agenda import NEVER
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import Table
from problem.mine.polish.annealing import anneal
from problem.mine.polish.board import PLAN, STOPS_A_TRIP, WINDOW_START, Board, new_board
from problem.mine.polish.tariff import Tariff
from problem.mine.polish.timetable import Rota, logged_trips, rota_on
from problem.mine.polish.windows import Window, window_until

# In mean round trips. The last window runs to the end of the shift.
WINDOW, STRIDE, LAST_WINDOW = 2.3, 0.4, 3.0
# Against a window's effort: that on the routes before any is played, and that on the last window.
OPENING_EFFORT, CLOSING_EFFORT = 3, 15
HOT, COLD = 0.6, 0.1
_CLOSING_STEPS, _PRICE_STEP, _HIGHEST_PRICE = 40, 1.3, 50.0


class Outcome(NamedTuple):
    rota: Rota
    value: float
    overrun_min: float  # past the end of the shift, over all trucks
    missed_t: float
    trips: Table  # as the simulator logs them

    @property
    def is_sound(self) -> bool:
        return not (self.missed_t or self.overrun_min)

    def standing(self, overrun_price: float) -> tuple[float, float]:
        return self.missed_t, self.value + overrun_price * self.overrun_min


def sweep(mine: Mine, tariff: Tariff, rota: Rota, moves: float, rng: Generator) -> Outcome:
    board = new_board(mine, rota.kinds, rota.routes, rng)
    trip_min = rota.trip_min(mine.shift_min)
    starts = np.arange(0, mine.shift_min - LAST_WINDOW * trip_min, STRIDE * trip_min)
    each = moves / (OPENING_EFFORT + len(starts) + CLOSING_EFFORT)

    def until(end: float) -> Window:
        return window_until(mine, tariff, rota, end)

    anneal(mine, tariff, board, until(0), int(OPENING_EFFORT * each), HOT, COLD)
    for start in starts:
        anneal(mine, tariff, board, until(start + WINDOW * trip_min), int(each), HOT, COLD)
        _settle(mine, tariff, board, until(start + STRIDE * trip_min))
    outcomes = _close(mine, tariff, board, until(NEVER), CLOSING_EFFORT * each)
    return min(outcomes, key=lambda own: (own.missed_t, own.overrun_min, own.value))


def _settle(mine: Mine, tariff: Tariff, board: Board, window: Window) -> None:
    """Makes the end of that window the start of the next."""
    anneal(mine, tariff, board, window, 0, COLD, COLD)
    for playings in (board.places, board.free_at, board.served_min, board.waiting):
        playings[WINDOW_START] = playings[PLAN]
    routes = board.routes[:-2]
    routes["settled"] = np.minimum(board.places[PLAN]["stop"] // STOPS_A_TRIP + 1, routes["length"])


def _close(
    mine: Mine, tariff: Tariff, board: Board, window: Window, moves: float
) -> Iterator[Outcome]:
    """Anneals the last trips in steps. Overruns grow dearer for as long as there are any."""
    each, least_price = int(moves / _CLOSING_STEPS), window.overrun_price
    for temperature in np.geomspace(HOT, COLD, _CLOSING_STEPS):
        missed_t = anneal(mine, tariff, board, window, each, temperature, temperature)
        overrun_min = float(board.overrun_min[PLAN].clip(0).sum())
        routes = board.routes[:-2]
        value = board.standings["value"][routes["truck"], routes["length"]].sum()
        value += board.waiting[PLAN]["value"]
        yield Outcome(rota_on(board), value, overrun_min, missed_t, logged_trips(mine, board))
        price = window.overrun_price * (_PRICE_STEP if overrun_min else 1 / _PRICE_STEP)
        window = window._replace(overrun_price=min(max(price, least_price), _HIGHEST_PRICE))
