"""Work is counted, never timed, so that runs repeat. The rates are nominal microseconds."""

from math import ceil

from problem.mine.evaluation.tables import Mine

# Moves a trip: an island's early attempts are quick, and its later ones ever deeper.
_FIRST_MOVES, _MORE_MOVES, _MOST_MOVES = 300, 40, 10_000
_TIMED_SLOWNESS = 2  # of evaluations and moves, under timed rules
_LEAST_TIMED_MOVES = 20_000  # in all: times take many to get right, however few the trips
_USUAL_LANES = 150
_BEST_PLANS_DEPTH = 2.5  # times as many, as only a deeper search is likely to better one
_RETRY_DEPTH = 1.3
_USUAL_ROOM, _MOST_ROOM = 0.018, 0.07  # gaps to the bound, between which depth grows with the gap


class Effort:
    """What one call has done, in evaluations' worth."""

    def __init__(self, mine: Mine) -> None:
        self._lanes, self._stations = len(mine.lanes), len(mine.stations)
        self._slowness = _TIMED_SLOWNESS if mine.has_timed_rules else 1
        self._evaluation_us = self._slowness * (40 + 0.12 * _usual_trips(mine) + 0.3 * self._lanes)
        self._breadth = breadth(mine)
        self._us = 1500 + 2.0 * self._lanes  # to set a call up

    @property
    def spent(self) -> int:
        return ceil(self._us / self._evaluation_us)

    @property
    def dearness(self) -> float:
        """Of an attempt, against one at a small mine with no timed rules."""
        return self._slowness * self._breadth**2

    def add(self, microseconds: float) -> None:
        self._us += microseconds

    def add_step(self, trucks: int, moves: int, replays: int) -> None:
        self._us += self._slowness * (
            150 + moves * (0.6 + 0.002 * (trucks + self._stations)) + replays * (2 + 0.1 * trucks)
        )

    def moves_for(
        self, trips: int, trucks: int, begun: int, is_best_plan: bool, room: float, effort_left: int
    ) -> float:
        """Those of a new attempt's pass through the shift, which should end before the run does."""
        depth = max(_BEST_PLANS_DEPTH if is_best_plan else 1, self._breadth**2)
        depth *= min(max(room, _USUAL_ROOM), _MOST_ROOM) / _USUAL_ROOM
        wanted = min(depth * (_FIRST_MOVES + _MORE_MOVES * begun), _MOST_MOVES)
        affordable = self._affordable(trucks, effort_left) / trips / 2
        least = _LEAST_TIMED_MOVES if self._slowness > 1 else 0
        return max(trips * max(min(wanted, affordable), _FIRST_MOVES * self._breadth), least)

    def moves_for_retry(self, moves: float, trucks: int, effort_left: int) -> float:
        """More than the last pass had, unless that would leave no time for another retry."""
        return min(_RETRY_DEPTH * moves, max(self._affordable(trucks, effort_left) / 4, moves / 2))

    def _affordable(self, trucks: int, effort_left: int) -> float:
        return effort_left * self._evaluation_us / (0.9 + 0.012 * trucks) / self._slowness


def breadth(mine: Mine) -> float:
    """From 1 to 2. With more lanes to choose from, a trip takes more moves to settle."""
    return float(min(max(len(mine.lanes) / _USUAL_LANES, 1) ** 0.25, 2))


def _usual_trips(mine: Mine) -> float:
    """What the dumps need or, where they ask for little, a quarter of what trucks could haul."""
    lanes = mine.lanes
    round_min = (lanes["load_min"] + 2 * lanes["haul"]["minutes"] + lanes["unload_min"]).mean()
    possible = mine.truck_types["available"].sum() * mine.shift_min / round_min
    return float(max(mine.dumps["min_t"].sum() / lanes["payload_t"].mean(), possible / 4))
