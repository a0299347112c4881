"""What "better" means: feasibility first, then Pareto dominance."""

import moocore
import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.population import Population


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
    front = feasible[moocore.is_nondominated(population.objectives[feasible], keep_weakly=True)]
    return np.asarray(front[~_repeated(population.objectives[front])])


def ranks(population: Population) -> Ints:
    """Each member's front, from 0 for the best, with no number skipped.

    Feasible members come first, in Pareto fronts, then infeasible ones by their violation (Deb et
    al. 2002). Behind those come members that repeat an earlier one's scores, and last the failed.
    """
    objectives, violation = population.objectives, population.violation
    failed = np.isinf(violation)
    repeated = _repeated(np.column_stack((objectives, violation)))
    distinct = ~(repeated | failed)
    feasible, infeasible = distinct & population.feasible, distinct & ~population.feasible

    rank = np.full(len(population), -1, dtype=np.int64)
    if feasible.any():
        rank[feasible] = _pareto_ranks(objectives[feasible])
    for behind in (infeasible, repeated & ~failed, failed):
        if behind.any():
            rank[behind] = rank.max() + 1 + np.unique(violation[behind], return_inverse=True)[1]
    return rank


def _pareto_ranks(objectives: Floats) -> Ints:
    return np.asarray(moocore.pareto_rank(objectives), dtype=np.int64)


def _repeated(scores: Floats) -> Bools:
    """Which rows equal an earlier row."""
    # Sorting on every column is slow, so it is left to the few rows that tie on the first.
    order = scores[:, 0].argsort()
    ties = np.flatnonzero(np.diff(scores[order, 0]) == 0)
    repeated = np.zeros(len(scores), dtype=np.bool_)
    if len(ties):
        suspects = np.union1d(order[ties], order[ties + 1])
        order = suspects[np.lexsort(scores[suspects].T)]
        repeated[order[1:]] = (scores[order[1:]] == scores[order[:-1]]).all(axis=1)
    return repeated
