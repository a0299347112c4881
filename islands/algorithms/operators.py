"""More ways to make children, each for a kind of landscape that the three algorithms find hard."""

from dataclasses import dataclass

import numpy as np

from islands.algorithms.elitist import Elitist
from islands.algorithms.gwo import leaders
from islands.algorithms.mutation import redraw, shift_by_differences
from islands.algorithms.nsga2 import Nsga2, cross_pairs, crossover_steps
from problem.arrays import Floats, Ints
from problem.population import Population
from problem.rng import FastRng

_NEIGHBOUR_CHOICES = 20  # a neighbour is the nearest in objectives of this many members
_LONGEST_STEP = 30  # times the difference between the better members and the worse
_GREEDY = 16  # entrants in a tournament


@dataclass(frozen=True, kw_only=True)
class Differential(Elitist):
    """Adds half the difference of two neighbours (Storn and Price 1997; Li and Zhang 2009).

    All genes move together, so a child follows a valley, and keeps a linear equality.
    """

    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        neighbours = _neighbours(population, parents, rng)
        children += (population.genes[neighbours[:, 0]] - population.genes[neighbours[:, 1]]) / 2
        children.clip(0, 1, out=children)
        self._mutate(children, rng)


@dataclass(frozen=True, kw_only=True)
class NeighbourCrossover(Nsga2):
    """Mates each parent with a neighbour, since far parts of a front may need unlike genes."""

    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        mates = population.genes[_neighbours(population, parents, rng)[:, 0]]
        cross_pairs(children, mates, crossover_steps(self.crossover_index), rng)
        self._mutate(children, rng)


@dataclass(frozen=True, kw_only=True)
class OneGeneDifferential(Elitist):
    """Adds the difference of two members in one gene: often the way from one basin to another."""

    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        shift_by_differences(children, population.genes, rng)


@dataclass(frozen=True, kw_only=True)
class Redraw(Elitist):
    """Draws one gene afresh, which spreads a population that has shrunk to a part of the front."""

    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        redraw(children, np.arange(len(children)), rng)


@dataclass(frozen=True, kw_only=True)
class GradientStep(Elitist):
    """Goes on from the worse members' genes past the better ones' (Salomon 1998).

    Among very many genes, that gains more in a generation than any change of a few could.
    """

    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        weights = (len(population) - 1) / 2 - np.arange(len(population))  # the best come first
        way = np.einsum("m,mg->g", weights, population.genes) / max(weights.clip(min=0).sum(), 1)
        children += way * _LONGEST_STEP ** np.random.default_rng(rng).random((len(children), 1))
        children.clip(0, 1, out=children)
        self._mutate(children, rng)


def _neighbours(population: Population, parents: Ints, rng: FastRng) -> Ints:
    """Three different ones for each parent, found as a wolf finds its leaders."""
    return leaders(population, parents, len(population), _NEIGHBOUR_CHOICES, rng)


OPERATORS: tuple[Elitist, ...] = (
    # With so great an index, crossover swaps genes whole, and never lands between two basins.
    Nsga2(
        tournament_size=_GREEDY,
        crossover_rate=1.0,
        crossover_index=200.0,
        mutation_rate=0.7,
        leap_share=0.2,
    ),
    Differential(tournament_size=2, compromise_share=0.0, mutation_rate=0.2, leap_share=0.2),
    NeighbourCrossover(tournament_size=2, compromise_share=0.0, mutation_rate=0.3, leap_share=0.2),
    OneGeneDifferential(tournament_size=_GREEDY),
    Redraw(tournament_size=_GREEDY),
)
# Among very many genes, a step in one is lost.
WIDE_OPERATORS = tuple(
    GradientStep() if isinstance(own, OneGeneDifferential) else own for own in OPERATORS
)
