"""Elitist survival: whole fronts while they fit, then the best spread of the next."""

from collections.abc import Callable

import numpy as np

from problem.arrays import Floats, Ints
from problem.dominance import fronts
from problem.population import Population
from problem.spread import normalised

Spread = Callable[[Floats, int], Ints]
"""Given a front's objectives and a size, the rows to keep, best first."""


def survivors(candidates: Population, size: int, spread: Spread) -> Population:
    rows, count = np.empty(min(size, len(candidates)), dtype=np.int64), 0
    for front in fronts(candidates):
        kept = front[: size - count]
        if len(front) > 2:
            kept = front[spread(candidates.objectives.take(front, axis=0), size - count)]
        rows[count : count + len(kept)] = kept
        count += len(kept)
        if count == len(rows):
            break
    return candidates[rows]


def least_crowded(objectives: Floats, size: int) -> Ints:
    """Deb's cut: the rows of greatest crowding distance, which is computed once."""
    distance = np.zeros(len(objectives))
    for values in normalised(objectives).T:
        order = np.argsort(values, kind="stable")
        distance[order[1:-1]] += values[order[2:]] - values[order[:-2]]
        distance[order[[0, -1]]] = np.inf
    return np.argsort(-distance, kind="stable")[:size]
