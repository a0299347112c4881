"""Who makes room for the migrants that reach an island."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from problem.arrays import Ints
from problem.population import Population, distances


@dataclass(frozen=True, eq=False)
class Landing:
    """What a replacement policy makes the island's next population from.

    residents: best first.
    migrants: from all edges, less those that the island already has.
    survivors: the algorithm's own survival. Given candidates and a size, the best, best first.
    """

    residents: Population
    migrants: Population
    survivors: Callable[[Population, int], Population]
    rng: Generator


Replacement = Callable[[Landing], Population]
"""It gives as many as there were residents, best first."""


def compete(landing: Landing) -> Population:
    """Migrants face the same survival as the island's own offspring."""
    return landing.survivors(landing.residents + landing.migrants, len(landing.residents))


def worst(landing: Landing) -> Population:
    return _evicting(np.arange(len(landing.residents))[::-1], landing)


def random(landing: Landing) -> Population:
    return _evicting(landing.rng.permutation(len(landing.residents)), landing)


def similar(landing: Landing) -> Population:
    """Each migrant takes the place of the remaining resident whose genes are nearest its own."""
    rows: list[int] = []
    migrants = _with_room(landing)
    for genes, solution in zip(migrants.genes, migrants.solution_list(), strict=True):
        gaps = distances(landing.residents, genes, solution)
        gaps[rows] = np.inf
        rows.append(int(gaps.argmin()))
    return _evicting(np.array(rows, dtype=np.int64), landing)


REPLACEMENTS: dict[str, Replacement] = {
    policy.__name__: policy for policy in (compete, worst, random, similar)
}


def _with_room(landing: Landing) -> Population:
    """The migrants, or the best of them if they outnumber the residents."""
    return landing.survivors(landing.migrants, len(landing.residents))


def _evicting(first_to_go: Ints, landing: Landing) -> Population:
    migrants, size = _with_room(landing), len(landing.residents)
    staying = np.delete(np.arange(size), first_to_go[: len(migrants)])
    return landing.survivors(landing.residents[staying] + migrants, size)
