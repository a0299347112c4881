"""A mine as a problem that any algorithm can search."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from problem.arrays import Floats
from problem.errors import InputError
from problem.local_search import Improvement, Progress, Task
from problem.mine.construction.results import plan_from, rounded, to_plan
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.scoring import CONSTRAINTS, score_of
from problem.mine.evaluation.tables import Log
from problem.mine.kpis import MAXIMISED, Limit, faults_in
from problem.mine.local_search.improver import Improver
from problem.mine.plan import Plan
from problem.mine.records import Table
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution
from problem.mine.warm_start import warm_start


class MineProblem:
    """Variables in [0, 1] that set quotas and a dispatch policy, scored by simulating the shift.

    Each of the `limits` on a KPI is one more constraint. One on `peak_kw` also acts as `grid_kw`.
    """

    def __init__(
        self,
        scenario: Scenario,
        objectives: Sequence[str] | None = None,
        limits: Sequence[Limit] = (),
    ) -> None:
        self.scenario, self.limits = scenario, tuple(limits)
        self.objective_names = _checked(scenario.objectives if objectives is None else objectives)
        self.maximised = np.array([name in MAXIMISED for name in self.objective_names])
        self.n_objectives = len(self.objective_names)
        peaks = [own.value for own in self.limits if own.kpi == "peak_kw" and own.is_most]
        on_grid = {"grid_kw": max(min(scenario.grid_kw, *peaks), 0)} if peaks else {}
        self._simulator = Simulator(scenario.model_copy(update=on_grid))
        self.lower = np.zeros(self._simulator.genome.size)
        self.upper = np.ones(self._simulator.genome.size)

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        """The objectives, with maximised ones negated, and the constraints."""
        return self._judged(self._simulator.run(self._genes(X)).scores)

    def prepare(self) -> None:
        """Compiles the simulator, so that other processes find it in the cache."""
        self.evaluate(self.lower[None])

    def prepare_improve(self) -> None:
        """Likewise for local search."""
        self._improver.compile()

    def warm_start(self, count: int, rng: np.random.Generator) -> Floats:
        """Flows from the relaxation, each under the best of a few dispatch policies."""
        return warm_start(self._simulator, self.objective_names, self.limits, count, rng)

    def improve(self, task: Task, rng: np.random.Generator) -> Progress:
        """Local search on the trucks' routes. Its solutions are for `plan_of`."""
        if not len(self._simulator.mine.lanes):
            return Progress([], 0)
        logs, start, spent, memory = self._improver.advance(task, rng)
        found = [self._improvement(log, start, task.variables[0]) for log in logs]
        return Progress(found, spent, memory.to_bytes(), is_done=not memory.unfinished)

    def plan(self, variables: Floats) -> Plan:
        """The plan that one candidate's variables stand for."""
        genes = self._genes(np.atleast_2d(variables))
        return to_plan(self._simulator, self._simulator.run(genes))

    def plan_of(self, solution: bytes) -> Plan:
        """The plan of a solution that local search found."""
        mine, trips = self._simulator.mine, Solution.from_bytes(solution)
        return plan_from(self.scenario, trips, score_of(mine, trips.to_log(mine)))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_improver"}

    @cached_property
    def _improver(self) -> Improver:
        return Improver(self._simulator, self.objective_names, self.limits)

    def _improvement(self, log: Log, start: str, parent: Floats) -> Improvement:
        mine = self._simulator.mine
        solution = Solution.from_log(mine, log)
        [objectives], [constraints] = self._judged(
            np.array([score_of(mine, solution.to_log(mine))])
        )
        genes = self._simulator.genome.resembling(log.trips, parent)
        return Improvement(solution.to_bytes(), objectives, constraints, start, genes)

    def _judged(self, scores: Table) -> tuple[Floats, Floats]:
        values = rounded(np.column_stack([scores[name] for name in self.objective_names]))
        constraints = [scores[name] for name in CONSTRAINTS]
        for kpi, value, is_most in self.limits:
            above = (rounded(scores[kpi]) - value) / max(abs(value), 1)
            constraints.append(above if is_most else -above)
        return np.where(self.maximised, -values, values), np.column_stack(constraints)

    def _genes(self, X: Floats) -> Floats:
        genes = np.asarray(X, dtype=float)
        if genes.ndim != 2 or genes.shape[1] != len(self.lower):
            raise InputError(f"X has shape {genes.shape}, not rows of {len(self.lower)} variables")
        if np.isnan(genes).any():
            raise InputError("X holds NaN; every variable must be a number from 0 to 1")
        return genes.clip(0, 1)


def _checked(objectives: Sequence[str]) -> tuple[str, ...]:
    if fault := next(faults_in(objectives), None):
        raise InputError(f"objectives: {fault}")
    return tuple(objectives)
