"""How an island fits one of our algorithms to a problem's shape, and what it learns on the way."""

from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.random import Generator

from islands.algorithms.credit import credited, gains, shares
from islands.algorithms.elitist import Elitist
from islands.algorithms.epsilon import Epsilon, Relaxed, relaxed
from islands.algorithms.operators import OPERATORS, WIDE_OPERATORS
from problem.arrays import Floats, Ints
from problem.population import Population
from problem.shifted_spread import thin_shifted
from problem.spread import thin

MOST_PLAIN_GENES = 100
# When each island's epsilon starts to fall, in turn from the last island. None keeps it strict.
EPSILON_FALLS_FROM = (0.0, None, 0.4, 0.0)


def is_plain(population: Population) -> bool:
    """Whether the problem is of the shape that the three algorithms suit as they are."""
    n_objectives, n_genes = population.objectives.shape[1], population.genes.shape[1]
    return n_objectives == 2 and n_genes <= MOST_PLAIN_GENES and population.constraints is None


class Adaptation(NamedTuple):
    """credit: that of the island's own algorithm, and then of each of `OPERATORS`.
    epsilon: None on an island that keeps to the constraints.
    """

    credit: Floats
    epsilon: Epsilon | None

    @classmethod
    def start(cls, number: int, islands: int) -> Self:
        falls_from = EPSILON_FALLS_FROM[(islands - 1 - number) % len(EPSILON_FALLS_FROM)]
        credit = np.full(1 + len(OPERATORS), 1 / (1 + len(OPERATORS)))
        return cls(credit, None if falls_from is None else Epsilon(falls_from))

    @classmethod
    def from_record(cls, record: Any) -> Self:
        credit, epsilon = record
        return cls(credit, epsilon and Epsilon(*epsilon))

    @property
    def level(self) -> float:
        return self.epsilon.level if self.epsilon else 0.0

    def fitted(self, algorithm: Elitist) -> Relaxed:
        """The algorithm as it is to choose survivors and elites."""
        if algorithm.spread is thin:
            algorithm = replace(algorithm, spread=thin_shifted)
        return Relaxed(algorithm, self.level)

    def ask(
        self, algorithm: Elitist, parents: Population, count: int, progress: float, rng: Generator
    ) -> tuple[Floats, Ints]:
        """The children's genes, and for each the place in `credit` of the operator that made it."""
        seen, counts = relaxed(parents, self.level), rng.multinomial(count, shares(self.credit))
        operators = WIDE_OPERATORS if parents.genes.shape[1] > MOST_PLAIN_GENES else OPERATORS
        orders = zip((algorithm, *operators), counts.tolist(), strict=True)
        genes = [operator.ask(seen, wanted, progress, rng) for operator, wanted in orders if wanted]
        return np.vstack(genes), np.repeat(np.arange(len(counts)), counts)

    def after(
        self, parents: Population, children: Population, operators: Ints, progress: float
    ) -> Self:
        gained = gains(relaxed(parents, self.level), relaxed(children, self.level))
        epsilon = self.epsilon
        if epsilon and children.constraints is not None:
            epsilon = epsilon.at(progress, children)
        return type(self)(credited(self.credit, operators, gained), epsilon)
