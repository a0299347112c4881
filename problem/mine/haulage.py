"""A mine as a problem that any algorithm can search."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from problem.arrays import Floats
from problem.errors import InputError
from problem.local_search import Improvement, Progress, Task
from problem.mine.analysis.choosing import Kpis, recommended
from problem.mine.construction.results import plan_from, rounded, to_plan
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.scoring import CONSTRAINTS, score_of
from problem.mine.evaluation.tables import Log, Mine
from problem.mine.kpis import MAXIMISED, Limit, faults_in
from problem.mine.local_search.effort import Effort
from problem.mine.local_search.improver import Improver
from problem.mine.local_search.memory import Memory
from problem.mine.local_search.targets import Targets
from problem.mine.plan import Plan
from problem.mine.records import Row, Table
from problem.mine.relaxation import shortlisted
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution
from problem.mine.verifier.verdict import Rule
from problem.mine.warm_start import warm_start


class MineProblem:
    """Variables in [0, 1] that set quotas and a dispatch policy, scored by simulating the shift.

    Each of the `limits` on a KPI is one more constraint. One on `peak_kw` also acts as `grid_kw`.
    """

    excused: tuple[Rule, ...] = ()  # the rules that its plans may break
    added_kpis: tuple[str, ...] = ()  # that they have beside the usual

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
        searched = shortlisted(scenario, self.objective_names)
        self._simulator = Simulator(searched.model_copy(update=on_grid))
        self._improvers: dict[Targets | None, Improver] = {}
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
        self._improver(None).compile()

    def warm_start(self, count: int, rng: np.random.Generator) -> Floats:
        """Flows from the relaxation, each under the best of a few dispatch policies."""
        return warm_start(self._simulator, self.objective_names, self.limits, count, rng)

    def improve(self, task: Task, rng: np.random.Generator) -> Progress:
        """Local search on the trucks' routes. Its solutions are for `plan_of`."""
        if not len(self._simulator.mine.lanes):
            return Progress([], 0)
        effort, memory = Effort(self._mine), Memory.from_bytes(task.memory)
        if not memory.unfinished:
            memory.targets = self._targets(task, memory, effort, rng)
        improver = self._improver(memory.targets)
        aimed = memory.targets.task(task) if memory.targets else task
        logs, start = improver.advance(aimed, memory, effort, rng)
        found = []
        for log in logs:
            solution = self._solution_of(improver.mine, log)
            objectives, constraints = self._judged_in_full(solution, effort)
            genes = self._resembling(log, task.variables[0])
            found.append(Improvement(solution.to_bytes(), objectives, constraints, start, genes))
        return Progress(found, effort.spent, memory.to_bytes(), is_done=not memory.unfinished)

    def plan(self, variables: Floats) -> Plan:
        """The plan that one candidate's variables stand for."""
        genes = self._genes(np.atleast_2d(variables))
        return to_plan(self._simulator, self._simulator.run(genes))

    def plan_of(self, solution: bytes) -> Plan:
        """The plan of a solution that local search found."""
        trips = Solution.from_bytes(solution)
        return plan_from(self.scenario, trips, self._score(trips))

    def offered(self, plans: list[Plan]) -> list[Plan | None]:
        """The search's plans as a planner is to get them, with None for any that is left out."""
        return list(plans)

    def also_missed(self, plan: Plan) -> list[str]:
        """What keeps a plan off the front, other than rules and limits."""
        return []

    def recommended(self, front: Sequence[Kpis]) -> int:
        return recommended(front, self.objective_names)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_improvers": {}}

    @property
    def _mine(self) -> Mine:
        return self._improver(None).mine

    def _targets(
        self, task: Task, memory: Memory, effort: Effort, rng: np.random.Generator
    ) -> Targets | None:
        """For the next attempt, unless it is to plan for the scenario as it stands."""
        return None

    def _improver(self, targets: Targets | None) -> Improver:
        """That for the scenario's own figures is kept, and the latest other."""
        if targets not in self._improvers:
            simulator, objectives, limits = self._simulator, self.objective_names, self.limits
            if targets:
                self._improvers = {None: self._improver(None)}
                simulator = Simulator(targets.scenario(simulator.scenario))
                objectives = targets.objectives(objectives)
                limits += targets.limits(self.scenario)
            self._improvers[targets] = self._new_improver(simulator, objectives, limits)
        return self._improvers[targets]

    def _new_improver(
        self, simulator: Simulator, objectives: Sequence[str], limits: Sequence[Limit]
    ) -> Improver:
        return Improver(simulator, objectives, limits)

    def _solution_of(self, mine: Mine, log: Log) -> Solution:
        solution = Solution.from_log(mine, log)
        return solution.with_duties() if self._simulator.mine.has_timed_rules else solution

    def _resembling(self, log: Log, parent: Floats) -> Floats:
        return self._simulator.genome.resembling(log.trips, parent)

    def _score(self, solution: Solution) -> Row:
        return score_of(self._simulator.mine, solution.to_log(self._simulator.mine))

    def _judged_in_full(self, solution: Solution, effort: Effort) -> tuple[Floats, Floats]:
        [objectives], [constraints] = self._judged(np.array([self._score(solution)]))
        return objectives, constraints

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
