"""Running one cell of a study in this process, and recording its front at even stages."""

import time
import traceback
from dataclasses import replace
from typing import NamedTuple, Self

import moocore
import numpy as np
from numpy.random import Generator

from islands.driver import epochs
from islands.result import result_of
from islands.runtime import InProcess
from islands.state import first_state
from islands.strategy import Strategy
from problem.arrays import Floats, Ints
from problem.dominance import Spread
from problem.errors import InputError, UserCodeError
from problem.evaluation import Evaluator, Improved, Scores
from problem.local_search import Task
from problem.shifted_spread import thin_shifted
from problem.spread import thin

STAGES = 20


class CellResult(NamedTuple):
    """What is kept of a run. Objectives are minimised here, and a failed run has no points.

    stages: the front of all that had been evaluated, at the end of each stage of the budget.
    flows: source, destination, sent and accepted, for each edge that migrants came along.
    """

    front: Floats
    stages: list[Floats]
    flows: list[list[int]]
    evaluations: int
    failed_evaluations: int
    cpu_seconds: float
    node: str = "127.0.0.1"
    error: str | None = None

    @classmethod
    def failure(cls, error: str) -> Self:
        return cls(np.empty(0), [np.empty(0)] * STAGES, [], 0, 0, 0.0, error=error)


class Recorder(Evaluator):
    """Stands in for a prepared evaluator, and keeps every score with the effort spent by then."""

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator.problem)
        self._scores: list[Floats] = []
        self._spent = 0

    def prepare(self, local_search: bool = False) -> None:
        """It has been done, once for all of the problem's cells."""

    def score(self, genes: Floats) -> Scores:
        scores = super().score(genes)
        self._keep(scores, self._spent + 1 + np.arange(len(genes)))
        self._spent += len(genes)
        return scores

    def improve(self, task: Task, rng: Generator) -> Improved:
        improved = super().improve(task, rng)
        self._spent += improved.progress.spent
        self._keep(improved.scores, np.full(len(improved.genes), self._spent))
        return improved

    def stages(self, size: int, spread: Spread = thin) -> list[Floats]:
        return stage_fronts(np.vstack(self._scores), self._spent, size, spread)

    def _keep(self, scores: Scores, spent: Ints) -> None:
        self._scores.append(np.column_stack((spent, scores.objectives, scores.violation)))


def run_cell(evaluator: Evaluator, strategy: Strategy, evaluations: int, seed: int) -> CellResult:
    """Whatever goes wrong is this cell's failure alone. The evaluator must have been prepared."""
    try:
        settings = replace(strategy.settings, evaluations=evaluations, generations=None, seed=seed)
        # Made afresh, so that nothing a user's policy remembers passes from one cell to the next.
        return _search(Recorder(evaluator), Strategy(settings, strategy.files))
    except (InputError, UserCodeError) as error:
        return CellResult.failure(str(error))
    except Exception:
        return CellResult.failure(traceback.format_exc())


def _search(recorder: Recorder, strategy: Strategy) -> CellResult:
    started = time.process_time()
    state = first_state(recorder, strategy.settings)
    for latest, _ in epochs(InProcess(recorder, strategy), state):
        state = latest
    cpu_seconds = time.process_time() - started
    archive = state.coordinator.archive
    shifts = any(island.shifts_density(strategy) for island in state.islands)
    return CellResult(
        front=archive.objectives[archive.feasible],
        stages=recorder.stages(strategy.settings.archive, thin_shifted if shifts else thin),
        flows=[list(flow) for flow in result_of(state, recorder).flows],
        evaluations=state.evaluations,
        failed_evaluations=state.failures,
        cpu_seconds=cpu_seconds,
    )


def stage_ends(evaluations: int) -> list[int]:
    return [evaluations * stage // STAGES for stage in range(1, STAGES + 1)]


def stage_fronts(scores: Floats, spent: int, size: int, spread: Spread = thin) -> list[Floats]:
    """`scores` has a row a candidate: the effort spent by then, its objectives, its violation."""
    ends = scores[:, 0].searchsorted(stage_ends(spent)[:-1], side="right")
    fronts = [scores[:0, 1:-1]]
    for stage in np.split(scores, ends):
        feasible = stage[stage[:, -1] <= 0, 1:-1]
        fronts.append(thinned_front(np.vstack((fronts[-1], feasible)), size, spread))
    return fronts[1:]


def thinned_front(points: Floats, size: int, spread: Spread = thin) -> Floats:
    """The distinct non-dominated points, pruned to `size` as the archive is."""
    if len(points) == 0:
        return points
    front = np.asarray(points[moocore.is_nondominated(points)])
    return front if len(front) <= size else front[spread(front, size)]
