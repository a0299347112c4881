"""A tiny search on a stand-in problem, which makes numba compile, or load what it has cached."""

from functools import cache

import numpy as np

from islands.epoch import Epoch, run_epoch
from islands.settings import Settings
from islands.state import first_state
from problem.arrays import Floats
from problem.evaluation import Evaluator


class _Plane:
    """With several objectives no candidate beats another, so the pruning code runs too."""

    def __init__(self, n_objectives: int) -> None:
        self.n_objectives = n_objectives
        self.lower, self.upper = np.zeros(n_objectives + 1), np.ones(n_objectives + 1)

    def evaluate(self, X: Floats) -> Floats:
        return np.asarray(X[:, 1:] - X[:, 1:].mean(axis=1, keepdims=True))


@cache
def rehearse(algorithm: str, n_objectives: int) -> None:
    evaluator = Evaluator(_Plane(n_objectives))
    size = 2 * n_objectives + 8
    settings = Settings(islands=[algorithm], population=size, interval=1, archive=size)
    state = first_state(evaluator, settings)
    epoch = Epoch(number=1, generation=3, seconds=0.0)
    [outcome] = run_epoch(evaluator, settings, epoch, state.islands, state.coordinator.mail())
    state.coordinator.receive([outcome.batch])
