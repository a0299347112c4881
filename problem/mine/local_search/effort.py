"""Work is counted, never timed, so that runs repeat. The rates are nominal microseconds."""

from math import ceil

import numpy as np

from problem.mine.evaluation.tables import Mine

_MOVES_A_TRIP = (300, 4000)
_ATTEMPTS_LEFT = 25  # an attempt takes at most about one part in this of what is left


class Effort:
    """What one call has done, in evaluations' worth."""

    def __init__(self, mine: Mine) -> None:
        self._lanes, self._stations = len(mine.lanes), len(mine.stations)
        self._evaluation_us = 40 + 0.12 * _usual_trips(mine) + 0.3 * self._lanes
        self._us = 1500 + 2.0 * self._lanes  # to set a call up

    @property
    def spent(self) -> int:
        return ceil(self._us / self._evaluation_us)

    def add_solves(self, solves: float) -> None:
        self._us += solves * (25_000 + 500 * self._lanes)

    def add_step(self, trucks: int, moves: int, replays: int) -> None:
        self._us += (
            150 + moves * (0.6 + 0.002 * (trucks + self._stations)) + replays * (2 + 0.1 * trucks)
        )

    def moves_for(self, trips: int, trucks: int, effort_left: int, has_plans: bool) -> float:
        """Those of a new attempt's pass through the shift."""
        affordable = effort_left * self._evaluation_us / (0.9 + 0.012 * trucks) / _ATTEMPTS_LEFT
        least, most = _MOVES_A_TRIP
        return float(trips * np.clip(affordable / trips, least, most if has_plans else least))


def _usual_trips(mine: Mine) -> float:
    """What the dumps need or, where they ask for little, a quarter of what trucks could haul."""
    lanes = mine.lanes
    round_min = (lanes["load_min"] + 2 * lanes["haul"]["minutes"] + lanes["unload_min"]).mean()
    possible = mine.truck_types["available"].sum() * mine.shift_min / round_min
    return float(max(mine.dumps["min_t"].sum() / lanes["payload_t"].mean(), possible / 4))
