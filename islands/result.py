"""What a run found."""

from dataclasses import dataclass

import numpy as np

from islands.state import RunState
from problem.arrays import Floats
from problem.evaluation import Evaluator


@dataclass(frozen=True, eq=False)
class Miss:
    """The least infeasible candidate, and how far above 0 each of its constraints is."""

    variables: Floats
    excesses: Floats


@dataclass(frozen=True, eq=False)
class Result:
    """The feasible, non-dominated candidates, a row each, best first by the first objective.

    objectives: with maximised ones positive.
    failed_evaluations: how many of the evaluations gave NaN or infinity.
    seconds: how long the search took, without start-up.
    closest_miss: set when nothing was feasible, unless every evaluation failed.
    """

    objectives: Floats
    variables: Floats
    evaluations: int
    failed_evaluations: int
    seconds: float
    closest_miss: Miss | None


def result_of(state: RunState, evaluator: Evaluator) -> Result:
    archive = state.coordinator.archive
    front = archive[archive.feasible]
    front = front[np.lexsort(front.objectives.T[::-1])]
    return Result(
        objectives=evaluator.shown(front.objectives),
        variables=evaluator.variables(front.genes),
        evaluations=state.evaluations,
        failed_evaluations=state.failures,
        seconds=state.seconds,
        closest_miss=None if len(front) else _closest_miss(state, evaluator),
    )


def _closest_miss(state: RunState, evaluator: Evaluator) -> Miss | None:
    archive = state.coordinator.archive
    excesses = state.islands[archive.island[0]].closest_miss if len(archive) else None
    return None if excesses is None else Miss(evaluator.variables(archive.genes)[0], excesses)
