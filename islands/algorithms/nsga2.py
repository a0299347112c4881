"""NSGA-II (Deb et al. 2002)."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from islands.algorithms.survival import Spread, spread_of_first_front, survivors
from problem.arrays import Floats, Ints
from problem.population import Population
from problem.spread import thin


@dataclass(frozen=True)
class Nsga2:
    spread: Spread = thin

    def ask(self, population: Population, count: int, progress: float, rng: Generator) -> Floats:
        first, second = population.genes[rng.integers(len(population), size=(2, 2, count)).min(0)]
        children = np.where(rng.random(first.shape) < 0.5, first, second)
        mutated = rng.random(first.shape) < 1 / first.shape[1]
        return np.clip(children + mutated * rng.normal(0, 0.1, first.shape), 0, 1)

    def tell(self, candidates: Population, size: int) -> Population:
        return survivors(candidates, size, self.spread)

    def elites(self, population: Population, count: int, rng: Generator) -> Ints:
        return spread_of_first_front(population, count)
