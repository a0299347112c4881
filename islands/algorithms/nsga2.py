"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002)."""

from dataclasses import dataclass

import numpy as np

from islands.algorithms.crossover import cross, crossover_steps
from islands.algorithms.elitist import Elitist
from problem.arrays import Floats, Ints
from problem.population import Population
from problem.rng import FastRng


@dataclass(frozen=True, kw_only=True)
class Nsga2(Elitist):
    """Each parent is crossed with the winner of another tournament.

    crossover_rate: the chance that a pair is crossed.
    crossover_index: the greater, the nearer a child's genes stay to its parents'.
    """

    crossover_rate: float = 0.9
    crossover_index: float = 2.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(0, 1, "crossover_rate")
        self._require(0, np.inf, "crossover_index")

    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        steps = crossover_steps(self.crossover_index)
        cross(children, population.genes, self.crossover_rate, self.tournament_size, steps, rng)
        self._mutate(children, rng)
