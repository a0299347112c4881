"""What an island asks of its algorithm."""

from typing import Protocol

from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.population import Population


class Algorithm(Protocol):
    """One generation of a search, as two steps on a population that is kept best first.

    An algorithm holds settings but no state. The population and the generator belong to the
    island, so a checkpoint needs nothing else and an island can change algorithm as it runs.
    """

    def ask(self, population: Population, count: int, progress: float, rng: Generator) -> Floats:
        """Genes for `count` new candidates. `progress` is the share of the budget spent, 0 to 1."""

    def tell(self, candidates: Population, size: int) -> Population:
        """The `size` survivors among parents and newcomers (or all, if fewer), best first."""

    def elites(self, population: Population, count: int, rng: Generator) -> Ints:
        """The rows of at most `count` candidates most worth sending to other islands."""
