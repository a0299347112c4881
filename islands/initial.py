"""The candidates that a run is given to start from."""

import math

import numpy as np
from numpy.random import Generator

from islands.settings import Settings
from problem.arrays import Floats
from problem.errors import InputError
from problem.evaluation import Evaluator

WARM_SHARE = 0.25  # of the first generation, which is what a problem is asked to suggest


def checked_initial(evaluator: Evaluator, settings: Settings, initial: object) -> Floats:
    """The caller's rows, each of which must be a candidate, and within the budget."""
    box, rows = evaluator.box, evaluator.rows("initial", initial)
    slack = 1e-9 * (box.upper - box.lower)
    for row, column in np.argwhere(abs(box.nearest(rows) - rows) > slack):
        kind = "a whole number " if column in box.integers else ""
        raise InputError(
            f"initial has {rows[row, column]} at [{row}, {column}], "
            f"which must be {kind}from {box.lower[column]:g} to {box.upper[column]:g}"
        )
    if len(rows) > (budget := _budget(settings)):
        raise InputError(f"initial has {len(rows)} rows, but the budget is {budget} evaluations")
    return box.nearest(rows)


def first_rows(
    evaluator: Evaluator, settings: Settings, initial: Floats | None, rng: Generator
) -> Floats:
    """The variables of the caller's rows, and then of the problem's own suggestions."""
    rows = np.empty((0, evaluator.n_genes)) if initial is None else initial
    if settings.warm_start:
        count = int(WARM_SHARE * settings.population * len(settings.islands))
        rows = np.vstack((rows, evaluator.suggestions(count, rng)))
    return rows[: int(min(len(rows), _budget(settings)))]


def _budget(settings: Settings) -> float:
    return sum(settings.quota(island) or math.inf for island in range(len(settings.islands)))
