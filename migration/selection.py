"""Who leaves an island. Migrants are copies: the island keeps them too."""

from typing import Protocol

from numpy.random import Generator

from problem.arrays import Ints
from problem.population import Population


class Nominator(Protocol):
    """The part of an island's algorithm that a selection policy may consult."""

    def elites(self, population: Population, count: int, rng: Generator) -> Ints: ...


def elites(residents: Population, count: int, algorithm: Nominator, rng: Generator) -> Population:
    """Those the algorithm itself rates highest: its leading wolves, or its first front."""
    return residents[algorithm.elites(residents, count, rng)]
