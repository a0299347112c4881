"""What "better" means: feasibility first, then Pareto dominance."""

from collections.abc import Callable, Iterator

import moocore
import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.compiled import entry_point
from problem.population import Population
from problem.sorting import sort_rows
from problem.spread import thin

Spread = Callable[[Floats, int], Ints]
"""Given a front's objectives and a size, the rows to keep, best first."""


def best_front(population: Population) -> Population:
    """The distinct non-dominated feasible members, or the least infeasible when none is feasible.

    They come in order of their objectives, and of equals the first is kept.
    """
    return population[front_rows(population)]


def front_rows(population: Population) -> Ints:
    """The rows of `best_front`."""
    rows, _ = sort_rows(population.objectives, population.feasible.nonzero()[0])
    if len(rows) == 0:
        return population.violation.argsort(kind="stable")[:1]
    return rows[_undominated(population.objectives, rows)]


def thinned_rows(population: Population, front: Ints, size: int, spread: Spread = thin) -> Ints:
    """At most `size` of a front's rows, well spread and best first.

    Members with solutions cost far more to make, so others yield to them, but for each
    objective's best.
    """
    objectives = population.objectives.take(front, axis=0)
    if population.solutions is None:
        return front[spread(objectives, size)]
    is_dear = population.has_solution[front]
    is_dear[objectives.argmin(axis=0)] = True
    kept = front[is_dear][spread(objectives[is_dear], size)]
    if len(kept) == min(size, len(front)):
        return kept
    return np.append(kept, front[~is_dear][spread(objectives[~is_dear], size - len(kept))])


def fronts(population: Population) -> Iterator[Ints]:
    """The rows of each front, from the best. Later ones are worked out only if they are asked for.

    Feasible members come first, in Pareto fronts, then infeasible ones by their violation (Deb et
    al. 2002). Behind those come members that repeat an earlier one's scores, and last the failed.
    """
    objectives, violation = population.objectives, population.violation
    feasible, feasible_repeats = sort_rows(objectives, population.feasible.nonzero()[0])
    if len(feasible):
        yield from _pareto_fronts(objectives, feasible)

    failed = np.isinf(violation)
    scores = np.column_stack((violation, objectives))
    infeasible, repeats = sort_rows(scores, np.flatnonzero(~(population.feasible | failed)))
    for rows in (infeasible, np.concatenate((feasible_repeats, repeats)), np.flatnonzero(failed)):
        yield from _grouped(rows, np.unique(violation[rows]).searchsorted(violation[rows]))


def _pareto_fronts(objectives: Floats, rows: Ints) -> Iterator[Ints]:
    """The first is quick to find, and for most of a search it is the only one that is needed."""
    is_best = _undominated(objectives, rows)
    yield rows[is_best]
    if len(others := rows[~is_best]):
        yield from _grouped(others, moocore.pareto_rank(objectives.take(others, axis=0)))


def _undominated(objectives: Floats, rows: Ints) -> Bools:
    """Of rows that are sorted and distinct, so that only an earlier one can dominate."""
    if objectives.shape[1] > 2:
        return np.asarray(moocore.is_nondominated(objectives.take(rows, axis=0)))
    is_lowest_yet = np.empty(len(rows), dtype=np.bool_)
    _mark_lowest_yet(objectives, rows, is_lowest_yet)
    return is_lowest_yet


@entry_point
def _mark_lowest_yet(objectives: Floats, rows: Ints, marks: Bools) -> None:
    """In the last objective."""
    lowest = np.inf
    for place in range(len(rows)):
        value = objectives[rows[place], -1]
        marks[place], lowest = value < lowest, min(value, lowest)


def _grouped(rows: Ints, ranks: Ints) -> Iterator[Ints]:
    rows, start = rows[ranks.argsort(kind="stable")], 0
    for length in np.bincount(ranks).tolist():
        yield rows[start : start + length]
        start += length
