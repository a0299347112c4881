"""One normalisation and one reference front, by which every run on a problem is measured."""

from collections.abc import Sequence
from math import inf

import numpy as np

from islands.study.cell import CellResult, stage_ends, thinned_front
from islands.study.design import Benchmark
from problem import indicators
from problem.arrays import Floats
from problem.errors import InputError
from problem.evaluation import Evaluator
from problem.user_code import call_user_code

HYPERVOLUME, IGD_PLUS, GAMMA, DELTA = "hypervolume", "igd_plus", "gamma", "delta"
TO_TARGET = "evaluations_to_target"
INDICATORS = (HYPERVOLUME, IGD_PLUS, GAMMA, DELTA, TO_TARGET)

REFERENCE_POINTS = 1000
CORNER = 1.1  # of the hypervolume's box: beyond the nadir, so that a front's ends count

_DISTANCES = {IGD_PLUS: indicators.igd_plus, GAMMA: indicators.gamma, DELTA: indicators.delta}


class ReferenceFront:
    """Objectives are scaled so that the reference front runs from 0 to 1 in each.

    points: the true front if `is_true`, and otherwise the best of all the runs' fronts.
    """

    def __init__(self, benchmark: Benchmark, outcomes: Sequence[CellResult]) -> None:
        count = benchmark.evaluator.n_objectives
        found = np.vstack([outcome.front.reshape(-1, count) for outcome in outcomes])
        known = true_front(benchmark.evaluator)
        self.is_true = known is not None
        self.points = thinned_front(found if known is None else known, REFERENCE_POINTS)
        self.indicators = [name for name in INDICATORS if name != DELTA or count == 2]
        self.stage_ends = stage_ends(benchmark.evaluations)
        if len(self.points):
            self.ideal = self.points.min(axis=0)
            self.span = _span(self.points, found)
            self._scaled_reference = self._scaled(self.points)
            self._whole_volume = indicators.hypervolume(self._scaled_reference, CORNER)

    def measure(self, indicator: str, front: Floats) -> float:
        """An empty front gets the worst value that there is."""
        if len(front) == 0 or len(self.points) == 0:
            return 0.0 if indicator == HYPERVOLUME else inf
        if indicator == HYPERVOLUME:
            return indicators.hypervolume(self._scaled(front), CORNER) / self._whole_volume
        return _DISTANCES[indicator](self._scaled(front), self._scaled_reference)

    def score(self, indicator: str, outcome: CellResult, target: float) -> float:
        if indicator != TO_TARGET:
            return self.measure(indicator, outcome.front)
        stages = zip(self.stage_ends, outcome.stages, strict=True)
        reached = (end for end, front in stages if self.measure(HYPERVOLUME, front) >= target)
        return next(reached, inf)

    def _scaled(self, front: Floats) -> Floats:
        return np.asarray((front - self.ideal) / self.span)


def true_front(evaluator: Evaluator) -> Floats | None:
    """What the problem's optional `true_front(points)` gives."""
    method = getattr(evaluator.problem, "true_front", None)
    if not callable(method):
        return None
    answer = call_user_code("true_front", method, REFERENCE_POINTS)
    try:
        front = np.array(answer, dtype=np.float64)
    except (TypeError, ValueError):
        front = np.empty(0)
    has_rows = front.size > 0 and front.shape[1:] == (evaluator.n_objectives,)
    if not (has_rows and np.isfinite(front).all()):
        raise InputError(f"true_front must return rows of {evaluator.n_objectives} finite numbers")
    return front


def _span(reference: Floats, found: Floats) -> Floats:
    """Where the reference has no extent, as with one objective, the runs' own spread serves."""
    own, of_all = np.ptp(reference, axis=0), np.ptp(np.vstack((reference, found)), axis=0)
    return np.asarray(np.select([own > 0, of_all > 0], [own, of_all], 1.0))
