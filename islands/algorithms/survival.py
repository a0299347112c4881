"""Elitist survival: whole fronts while they fit, then the best spread of the next."""

from collections.abc import Callable

import numpy as np

from problem.arrays import Floats, Ints
from problem.dominance import ranks
from problem.population import Population
from problem.spread import normalised

Spread = Callable[[Floats, int], Ints]
"""Given a front's objectives and a size, the rows to keep, best first."""


def survivors(candidates: Population, size: int, spread: Spread) -> Population:
    rank = ranks(candidates)
    order = np.argsort(rank, kind="stable")
    start = 0
    for length in np.bincount(rank).tolist():
        if start >= size:
            break
        if length > 2:
            front = order[start : start + length]
            kept = front[spread(candidates.objectives.take(front, axis=0), size - start)]
            order[start : start + len(kept)] = kept
        start += length
    return candidates[order[:size]]


def least_crowded(objectives: Floats, size: int) -> Ints:
    """Deb's cut: the rows of greatest crowding distance, which is computed once."""
    distance = np.zeros(len(objectives))
    for values in normalised(objectives).T:
        order = np.argsort(values, kind="stable")
        distance[order[1:-1]] += values[order[2:]] - values[order[:-2]]
        distance[order[[0, -1]]] = np.inf
    return np.argsort(-distance, kind="stable")[:size]
