"""One attempt at a better plan. It can pause after any step, and go on in another process."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np

from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.limits import Limits
from problem.mine.evaluation.logs import log_of
from problem.mine.evaluation.opening import Opening
from problem.mine.evaluation.routes import ROUTE, ROUTE_TRIP, Routes
from problem.mine.evaluation.tables import ROUNDING_MIN, Log, Mine
from problem.mine.evaluation.timetable import Timetable, new_timetable
from problem.mine.local_search.annealing.annealer import anneal
from problem.mine.local_search.annealing.state import (
    FIRST_LIMIT,
    OBJECTIVE,
    PLAN,
    VERSIONS,
    WINDOW_START,
    Costs,
    Search,
    Window,
    new_state,
)
from problem.mine.local_search.effort import Effort
from problem.mine.local_search.goals import QUEUED_KPIS, Goal
from problem.mine.local_search.rolling_horizon import (
    CLOSING_STEPS,
    ROUTING_STEPS,
    Step,
    steps_from,
    window_of,
)
from problem.mine.local_search.rooms import rooms_for, rooms_in, tariffs_foreseen
from problem.mine.local_search.setbacks import Setbacks
from problem.rng import FastRng

_FIRST_LIMIT_PRICE, _PRICE_RISE, _PRICE_FALL = 3.0, 1.25, 1.1
# The least and most that a limit can cost, and then an overrun.
_FIRM_PRICES, _LIMIT_PRICES, _YIELDING_PRICES = (0.5, 300.0), (0.5, 20.0), (0.5, 5.0)
_QUEUED_PRICES, _OVERRUN_PRICES = (0.5, 1.5), (1.0, 30.0)
_EARLY_PRICES, _LATE_MIN = (1.0, 3.0), 1.0  # of an overrun that is only foreseen
_LOST_MIN = 8.0  # the overrun that an attempt which is given up for its misses is taken to have had
_OVERRUN_HEAT = 0.05  # the least temperature, in minutes of overrun, or a high price would freeze


@dataclass
class Attempt:
    """start: the name of where its routes came from.

    typical: the figures that its goal is scaled by.
    moves: those of a pass through the whole shift.
    queues: what it expects beyond the window, against the usual estimate.
    from_min, step: where in the shift its pass began, and how many steps that has made.
    rolls: whether the pass has a rolling window, or one that takes in all the rest.
    is_best_plan: whether it began from one of the island's best plans as it stood.
    """

    start: str
    routes: Routes
    typical: dict[str, float]
    moves: float
    queues: float = 1.0
    from_min: float = 0.0
    rolls: bool = True
    is_best_plan: bool = False
    step: int = 0
    retries: int = 0
    overrun_price: float = 1.0
    setbacks: Setbacks = field(default_factory=Setbacks)
    limit_prices: list[float] = field(default_factory=list)

    @property
    def trip_min(self) -> float:
        return self.typical["trip_min"]

    @property
    def is_on_trial(self) -> bool:
        """Whether it is given up if its routes look poor after routing."""
        return self.rolls and not (self.is_best_plan or self.retries)

    def to_record(self) -> dict[str, Any]:
        routes = [table.tobytes() for table in self.routes]
        return vars(self) | {"routes": routes, "setbacks": vars(self.setbacks)}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        trucks, trips = map(np.frombuffer, map(bytearray, record["routes"]), (ROUTE, ROUTE_TRIP))
        record["routes"] = Routes(trucks, trips.reshape(len(trucks), -1))
        record["limit_prices"] = list(record["limit_prices"])
        record["setbacks"] = Setbacks(**record["setbacks"])
        return cls(**record)


class Outlook(NamedTuple):
    """How the routes looked after the last step."""

    value: float  # of the goal, without penalties
    overrun_min: float  # a truck: of the latest fleet's mean while routing, and at the end of all
    is_lost: bool = False  # to a missed hour or break that it cannot mend


class Annealer:
    """Takes an attempt's steps, in place."""

    def __init__(
        self,
        mine: Mine,
        limits: Limits,
        costs: Costs,
        goal: Goal,
        attempt: Attempt,
        rng: FastRng,
        effort: Effort,
        opening: Opening | None = None,
    ) -> None:
        mine = mine._replace(grid_kw=goal.grid_kw(mine), tariffs=tariffs_foreseen(mine))
        self._rooms = rooms_for(mine, attempt.routes)
        self._mine, self._attempt, self._effort = mine, attempt, effort
        self._opening = opening
        self._steps = steps_from(
            mine, len(attempt.routes.trucks), attempt.from_min, attempt.trip_min, attempt.rolls
        )
        # A final charge may run on past the makespan, which its account then keeps alone.
        firm = [] if mine.truck_types["end_kwh"].any() else goal.limits
        makespans = [own.value for own in firm if own.kpi == "makespan_min" and own.is_most]
        self._deadline_min: float = min([mine.shift_min, *makespans])
        timetable = self._timetable(attempt.routes)
        window = self._window(self._steps[0])
        state = new_state(mine, timetable, window, len(costs.accounts), rng)
        self._search = Search(mine, costs, window, timetable, limits, state)
        self._goal = goal
        attempt.limit_prices = attempt.limit_prices or [
            min(_FIRST_LIMIT_PRICE, most) for _, most in self._price_ranges()
        ]

    @property
    def next_step(self) -> Step | None:
        return self._steps[self._attempt.step] if self._attempt.step < len(self._steps) else None

    def keep_start(self) -> None:
        """Plans the routes' charging, and notes them if they can be driven as they are."""
        self._anneal(self._window(self._steps[-1])._replace(start_min=0.0), 0)

    def take(self, step: Step) -> Outlook:
        """Then overruns and broken limits grow dearer if there are any, and else cheaper."""
        attempt, search = self._attempt, self._search
        search.costs.accounts["price"][FIRST_LIMIT:] = attempt.limit_prices
        if attempt.setbacks.stuck_at < NEVER:
            step = step._replace(end_min=max(step.end_min, attempt.setbacks.stuck_at))
        moves, least = int(step.share * attempt.moves), _OVERRUN_HEAT * attempt.overrun_price
        hot = max(step.hot, least, attempt.setbacks.heat)
        self._anneal(self._window(step), moves, hot, max(step.cold, least))
        attempt.step += 1

        amounts, fleets = search.state.amounts[PLAN], search.state.fleets[PLAN]
        excesses = amounts[FIRST_LIMIT:] > 0
        attempt.limit_prices = list(
            map(_adapted, attempt.limit_prices, excesses, self._price_ranges())
        )
        if step.is_closing:
            late_min = search.state.end_min[PLAN] - self._deadline_min
            overrun_min = late_min.sum(where=late_min > ROUNDING_MIN) / len(late_min)
            attempt.overrun_price = _adapted(attempt.overrun_price, overrun_min, _OVERRUN_PRICES)
        else:
            means = fleets["end_min"] / np.maximum(fleets["trucks"], 1)
            overrun_min = means.max() - self._deadline_min
            if not attempt.retries:
                is_late = overrun_min > _LATE_MIN
                attempt.overrun_price = _adapted(attempt.overrun_price, is_late, _EARLY_PRICES)
        if not self._mends_misses(step):
            return Outlook(float(amounts[OBJECTIVE]), max(float(overrun_min), _LOST_MIN), True)
        return Outlook(float(amounts[OBJECTIVE]), float(overrun_min))

    def _mends_misses(self, step: Step) -> bool:
        """False if there are any that it has given up on."""
        attempt, seen = self._attempt, self._search.state.misses["seen"]
        attempt.setbacks.adapt_price(seen[PLAN] > 0)
        if not seen[PLAN] or (step.is_closing and self.next_step):
            return not seen[WINDOW_START]
        if (back := attempt.setbacks.steps_back(step.end_min)) is None:
            return False
        # The closing steps share one window.
        taken = min(attempt.step, len(self._steps) - CLOSING_STEPS + 1)
        attempt.step = max(taken - back, ROUTING_STEPS * attempt.rolls)
        self._search = self._search._replace(timetable=self._timetable(attempt.routes))
        return True

    def best_log(self) -> Log | None:
        """The trips of the best plan met that can be driven, if there is one."""
        state = self._search.state
        is_met = state.summary["best"][0] < np.inf
        return self.log_of(Routes(state.best_trucks, state.best_trips)) if is_met else None

    def log_of(self, routes: Routes) -> Log:
        """Of routes whose charging is planned. It is `anneal` that drives them, to compile less."""
        timetable = self._timetable(routes)
        window = self._window(self._steps[-1])._replace(start_min=self._steps[-1].end_min)
        anneal(self._search._replace(timetable=timetable, window=window), 0, 1.0, 1.0)
        if self._opening:
            timetable = self._opening.with_past_visits(timetable)
        return log_of(self._mine, timetable, names_trucks=self._opening is not None)

    def _timetable(self, routes: Routes) -> Timetable:
        timetable = new_timetable(self._mine, routes, len(VERSIONS))
        if self._opening:
            self._opening.put_into(timetable, WINDOW_START)
        return timetable

    def _price_ranges(self) -> Iterator[tuple[float, float]]:
        """A plan just beyond its direction's limit is better than none, so a retry may yield."""
        for place, limit in enumerate(self._goal.limits):
            if limit.kpi in QUEUED_KPIS:
                yield _QUEUED_PRICES
            elif place < self._goal.firm_limits:
                yield _FIRM_PRICES
            else:
                yield _YIELDING_PRICES if self._attempt.retries else _LIMIT_PRICES

    def _anneal(self, window: Window, moves: int, hot: float = 1.0, cold: float = 1.0) -> None:
        summary = self._search.state.summary
        summary["replays"] = 0
        anneal(self._search._replace(window=window), moves, hot, cold)
        self._effort.add_step(len(self._attempt.routes.trucks), moves, int(summary["replays"][0]))

    def _window(self, step: Step) -> Window:
        attempt, rooms = (
            self._attempt,
            rooms_in(self._mine, self._rooms, step.start_min, step.end_min),
        )
        prices = attempt.overrun_price, attempt.setbacks.price
        now_min, deadline_min = self._opening.now_min if self._opening else 0, self._deadline_min
        return window_of(self._mine, step, rooms, now_min, deadline_min, *prices, attempt.queues)


def _adapted(price: float, excess: float, within: tuple[float, float]) -> float:
    return min(max(price * _PRICE_RISE if excess else price / _PRICE_FALL, within[0]), within[1])
