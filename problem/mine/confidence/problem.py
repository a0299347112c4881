"""A mine whose plans must be on target in a given share of noisy shifts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats
from problem.local_search import Task
from problem.mine.confidence.slack import targets_for
from problem.mine.confidence.trials import REPORT, SEARCH, Trial
from problem.mine.haulage import MineProblem
from problem.mine.kpis import ON_TARGET, Limit
from problem.mine.local_search.effort import Effort
from problem.mine.local_search.memory import Memory
from problem.mine.local_search.targets import Targets
from problem.mine.plan import Plan
from problem.mine.records import Table
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

_UNTRIED = 1.0  # as a violation: as if it never held


class ConfidentProblem(MineProblem):
    """The last constraint is the chance that a plan lacks.

    Only the plans of local search are replayed. Bred ones have no slack, and serve as its starts.
    """

    added_kpis = (ON_TARGET,)

    def __init__(
        self,
        scenario: Scenario,
        objectives: Sequence[str] | None,
        limits: Sequence[Limit],
        confidence: float,
        seed: int,
    ) -> None:
        super().__init__(scenario, objectives, limits)
        self.confidence, self._seed = confidence, seed

    def prepare_improve(self) -> None:
        super().prepare_improve()
        if len(solution := self.plan((self.lower + self.upper) / 2).solution):
            next(Trial(self.scenario, solution, self._seed, SEARCH).shifts())

    def on_target(self, solution: Solution) -> float:
        """From replays that the search never saw."""
        trial = Trial(self.scenario, solution, self._seed, REPORT)
        return round(trial.chance(self.confidence, stops_early=False)[0], 4)

    def offered(self, plans: list[Plan]) -> list[Plan | None]:
        chances = [self.on_target(plan.solution) for plan in plans]
        return [
            replace(plan, kpis=plan.kpis | {ON_TARGET: chance})
            if chance >= self.confidence
            else None
            for plan, chance in zip(plans, chances, strict=True)
        ]

    def also_missed(self, plan: Plan) -> list[str]:
        chance = self.on_target(plan.solution) if len(plan.solution) else 0
        return [
            f"it is on target in {chance:.1%} of noisy shifts, and {self.confidence:.1%} is asked"
        ]

    def _targets(
        self, task: Task, memory: Memory, effort: Effort, rng: Generator
    ) -> Targets | None:
        plan = self.plan_of(best) if (best := task.solutions[0]) else self.plan(task.variables[0])
        if not len(plan.solution):
            return None
        trial = Trial(self.scenario, plan.solution, self._seed, SEARCH)
        targets = targets_for(plan, trial, self.confidence, self.maximised[0], rng)
        effort.add(2 * trial.work_us)  # as much again, to weigh the options and lay the mine out
        return targets

    def _judged(self, scores: Table) -> tuple[Floats, Floats]:
        objectives, constraints = super()._judged(scores)
        return objectives, np.c_[constraints, np.full(len(scores), _UNTRIED)]

    def _judged_in_full(self, solution: Solution, effort: Effort) -> tuple[Floats, Floats]:
        objectives, constraints = super()._judged_in_full(solution, effort)
        if (constraints[:-1] <= 0).all():
            trial = Trial(self.scenario, solution, self._seed, SEARCH)
            chance, passing = trial.chance(self.confidence, stops_early=True)
            constraints[-1] = (passing - chance) / passing
            effort.add(trial.work_us)
        return objectives, constraints
