"""The epsilon constrained method (Takahama and Sakai 2006): small violations count as none."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.random import Generator

from islands.algorithms.elitist import Elitist, surviving_rows
from problem.arrays import Floats, Ints
from problem.population import Population

STRICT_FROM = 0.8  # of the budget
_SHRINKAGE = 1e-4  # by then, so that the level spends about as long at each order of magnitude
_ANY_VIOLATION = float(np.finfo(np.float64).max)  # but for a failed evaluation's, which is infinite


class Epsilon(NamedTuple):
    """The violation that an island overlooks, which falls from the `first_level` to 0.

    falls_from: a share of the budget. Until then the island ignores the constraints, as in push
        and pull search (Fan et al. 2019).
    """

    falls_from: float
    first_level: float | None = None
    level: float = 0.0

    def at(self, progress: float, population: Population) -> Self:
        """The first level is the median violation of the members that then have one."""
        if progress < self.falls_from:
            return type(self)(self.falls_from, None, _ANY_VIOLATION)
        first = self.first_level
        if first is None:
            violations = population.violation[~population.feasible]
            violations = violations[np.isfinite(violations)]
            first = float(np.median(violations)) if len(violations) else 0.0
        done = min((progress - self.falls_from) / (STRICT_FROM - self.falls_from), 1.0)
        return type(self)(self.falls_from, first, first * (1 - done) * _SHRINKAGE**done)


def relaxed(population: Population, level: float) -> Population:
    """With the members whose violation is at most `level` shown as feasible."""
    if level == 0:
        return population
    return replace(population, violation=population.violation * (population.violation > level))


@dataclass(frozen=True)
class Relaxed:
    """An algorithm that sees its population `relaxed`. The members keep their true violations."""

    algorithm: Elitist
    level: float

    def ask(self, population: Population, count: int, progress: float, rng: Generator) -> Floats:
        return self.algorithm.ask(relaxed(population, self.level), count, progress, rng)

    def tell(self, candidates: Population, size: int) -> Population:
        seen = relaxed(candidates, self.level)
        return candidates[surviving_rows(seen, size, self.algorithm.spread)]

    def elites(self, population: Population, count: int, rng: Generator) -> Ints:
        return self.algorithm.elites(relaxed(population, self.level), count, rng)
