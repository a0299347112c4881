"""One pass through the shift: anneal a window, settle its first trips, and move it on."""

from collections.abc import Iterator
from concurrent.futures import CancelledError
from threading import Event
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats
from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.annealing import anneal
from problem.mine.local_search.board import (
    PLAN,
    STOPS_A_TRIP,
    WINDOW_START,
    new_board,
    playings,
    truck_routes,
)
from problem.mine.local_search.outlook import ROUNDING_MIN
from problem.mine.local_search.tariff import Tariff
from problem.mine.local_search.timetable import Rota, logged_trips, rota_on
from problem.mine.local_search.windows import Window, window_until
from problem.mine.records import Table

# In mean round trips. The last window runs to the end of the shift.
WINDOW, STRIDE, LAST_WINDOW = 2.2, 0.4, 2.7
# Against a window's effort: that on the routes before any is played, and that on the last window.
OPENING_EFFORT, CLOSING_EFFORT = 3, 15
HOT, COLD = 0.5, 0.08
_CLOSING_STEPS, _PRICE_STEP, _HIGHEST_PRICE = 40, 1.3, 30.0
# The least temperature, in minutes of overrun. Without it a high price would freeze the search.
_OVERRUN_HEAT = 0.05
# A pass that narrowly overruns goes back this many windows, and tries again at the next price.
_WINDOWS_RETRIED, _OVERRUN_PRICES = 8, (1.0, 2.0, 6.0)
_NARROW_MIN = 0.5  # a truck


class Outcome(NamedTuple):
    rota: Rota
    missed_t: float
    overrun_min: float  # past the end of the shift, over all trucks
    value: float
    trips: Table  # as the simulator logs them

    @property
    def is_sound(self) -> bool:
        return not (self.missed_t or self.overrun_min)

    def standing(self, overrun_price: float) -> tuple[float, float]:
        return self.missed_t, self.value + overrun_price * self.overrun_min


def _faults_first(outcome: Outcome) -> tuple[float, float, float]:
    return outcome.missed_t, outcome.overrun_min, outcome.value


class Sweep:
    """Once `halt` is set it raises CancelledError, since no signal reaches a thread."""

    def __init__(self, mine: Mine, tariff: Tariff, rota: Rota, rng: Generator, halt: Event) -> None:
        self._mine, self._tariff, self._rota, self._halt = mine, tariff, rota, halt
        self._board = new_board(mine, rota.truck_types, rota.routes, rng)
        self._trip_min = rota.trip_min(mine.shift_min)

    def prepare(self) -> None:
        self._anneal(self._until(0), moves=0)

    def run(self, moves: float, retries: bool) -> Outcome:
        last_start = self._mine.shift_min - LAST_WINDOW * self._trip_min
        starts = np.arange(0, last_start, STRIDE * self._trip_min)
        each = moves / (OPENING_EFFORT + len(starts) + CLOSING_EFFORT)
        self._anneal(self._until(0), OPENING_EFFORT * each)
        self._advance(starts[:-_WINDOWS_RETRIED], each, _OVERRUN_PRICES[0])

        progress = [*playings(self._board), self._board.routes["settled"]]
        bookmark = [array.copy() for array in progress]
        outcomes = []
        for price in _OVERRUN_PRICES if retries else _OVERRUN_PRICES[:1]:
            for array, saved in zip(progress, bookmark, strict=True):
                array[...] = saved
            self._advance(starts[-_WINDOWS_RETRIED:], each, price)
            outcomes.append(min(self._close(CLOSING_EFFORT * each), key=_faults_first))
            if not 0 < outcomes[-1].overrun_min < _NARROW_MIN * len(self._rota.routes):
                break
        return min(outcomes, key=_faults_first)

    def _advance(self, starts: Floats, moves: float, overrun_price: float) -> None:
        for start in starts:
            window = self._until(start + WINDOW * self._trip_min)
            self._anneal(window._replace(overrun_price=overrun_price), moves)
            self._settle(start + STRIDE * self._trip_min)

    def _settle(self, end: float) -> None:
        """Makes that the start of the next window."""
        self._anneal(self._until(end), moves=0)
        board = self._board
        for array in playings(board):
            array[WINDOW_START] = array[PLAN]
        routes, begun = truck_routes(board), board.places[PLAN]["stop"] // STOPS_A_TRIP + 1
        routes["settled"] = np.minimum(begun, routes["length"])

    def _close(self, moves: float) -> Iterator[Outcome]:
        """Anneals the last trips in steps. Overruns grow dearer for as long as there are any."""
        board, window = self._board, self._until(NEVER)
        least_price = window.overrun_price
        for planned in np.geomspace(HOT, COLD, _CLOSING_STEPS):
            temperature = max(planned, _OVERRUN_HEAT * window.overrun_price)
            missed_t = self._anneal(window, moves / _CLOSING_STEPS, temperature, temperature)
            overrun_min = float(
                board.overrun_min[PLAN].sum(where=board.overrun_min[PLAN] > ROUNDING_MIN)
            )
            routes = truck_routes(board)
            value = board.standings["value"][routes["truck"], routes["length"]].sum()
            value += board.waiting[PLAN]["value"]
            trips = logged_trips(self._mine, board)
            yield Outcome(rota_on(board), missed_t, overrun_min, value, trips)
            price = window.overrun_price * (_PRICE_STEP if overrun_min else 1 / _PRICE_STEP)
            window = window._replace(overrun_price=min(max(price, least_price), _HIGHEST_PRICE))

    def _until(self, end: float) -> Window:
        return window_until(self._mine, self._tariff, self._rota, end)

    def _anneal(self, window: Window, moves: float, hot: float = HOT, cold: float = COLD) -> float:
        if self._halt.is_set():
            raise CancelledError
        return anneal(self._mine, self._tariff, self._board, window, int(moves), hot, cold)
