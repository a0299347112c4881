"""Getting a process ready: above all a tiny search, which makes numba compile or load its cache."""

from functools import cache

import numpy as np

from islands.algorithms import ALGORITHMS
from islands.choices import as_mapping
from islands.epoch import Job, run_epoch
from islands.settings import Settings
from islands.state import first_state
from islands.strategy import Strategy
from problem.arrays import Floats
from problem.code_cache import runs_from_cache
from problem.evaluation import Evaluator

_LARGE_BLOCK_BYTES = 8 * 2**20


class _Plane:
    """With several objectives no candidate beats another, so the pruning code runs too.

    It has a constraint, so that an island which adapts uses all of its operators.
    """

    def __init__(self, n_objectives: int) -> None:
        self.n_objectives = n_objectives
        self.lower, self.upper = np.zeros(n_objectives + 1), np.ones(n_objectives + 1)

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        return X[:, 1:] - X[:, 1:].mean(axis=1, keepdims=True), -X[:, :1]


def warm_up(evaluator: Evaluator, strategy: Strategy, *, hurry: bool = False) -> None:
    """All the slow set-up of a process that will run islands.

    hurry: leave a mine's local search to be compiled after the first generation, unless a time
        limit would be charged for that.
    """
    _keep_freed_memory()
    settings = strategy.settings
    for island in settings.islands:
        algorithm = as_mapping(island)["algorithm"]
        if isinstance(algorithm, str) and algorithm in ALGORITHMS:
            compile_algorithm(algorithm, evaluator.n_objectives, adapts=not evaluator.can_improve)
    can_wait = hurry and is_ours(evaluator.problem) and settings.seconds is None
    evaluator.prepare(settings.local_search and not can_wait)
    if settings.local_search and can_wait:
        runs_from_cache(evaluator.problem.prepare_improve)


def is_ours(problem: object) -> bool:
    """Whether it is a mine, whose set-up only fills the cache, and so may run anywhere."""
    return type(problem).__module__.startswith("problem.mine.")


def _keep_freed_memory() -> None:
    """Or glibc hands an epoch's arrays back to the system, and faults them in again for the next.

    It keeps up to twice the largest block that has been freed (mallopt(3), M_MMAP_THRESHOLD).
    """
    np.empty(_LARGE_BLOCK_BYTES, dtype=np.uint8)


@cache
def compile_algorithm(algorithm: str, n_objectives: int, adapts: bool = True) -> None:
    if adapts:
        compile_algorithm(algorithm, n_objectives, adapts=False)
    evaluator = Evaluator(_Plane(n_objectives))
    size = 2 * n_objectives + 8
    settings = Settings(islands=[algorithm], population=size, interval=1, archive=size)
    state, strategy = first_state(evaluator, settings), Strategy(settings)
    islands, batches = state.islands, []
    if not adapts:
        islands[0].adaptation = None
    for _ in range(3):
        [report] = run_epoch(evaluator, strategy, Job(0.0, 0, islands, state.mail))
        islands = [report.island]
        batches.append(report.batch)
    state.coordinator.receive(batches, strategy.routing)
