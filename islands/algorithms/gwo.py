"""The grey wolf optimizer, with leaders from the first front (MOGWO: Mirjalili et al. 2016)."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from islands.algorithms.elitist import Elitist
from islands.algorithms.hunt import hunt
from islands.algorithms.leaders import fewest_leaders, leaders
from problem.arrays import Floats, Ints
from problem.population import Population
from problem.rng import FastRng


@dataclass(frozen=True, kw_only=True)
class Gwo(Elitist):
    """Each wolf moves toward an alpha, a beta and a delta of its own.

    first_factor, final_factor: the convergence factor, a, falls steadily from one to the other.
    least_moved: each wolf moves a share of its genes, drawn log-uniformly from this to 1.
    leader_share: the best of the pack that may lead when the first front is smaller than that.
    leader_choices: a wolf follows the nearest of this many, so it stays in its part of the front.
    textbook_step: whether to take the published step, which is drawn to the origin.
    """

    first_factor: float = 3.5
    final_factor: float = 1.0
    least_moved: float = 0.3
    leader_share: float = 0.1
    leader_choices: int = 4
    textbook_step: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(0, np.inf, "first_factor", "final_factor")
        self._require(0, 1, "least_moved", "leader_share")
        self._require(1, np.inf, "leader_choices")

    def elites(self, population: Population, count: int, rng: Generator) -> Ints:
        """The leading wolves: the first front, well spread, then those that lead beside it."""
        front = super().elites(population, count, rng)
        if len(front) == count:
            return front
        others = np.setdiff1d(np.arange(fewest_leaders(population, self.leader_share)), front)
        return np.concatenate((front, others))[:count]

    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        self._hunt(children, parents, population, progress, rng)
        self._mutate(children, rng)

    def _hunt(
        self, wolves: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        fewest = fewest_leaders(population, self.leader_share)
        followed = leaders(population, parents, fewest, self.leader_choices, rng)
        factor = self.first_factor + (self.final_factor - self.first_factor) * progress
        hunt(wolves, population.genes, followed, factor, self.least_moved, self.textbook_step, rng)
