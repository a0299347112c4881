"""The rest of a shift as a problem for the islands."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import compress
from typing import cast

import numpy as np

from problem.arrays import Floats
from problem.local_search import Task
from problem.mine.analysis.choosing import Kpis
from problem.mine.best_effort import BestEffortProblem
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.scoring import score_of
from problem.mine.evaluation.tables import Log, Mine
from problem.mine.kpis import ALL_LISTS_SHARE, CHANGED_LISTS, MAXIMISED, Limit
from problem.mine.local_search.effort import Effort
from problem.mine.local_search.improver import Improver
from problem.mine.local_search.memory import Memory
from problem.mine.local_search.targets import Targets
from problem.mine.plan import Plan
from problem.mine.records import Row, column
from problem.mine.replanning.blends import off_blends
from problem.mine.replanning.closures import LONGEST_WAIT_MIN
from problem.mine.replanning.cutting import lasts_the_shift
from problem.mine.replanning.past import Past
from problem.mine.replanning.replanner import Replanner
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution
from problem.mine.verifier.verdict import BLENDS, MINIMUMS

_OFF_BLEND = 3.0  # as a violation, which is more than any shortfall
_EASED_SHARE = 0.5  # of the later attempts while a blend is off, that leave it so


class ReplanProblem(BestEffortProblem):
    """It trades the first objective against the number of drivers' lists that change.

    Dispatch cannot start in mid-shift, so every genome stands for the plan in which trucks finish
    what they have begun and stop. All others come from local search.

    A blend may be past mending. Plans then rank by how many are off, and only then by shortfall.
    """

    excused = (*MINIMUMS, *BLENDS)
    _excused_constraints = ("shortfall", "off_blend")
    added_kpis = (CHANGED_LISTS,)

    def __init__(
        self,
        scenario: Scenario,
        objectives: Sequence[str],
        limits: Sequence[Limit],
        past: Past,
        others: Sequence[Solution],
    ) -> None:
        super().__init__(scenario, objectives[:1], limits)
        self.past, self._others = past, others
        self.objective_names, self.n_objectives = (objectives[0], CHANGED_LISTS), 2
        self.maximised = np.append(self.maximised, False)
        self.lower, self.upper = np.zeros(1), np.ones(1)

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        return self._judged(np.full(len(X), self._score_of_stopping))

    def warm_start(self, count: int, rng: np.random.Generator) -> Floats:
        return np.zeros((0, 1))

    def plan(self, variables: Floats) -> Plan:
        return self.plan_of(self._stopping.to_bytes())

    def plan_of(self, solution: bytes) -> Plan:
        plan = super().plan_of(solution)
        changed = len(self.past.changed_lists(plan.solution))
        return replace(plan, kpis=plan.kpis | {CHANGED_LISTS: changed})

    def offered(self, plans: list[Plan]) -> list[Plan | None]:
        offs = np.array([self._score(plan.solution)["off_blend"] for plan in plans])
        is_least = offs == offs.min()
        kept = iter(super().offered(list(compress(plans, is_least))))
        return [next(kept) if counts else None for counts in is_least]

    def recommended(self, front: Sequence[Kpis]) -> int:
        first = self.objective_names[0]
        values = np.array([-plan[first] if first in MAXIMISED else plan[first] for plan in front])
        per_list = ALL_LISTS_SHARE * abs(values.min()) / len(self.past.reached)
        return int((values + per_list * np.array([plan[CHANGED_LISTS] for plan in front])).argmin())

    @cached_property
    def _stopping(self) -> Solution:
        replanner = cast(Replanner, self._improver(None))
        return replanner.driven(replanner.stopping_routes() or replanner.old_routes())

    @cached_property
    def _score_of_stopping(self) -> Row:
        """No search has seen that it ends in time and keeps its batteries, so it is verified."""
        score = self._score(self._stopping)
        score["unmaintained"] += bool(Plan(self.scenario, self._stopping, {}, self.excused).missed)
        return score

    def _targets(
        self, task: Task, memory: Memory, effort: Effort, rng: np.random.Generator
    ) -> Targets | None:
        targets = super()._targets(task, memory, effort, rng)
        best = Solution.from_bytes(task.solutions[0]) if task.solutions[0] else self._stopping
        gives_up = memory.begun > 1 and rng.random() < _EASED_SHARE and self._is_off(best)
        if not (targets or gives_up or self._closed):
            return None
        targets = targets or Targets(tuple(column(self.scenario.dumps, "min_t").tolist()))
        dump_t, so_far_t = np.array(targets.dump_t), self._stopping.tonnes_by_dump(self.scenario)
        dump_t = np.maximum(dump_t, so_far_t * targets.are_ceilings)
        dump_t[list(self._closed)] = so_far_t[list(self._closed)]
        blends = off_blends(self.scenario, best)
        return targets._replace(
            dump_t=tuple(dump_t.tolist()),
            closed=self._closed,
            eased=tuple(own for own in blends if gives_up or own.dump in self._closed),
            keeps_hourly_blends=not gives_up,
        )

    def _is_off(self, solution: Solution) -> bool:
        return bool(self._score(solution)["off_blend"])

    @cached_property
    def _closed(self) -> tuple[int, ...]:
        """The rows of the dumps that go down for good once the loads on their way are in."""
        scenario, trips = self.scenario, self._stopping.trips
        return tuple(
            row
            for row, dump in enumerate(scenario.dumps)
            for stop in scenario.downtime
            if stop.where == dump.name
            and lasts_the_shift(scenario, stop)
            and stop.start_min - LONGEST_WAIT_MIN
            < trips["unload_start"].max(where=trips["dump"] == row, initial=self.past.now_min)
        )

    def _new_improver(
        self, simulator: Simulator, objectives: Sequence[str], limits: Sequence[Limit]
    ) -> Improver:
        return Replanner(simulator, objectives, limits, self.scenario, self.past, self._others)

    def _solution_of(self, mine: Mine, log: Log) -> Solution:
        return self.past.completed(super()._solution_of(mine, log))

    def _resembling(self, log: Log, parent: Floats) -> Floats:
        return parent

    def _score(self, solution: Solution) -> Row:
        score = score_of(self._mine, solution.to_log(self._mine))
        score["shovel_changes"] = solution.shovel_changes  # since turning back is no load
        score[CHANGED_LISTS] = len(self.past.changed_lists(solution))
        if score["off_blend"]:  # perhaps only in some hour
            score["off_blend"] = _OFF_BLEND * (1 + len(list(off_blends(self.scenario, solution))))
        return score
