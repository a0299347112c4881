"""What "better" means: feasibility first, then Pareto dominance."""

import moocore
import numpy as np

from problem.arrays import Ints
from problem.population import Population
from problem.repeats import repeats


def best_front(population: Population) -> Population:
    """The distinct non-dominated feasible members, or the least infeasible when none is feasible.

    Members keep their order, and of equals the first is kept.
    """
    return population[front_rows(population)]


def front_rows(population: Population) -> Ints:
    """The rows of `best_front`."""
    feasible = np.flatnonzero(population.feasible)
    if len(feasible) == 0:
        return np.argsort(population.violation, kind="stable")[:1]
    objectives = population.objectives.take(feasible, axis=0)
    # Which of two equals moocore would keep is not its promise, so it is asked to keep both.
    undominated = moocore.is_nondominated(objectives, keep_weakly=True)
    return np.asarray(feasible[undominated & ~repeats(objectives)])


def ranks(population: Population) -> Ints:
    """Each member's front, from 0 for the best, with no number skipped.

    Feasible members come first, in Pareto fronts, then infeasible ones by their violation (Deb et
    al. 2002). Behind those come members that repeat an earlier one's scores, and last the failed.
    """
    objectives, violation = population.objectives, population.violation
    repeated = repeats(np.column_stack((objectives, violation)))
    contending = population.feasible & ~repeated
    rank = np.full(len(population), -1, dtype=np.int64)
    if contending.any():
        rank[contending] = moocore.pareto_rank(objectives.compress(contending, axis=0))

    failed = np.isinf(violation)
    for behind in (~(contending | repeated | failed), repeated & ~failed, failed):
        if behind.any():
            levels = np.unique(violation[behind])
            rank[behind] = rank.max() + 1 + levels.searchsorted(violation[behind])
    return rank
