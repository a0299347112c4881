"""Who travels along an edge. Migrants are copies: the island keeps them too."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from problem.dominance import best_front
from problem.population import Population, distances
from problem.spread import thin


@dataclass(frozen=True, eq=False)
class Departure:
    """What a selection policy chooses from, for one edge.

    count: the most that may go.
    residents, destination: the populations at the edge's two ends, best first.
    elites: the `count` residents, or fewer, that the source's algorithm rates highest.
    archive: the best that any island has found.
    """

    count: int
    residents: Population
    destination: Population
    elites: Population
    archive: Population
    rng: Generator


Selection = Callable[[Departure], Population]


def elites(departure: Departure) -> Population:
    """The algorithm's own choice: its leading wolves, or a spread of its first front."""
    return departure.elites


def random(departure: Departure) -> Population:
    return _drawn(departure.residents, departure)


def isolated(departure: Departure) -> Population:
    """The ends of the island's front, then its members with the most room around them."""
    front = best_front(departure.residents)
    return front[thin(front.objectives, len(front))[: departure.count]]


def unlike(departure: Departure) -> Population:
    """Of the better half, those whose genes are furthest from their nearest at the destination."""
    better = departure.residents[: max(departure.count, len(departure.residents) // 2)]
    gaps = [
        distances(departure.destination, genes, solution).min(initial=np.inf)
        for genes, solution in zip(better.genes, better.solution_list(), strict=True)
    ]
    return better[np.argsort(np.negative(gaps), kind="stable")[: departure.count]]


def archive(departure: Departure) -> Population:
    """Members of the global archive, at random, whichever island found them."""
    return _drawn(departure.archive, departure)


SELECTIONS: dict[str, Selection] = {
    policy.__name__: policy for policy in (elites, random, isolated, unlike, archive)
}
BLIND_TO_RESIDENTS = (elites, archive)  # with only these, no population need reach the coordinator


def _drawn(pool: Population, departure: Departure) -> Population:
    return pool[departure.rng.permutation(len(pool))[: departure.count]]
