"""A mine as a problem that any algorithm can search."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from problem.arrays import Floats
from problem.errors import InputError
from problem.mine.construction.results import rounded, to_plan
from problem.mine.construction.scoring import CONSTRAINTS
from problem.mine.construction.simulator import Simulator
from problem.mine.kpis import MAXIMISED, faults_in
from problem.mine.local_search import Effort, Task, race, tasks_for
from problem.mine.plan import Plan
from problem.mine.relaxation import Flows, trade_offs
from problem.mine.scenario import Scenario
from problem.mine.warm_start import rehearse


class MineProblem:
    """Variables in [0, 1] that set quotas and a dispatch policy, scored by simulating the shift."""

    def __init__(self, scenario: Scenario, objectives: Sequence[str] | None = None) -> None:
        self.scenario = scenario
        self.objective_names = _checked(scenario.objectives if objectives is None else objectives)
        self.maximised = np.array([name in MAXIMISED for name in self.objective_names])
        self.n_objectives = len(self.objective_names)
        self._simulator = Simulator(scenario)
        self.lower = np.zeros(self._simulator.genome.size)
        self.upper = np.ones(self._simulator.genome.size)

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        """The objectives, with maximised ones negated, and the constraints."""
        scores = self._simulator.run(self._genes(X)).scores
        values = rounded(np.column_stack([scores[name] for name in self.objective_names]))
        constraints = np.column_stack([scores[name] for name in CONSTRAINTS])
        return np.where(self.maximised, -values, values), constraints

    def prepare(self) -> None:
        """Compiles the simulator, so that other processes find it in the cache."""
        self.evaluate(self.lower[None])

    def warm_start(self, count: int, rng: np.random.Generator) -> Floats:
        """The relaxation's trade-offs, each made drivable by trial in the simulator."""
        return rehearse(self._simulator, self._flows, self.objective_names, count, rng)

    def plan(self, variables: Floats) -> Plan:
        """The plan that one candidate stands for."""
        genes = self._genes(np.atleast_2d(variables))
        return to_plan(self._simulator, self._simulator.run(genes))

    def polishing_tasks(
        self, front: Floats, bounds: Mapping[str, float], effort: Effort
    ) -> list[Task]:
        """Which ends of the front, given as variables, are worth polishing."""
        genes = self._genes(front)
        scores = self._simulator.run(genes).scores
        return tasks_for(genes, list(scores), self.objective_names, bounds, effort)

    def polish(self, task: Task, seed: int) -> Plan | None:
        """A verified plan, which as a rule beats the task's. No variables stand for it."""
        return race(self._simulator, self._flows, task, np.random.default_rng(seed))

    @cached_property
    def _flows(self) -> list[Flows]:
        return trade_offs(self.scenario, self.objective_names)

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
