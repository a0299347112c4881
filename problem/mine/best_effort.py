"""A mine whose minimums may be out of reach, where the least shortfall comes before all else."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from problem.arrays import Bools, Floats
from problem.local_search import Task
from problem.mine.evaluation.scoring import CONSTRAINTS
from problem.mine.haulage import MineProblem
from problem.mine.local_search.effort import Effort
from problem.mine.local_search.memory import Memory
from problem.mine.local_search.targets import Targets
from problem.mine.plan import Plan
from problem.mine.records import Table, column
from problem.mine.solution import Solution
from problem.mine.verifier.verdict import MINIMUMS

_SHORTFALL = CONSTRAINTS.index("shortfall")
_FAULTY = 1e4  # the least violation of a rule that is not excused; a shortfall's is at most 2
_TIE_BREAK = 1e-9  # so that of plans which are equally short, islands keep and send the best
# Of the attempts while the best plan is short: those for more tonnes, and for all the minimums.
_MORE_SHARE, _ALL_SHARE = 0.5, 0.1


def are_least_short(violations: Floats) -> Bools:
    """Among the plans that break no rule but those excused."""
    return np.asarray(violations < min(violations.min(initial=_FAULTY) + 2 * _TIE_BREAK, _FAULTY))


class BestEffortProblem(MineProblem):
    """Until a plan meets every minimum, none is feasible, and islands rank them by shortfall.

    From then on it is searched as any other mine.
    """

    excused = MINIMUMS
    _excused_constraints: tuple[str, ...] = ("shortfall",)

    def offered(self, plans: list[Plan]) -> list[Plan | None]:
        least_t = min(plan.kpis["shortfall_t"] for plan in plans)
        return [
            replace(plan, excused=self.excused) if plan.kpis["shortfall_t"] == least_t else None
            for plan in plans
        ]

    def _targets(
        self, task: Task, memory: Memory, effort: Effort, rng: Generator
    ) -> Targets | None:
        min_t, constraints = column(self.scenario.dumps, "min_t"), np.full(1, _FAULTY)
        if task.solutions[0]:
            best = Solution.from_bytes(task.solutions[0])
            constraints = self._judged_in_full(best, effort)[1]
        if not (is_faulty := constraints.max() >= _FAULTY) and not self._is_short(best):
            return None
        draw, keeps_hours = rng.random(), rng.random() < 0.5
        if is_faulty:  # with no plan to go by, it is all or the most, in turn
            draw = _MORE_SHARE * (1 - memory.begun % 2)
        if draw < _MORE_SHARE:
            return Targets(tuple(min_t.tolist()), True, keeps_hours)
        if draw < _MORE_SHARE + _ALL_SHARE:
            return None
        reached_t = np.minimum(best.tonnes_by_dump(self.scenario), min_t)
        return Targets(tuple(reached_t.tolist()), False, keeps_hours)

    def _is_short(self, solution: Solution) -> bool:
        return bool(self._score(solution)["shortfall"].round(8))

    def _judged(self, scores: Table) -> tuple[Floats, Floats]:
        objectives, constraints = super()._judged(scores)
        excused = [CONSTRAINTS.index(name) for name in self._excused_constraints]
        missed = constraints[:, excused].sum(axis=1).round(8)
        constraints[:, excused] = 0
        constraints += _FAULTY * (constraints > 0)
        rank = 1 + np.arcsinh(objectives[:, 0]) / 100
        constraints[:, _SHORTFALL] = missed + (missed > 0) * _TIE_BREAK * rank
        constraints[scores["trucks"] == 0, _SHORTFALL] = _FAULTY
        return objectives, constraints
