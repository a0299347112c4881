"""An island's local search: one attempt after another, each for the direction that it is given."""

from collections.abc import Collection, Mapping, Sequence
from math import inf
from typing import NamedTuple

import msgpack
import numpy as np
from numpy.random import Generator

from problem.local_search import Task
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.limits import new_limits
from problem.mine.evaluation.routes import new_route, new_routes
from problem.mine.evaluation.scoring import CONSTRAINTS, score_of
from problem.mine.evaluation.tables import TRIP
from problem.mine.kpis import KPIS, Limit
from problem.mine.local_search.attempt import Annealer, Attempt, Outlook
from problem.mine.local_search.cost_evaluator import CostEvaluator
from problem.mine.local_search.effort import Effort
from problem.mine.local_search.goals import Goal, goal_for, typical_figures
from problem.mine.local_search.rolling_horizon import ROUTING_STEPS
from problem.mine.local_search.starts import STARTS, Parents, Starts
from problem.mine.records import NONE, Table
from problem.mine.solution import Solution
from problem.rng import fast_rng

_MEMORY_FORMAT = 1  # an attempt in any other is dropped, which loses no plan
_HOPE = 0.001  # an attempt goes on if its routes are within this share of the best plan
_MOST_RETRIES, _TRIPS_RETRIED = 3, 5
_NARROW_MIN, _HOPELESS_MIN = 4.0, 0.03


class Outcome(NamedTuple):
    logs: list[Table]  # of the plans found
    start: str
    spent: int
    memory: bytes  # empty once the attempt is over


class Improver:
    def __init__(
        self,
        simulator: Simulator,
        objectives: Sequence[str],
        limits: Sequence[Limit],
        starts: Collection[str],
    ) -> None:
        self._simulator, self._mine = simulator, simulator.mine
        self._objectives, self._limits, self._start_names = objectives, limits, list(starts)
        self._starts, self._costs = Starts(simulator.scenario), CostEvaluator(simulator.mine)
        self._sums = new_limits(simulator.mine)

    def compile(self) -> None:
        """Has numba compile, or load, all that an attempt calls."""
        if len(self._mine.lanes):
            routes = new_routes([new_route(self._mine.lanes["type"][0], np.zeros(1))])
            log = np.zeros(1, TRIP)
            log["charger"] = NONE
            typical = self._typical(log) | {"trip_min": self._mine.shift_min}
            goal, attempt = Goal({}, [], typical), Attempt("", routes, typical, 0)
            rng, effort = np.zeros(1, np.uint64), Effort(self._mine)
            Annealer(
                self._mine, self._sums, self._costs.costs(goal), goal, attempt, rng, effort
            ).keep_start()

    def advance(self, task: Task, rng: Generator) -> Outcome:
        """Goes on with the attempt in the task's memory, or begins one."""
        effort, logs = Effort(self._mine), []
        memory_format, record = msgpack.unpackb(task.memory) if task.memory else (None, {})
        is_new = memory_format != _MEMORY_FORMAT
        attempt = self._begin(task, effort, rng) if is_new else Attempt.from_record(record)
        if attempt is None:
            return Outcome([], "", effort.spent, b"")
        goal = self._goal(task, attempt.typical)
        costs = self._costs.costs(goal)
        annealer = Annealer(self._mine, self._sums, costs, goal, attempt, fast_rng(rng), effort)
        if is_new:
            annealer.keep_start()
        goes_on = True
        while goes_on and (step := annealer.next_step):
            outlook = annealer.take(step)
            if attempt.step == ROUTING_STEPS and not attempt.retries:
                goes_on = self._is_promising(task, goal, outlook)
            if effort.spent >= task.effort:
                break
        if (log := annealer.best_log()) is not None:
            logs.append(log)
        if goes_on and not annealer.next_step:
            goes_on = self._is_retried(task, goal, attempt, outlook)
        memory = msgpack.packb([_MEMORY_FORMAT, attempt.to_record()]) if goes_on else b""
        return Outcome(logs, attempt.start, effort.spent, memory)

    def _begin(self, task: Task, effort: Effort, rng: Generator) -> Attempt | None:
        logs = [self._log(task, row) for row in range(len(task.solutions))]
        by_kind = [
            (log, bool(own)) for log, own in zip(logs, task.solutions, strict=True) if len(log)
        ]
        parents = Parents(*([log for log, has in by_kind if has == kind] for kind in (True, False)))
        if not by_kind:
            return None
        goal = self._goal(task, self._typical(by_kind[0][0]))
        odds = np.array([STARTS[name][1] for name in self._start_names])
        order = rng.choice(
            self._start_names, len(odds), replace=False, p=odds / odds.sum()
        ).tolist()
        # Until there is a plan to build on, the relaxation is the best guide.
        for name in (
            order if parents.improved else sorted(order, key=lambda own: own != "relaxation")
        ):
            start = STARTS[name][0](self._starts, goal, parents, rng)
            effort.add_solves(start.solves)
            if start.routes:
                routes = new_routes(start.routes)
                trips = int(routes.trucks["length"].sum())
                typical = dict(goal.typical)
                typical["trip_min"] = len(start.routes) * self._mine.shift_min / trips
                moves = effort.moves_for(
                    trips, len(start.routes), task.effort_left, bool(parents.improved)
                )
                return Attempt(
                    name, routes, typical, moves, start.kept_share * self._mine.shift_min
                )
        return None

    def _is_promising(self, task: Task, goal: Goal, outlook: Outlook) -> bool:
        to_beat = self._to_beat(task, goal)
        may_fit = outlook.overrun_min < _HOPELESS_MIN * self._mine.shift_min or to_beat == inf
        return may_fit and outlook.value < to_beat + _HOPE * goal.typical["fleet_min"]

    def _is_retried(self, task: Task, goal: Goal, attempt: Attempt, outlook: Outlook) -> bool:
        """A pass that narrowly overran goes back, each time further and more strictly."""
        to_beat = self._to_beat(task, goal)
        is_near = outlook.overrun_min < _NARROW_MIN or to_beat == inf
        if not (is_near and outlook.overrun_min and outlook.value < to_beat):
            return False
        if attempt.retries == _MOST_RETRIES:
            return False
        back_min = _TRIPS_RETRIED * 2**attempt.retries * attempt.trip_min
        attempt.from_min = max(self._mine.shift_min - back_min, 0.0)
        attempt.retries, attempt.step = attempt.retries + 1, 0
        attempt.overrun_price, attempt.moves = 2.0**attempt.retries, attempt.moves * 1.3
        return True

    def _to_beat(self, task: Task, goal: Goal) -> float:
        """The value of the island's best candidate, if that keeps every limit."""
        log = self._log(task, 0)
        if not len(log):
            return inf
        score = score_of(self._mine, log)
        is_short = any(score[name] for name in CONSTRAINTS)
        return (
            inf if is_short or any(own.excess(score) for own in goal.limits) else goal.value(score)
        )

    def _log(self, task: Task, row: int) -> Table:
        if task.solutions[row]:
            return Solution.from_bytes(task.solutions[row]).to_log(self._mine)
        return self._simulator.run(task.variables[row : row + 1]).trips

    def _typical(self, log: Table) -> dict[str, float]:
        score = score_of(self._mine, log)
        kpis = {kpi: float(score[kpi]) for kpi in KPIS}
        return typical_figures(self._mine, kpis, self._mine.lanes[log["lane"]])

    def _goal(self, task: Task, typical: Mapping[str, float]) -> Goal:
        return goal_for(task.direction, self._objectives, self._limits, typical)
