"""The front at even stages of the budget, whatever the lengths of a strategy's epochs."""

import moocore
import numpy as np

from problem.arrays import Floats
from problem.evaluation import Evaluator, Scores
from problem.spread import thin

STAGES = 20


class Recorder(Evaluator):
    """Stands in for a prepared evaluator, and keeps every score in the order they were made."""

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator.problem)
        self._scores: list[Floats] = []

    def prepare(self) -> None:
        """It has been done, once for all of the problem's cells."""

    def score(self, genes: Floats) -> Scores:
        scores = super().score(genes)
        self._scores.append(np.column_stack((scores.objectives, scores.violation)))
        return scores

    def stages(self, size: int) -> list[Floats]:
        scores = np.vstack(self._scores)
        fronts = [np.empty((0, self.n_objectives))]
        for stage in np.split(scores, stage_ends(len(scores))[:-1]):
            feasible = stage[stage[:, -1] <= 0, :-1]
            fronts.append(thinned_front(np.vstack((fronts[-1], feasible)), size))
        return fronts[1:]


def stage_ends(evaluations: int) -> list[int]:
    return [evaluations * stage // STAGES for stage in range(1, STAGES + 1)]


def thinned_front(points: Floats, size: int) -> Floats:
    """The distinct non-dominated points, pruned to `size` as the archive is."""
    if len(points) == 0:
        return points
    front = np.asarray(points[moocore.is_nondominated(points)])
    return front if len(front) <= size else front[thin(front, size)]
