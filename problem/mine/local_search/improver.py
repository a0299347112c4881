"""An island's local search: one attempt after another, each for the direction that it is given."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from problem.local_search import Task
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.limits import new_limits
from problem.mine.evaluation.opening import Opening
from problem.mine.evaluation.routes import Routes, new_route, new_routes
from problem.mine.evaluation.scoring import CONSTRAINTS, score_of
from problem.mine.evaluation.tables import TRIP, Log, Mine
from problem.mine.evaluation.variants import with_timed_rules
from problem.mine.kpis import CHANGED_LISTS, KPIS, Limit
from problem.mine.local_search.attempt import Annealer, Attempt, Outlook
from problem.mine.local_search.cost_evaluator import CostEvaluator
from problem.mine.local_search.effort import Effort
from problem.mine.local_search.goals import Goal, goal_for, typical_figures
from problem.mine.local_search.memory import Memory
from problem.mine.local_search.rolling_horizon import ROUTING_STEPS
from problem.mine.local_search.starts import LAST_TRIPS, RELAXATION, Brief, Start, Starts
from problem.mine.records import NONE, Row
from problem.mine.relaxation import rough_bound
from problem.mine.solution import Solution
from problem.rng import FastRng, fast_rng

# After routing, as shares of the trucks' time: how far behind the best plan, and how late, routes
# may look for their attempt to go on.
_HOPE, _HOPELESS = 0.003, 0.03
_SLIGHT_MIN = 0.15  # of overrun a truck, for the first retry to have a chance
_NARROW_MIN = 4.0  # the same, for any
_WIDE_MIN = 12.0  # the same, under timed rules and while there is no plan at all
# Each retry's trips a truck, whether its window rolls, and its price of an overrun.
_RETRIES = (
    (6, False, 4),
    (12, True, 2),
    (4, False, 8),
    (50, True, 3),
    (5, False, 8),
    (50, True, 4),
    (5, False, 16),
)
_RETRY_GAIN = 0.002  # of the trucks' time: each must promise so much more than the last
_AMPLE_ROOM, _LEAST_WORTH, _WAITING_WORTH = 0.012, 0.1, 0.5
_REFINING_PRICE = 10.0  # of an overrun, in a plan that has none


class Found(NamedTuple):
    logs: list[Log]  # of the plans
    start: str


class Improver:
    _opening: Opening | None = None
    _now_min = 0.0

    def __init__(
        self,
        simulator: Simulator,
        objectives: Sequence[str],
        limits: Sequence[Limit],
        mine: Mine | None = None,
    ) -> None:
        self._simulator, self.mine = simulator, mine or simulator.mine
        self._objectives, self._limits = objectives, limits
        if "peak_kw" in (*objectives, *(limit.kpi for limit in limits)):
            self.mine = with_timed_rules(self.mine)  # since a peak is held down as a grid is
        self._costs, self._sums = CostEvaluator(self.mine), new_limits(self.mine)

    def compile(self) -> None:
        """Has numba compile, or load, all that an attempt calls."""
        if len(self.mine.lanes):
            routes = new_routes(self.mine, [new_route(self.mine.lanes["type"][0], np.zeros(1))])
            log = np.zeros(1, TRIP)
            log["charger"] = NONE
            score_of(self.mine, self.log_of(routes, Log(log)))

    def log_of(self, routes: Routes, like: Log) -> Log:
        """Plans their charging and drives them, with no move. `like` gives typical figures."""
        typical = self._typical(like) | {"trip_min": self.mine.shift_min}
        goal, attempt = Goal({}, [], typical), Attempt("", routes, typical, 0)
        annealer = self._annealer(goal, attempt, np.zeros(1, np.uint64), Effort(self.mine))
        annealer.keep_start()
        return annealer.log_of(routes)

    def advance(self, task: Task, memory: Memory, effort: Effort, rng: Generator) -> Found:
        """Goes on with the attempt in the memory, or begins one. It updates both arguments."""
        attempt = memory.unfinished or self._begin(task, memory, effort, rng)
        if attempt is None:
            return Found([], "")
        goal = self._goal(task, attempt.typical)
        annealer = self._annealer(goal, attempt, fast_rng(rng), effort)
        if not memory.unfinished:
            memory.begun += 1
            if not attempt.is_best_plan:  # planning its charging afresh would upset its queues
                annealer.keep_start()
        goes_on = True
        while goes_on and (step := annealer.next_step):
            outlook = annealer.take(step)
            if outlook.is_lost:
                goes_on = False
            elif (
                attempt.step == ROUTING_STEPS and attempt.is_on_trial and not attempt.setbacks.count
            ):
                goes_on = self._is_promising(goal, outlook)
            if effort.spent >= task.effort:
                break
        logs = [] if (log := annealer.best_log()) is None else [log]
        if not annealer.next_step:
            goes_on = goes_on and self._is_retried(goal, attempt, outlook, effort, task.effort_left)
        if attempt.start == RELAXATION and not goes_on:
            memory.learn(outlook.overrun_min / self.mine.shift_min)
        memory.unfinished = attempt if goes_on else None
        return Found(logs, attempt.start)

    def _begin(self, task: Task, memory: Memory, effort: Effort, rng: Generator) -> Attempt | None:
        logs = [self._log(task, row) for row in range(len(task.solutions))]
        plans = [
            (log, own) for log, own in zip(logs, task.solutions, strict=True) if len(log.trips)
        ]
        if not plans:
            return None
        goal = self._goal(task, self._typical(plans[0][0]))
        room = self._room(goal, memory, effort)
        if rng.random() > _worth(goal, room, effort.dearness):
            return None
        improved, bred = [log for log, own in plans if own], [log for log, own in plans if not own]
        brief = Brief(goal, improved, bred, memory, rng, room)
        for name, start in self._starts_in_turn(brief, task):
            effort.add(start.work)
            if start.routes:
                trips = sum(len(route.trips) for route in start.routes)
                moves = effort.moves_for(
                    trips,
                    len(start.routes),
                    memory.begun,
                    start.is_best_plan,
                    room or 0,
                    task.effort_left,
                )
                return self._attempt(name, start, goal, trips, moves)
        return None

    def _starts_in_turn(self, brief: Brief, task: Task) -> Iterator[tuple[str, Start]]:
        return self._starts.in_turn(brief, task.without_move)

    @cached_property
    def _starts(self) -> Starts:
        return Starts(self._simulator.scenario)

    def _room(self, goal: Goal, memory: Memory, effort: Effort) -> float | None:
        """The best plan's gap to the bound, if the goal is to better that plan and it is known."""
        # With targets, the bound would be another for each.
        if not (memory.begun and goal.is_for_best and goal.to_beat < inf) or memory.targets:
            return None
        first, weight = next(iter(goal.weights.items()))
        if memory.bound is None:
            memory.bound, work = rough_bound(self._simulator.scenario, first, self._limits)
            effort.add(work)
        return weight * (goal.typical[first] - memory.bound) / goal.typical["fleet_min"]

    def _attempt(self, name: str, start: Start, goal: Goal, trips: int, moves: float) -> Attempt:
        shift_min = self.mine.shift_min
        return Attempt(
            start=name,
            routes=new_routes(self.mine, start.routes),
            typical={**goal.typical, "trip_min": len(start.routes) * shift_min / trips},
            moves=moves,
            queues=start.queues,
            from_min=self._now_min + start.kept_share * (shift_min - self._now_min),
            rolls=start.rolls,
            is_best_plan=start.is_best_plan,
            overrun_price=1.0 if start.rolls else _REFINING_PRICE,
        )

    def _annealer(self, goal: Goal, attempt: Attempt, rng: FastRng, effort: Effort) -> Annealer:
        costs = self._costs.costs(goal)
        return Annealer(self.mine, self._sums, costs, goal, attempt, rng, effort, self._opening)

    def _is_promising(self, goal: Goal, outlook: Outlook) -> bool:
        may_fit = outlook.overrun_min < _HOPELESS * self.mine.shift_min or goal.to_beat == inf
        return may_fit and outlook.value < goal.to_beat + _HOPE * goal.typical["fleet_min"]

    def _is_retried(
        self, goal: Goal, attempt: Attempt, outlook: Outlook, effort: Effort, left: int
    ) -> bool:
        """A pass that narrowly overran goes back, each time further or more strictly."""
        least_gain = _RETRY_GAIN * max(attempt.retries - 1, 0) * goal.typical["fleet_min"]
        narrow_min = (
            _NARROW_MIN if goal.to_beat < inf or not self.mine.has_timed_rules else _WIDE_MIN
        )
        may_win = 0 < outlook.overrun_min < narrow_min and outlook.value < goal.to_beat - least_gain
        if not may_win or attempt.retries == len(_RETRIES) or attempt.start == LAST_TRIPS:
            return False
        attempt.retries = attempt.retries or int(outlook.overrun_min > _SLIGHT_MIN)
        trips, attempt.rolls, attempt.overrun_price = _RETRIES[attempt.retries]
        attempt.from_min = max(self.mine.shift_min - trips * attempt.trip_min, self._now_min)
        attempt.retries, attempt.step, attempt.setbacks.stuck_at = attempt.retries + 1, 0, 0.0
        if not attempt.is_best_plan:
            attempt.moves = effort.moves_for_retry(attempt.moves, len(attempt.routes.trucks), left)
        return True

    def _goal(self, task: Task, typical: Mapping[str, float]) -> Goal:
        goal = goal_for(task.direction, self._objectives, self._limits, typical)
        if not len((log := self._log(task, 0)).trips):
            return goal
        score = self._score(log)
        if any(score[name] for name in CONSTRAINTS) or any(
            own.excess(score) for own in goal.limits
        ):
            return goal
        return goal._replace(to_beat=goal.value(score))

    def _log(self, task: Task, row: int) -> Log:
        if task.solutions[row]:
            return Solution.from_bytes(task.solutions[row]).to_log(self.mine)
        return self._simulator.run(task.variables[row : row + 1]).log

    def _typical(self, log: Log) -> dict[str, float]:
        score = self._score(log)
        kpis = {kpi: float(score[kpi]) for kpi in (*KPIS, CHANGED_LISTS)}
        return typical_figures(self.mine, kpis, log.trips)

    def _score(self, log: Log) -> Row:
        return score_of(self.mine, log)


def _worth(goal: Goal, room: float | None, dearness: float) -> float:
    """The chance of an attempt. The best plan of all gets few once it is near the bound.

    So does a limit on waiting: little but the size of the fleet is traded for that. Where attempts
    are dear, more of the few are kept for the best plan.
    """
    if goal.is_for_best:
        return 1 if room is None else max(room / _AMPLE_ROOM, _LEAST_WORTH)
    return (_WAITING_WORTH if goal.limits_queues else 1) / dearness
