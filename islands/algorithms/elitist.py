"""What the three algorithms share: how parents are chosen, children mutated and survivors kept."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from islands.algorithms.mutation import mutate, mutate_copies
from islands.algorithms.selection import choose_parents
from problem.arrays import Floats, Ints
from problem.dominance import Spread, front_rows, fronts, thinned_rows
from problem.errors import InputError
from problem.population import Population
from problem.rng import FastRng, fast_rng
from problem.spread import normalised, thin


@dataclass(frozen=True, kw_only=True)
class Elitist(ABC):
    """A search in which each child is a varied copy of a parent, and the best of both survive.

    tournament_size: entrants for each parent. At 1, members take turns instead.
    champion_share: the share of parents that are some objective's best.
    compromise_share: the share that are best by a random weighting of several objectives.
    mutation_rate: the chance that a child is mutated, each of its n genes then with chance 1/n.
    mutation_index: the greater, the shorter a mutation's step.
    leap_share: the share of mutations that take a long step instead.
    mutate_copies: whether a child that came out the same as its parent has one gene mutated.
    spread: which members of a front survive when not all can.
    adapts: whether an island may fit it to the problem's shape, as `islands.adaptation` does.
    """

    tournament_size: int = 3
    champion_share: float = 0.1
    compromise_share: float = 0.5
    mutation_rate: float = 0.35
    mutation_index: float = 20.0
    leap_share: float = 0.4
    mutate_copies: bool = True
    spread: Spread = thin
    adapts: bool = True

    def __post_init__(self) -> None:
        self._require(0, 1, "champion_share", "compromise_share", "mutation_rate", "leap_share")
        self._require(0, np.inf, "mutation_index")
        self._require(1, np.inf, "tournament_size")

    def ask(self, population: Population, count: int, progress: float, rng: Generator) -> Floats:
        fast = fast_rng(rng)
        shares = float(self.champion_share), float(self.compromise_share)
        parents = choose_parents(population, count, self.tournament_size, shares, fast)
        children = population.genes.take(parents, axis=0)
        self._vary(children, parents, population, progress, fast)
        if self.mutate_copies:
            mutate_copies(
                children, population.genes, parents, self.mutation_index, self.leap_share, fast
            )
        return children

    def tell(self, candidates: Population, size: int) -> Population:
        return candidates[surviving_rows(candidates, size, self.spread)]

    def elites(self, population: Population, count: int, rng: Generator) -> Ints:
        """Non-dominated members, well spread, and by preference those with solutions."""
        return thinned_rows(population, front_rows(population), count, self.spread)

    @abstractmethod
    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        """Changes in place the children, which arrive as copies of the rows `parents`."""

    def _mutate(self, children: Floats, rng: FastRng) -> None:
        mutate(children, self.mutation_rate, self.mutation_index, self.leap_share, rng)

    def _require(self, lowest: float, highest: float, *settings: str) -> None:
        for setting in settings:
            value = getattr(self, setting)
            if not lowest <= value <= highest:
                allowed = f"at least {lowest}" if highest == np.inf else f"{lowest} to {highest}"
                raise InputError(f"{setting} is {value}, but must be {allowed}")


def surviving_rows(candidates: Population, size: int, spread: Spread) -> Ints:
    """Whole fronts while they fit, then the best spread of the next."""
    rows, count = np.empty(min(size, len(candidates)), dtype=np.int64), 0
    for front in fronts(candidates):
        kept = front[: size - count]
        if len(front) > 2 or candidates.solutions is not None:
            kept = thinned_rows(candidates, front, size - count, spread)
        rows[count : count + len(kept)] = kept
        count += len(kept)
        if count == len(rows):
            break
    return rows


def least_crowded(objectives: Floats, size: int) -> Ints:
    """Deb's cut: the rows of greatest crowding distance, which is computed once."""
    distance = np.zeros(len(objectives))
    for values in normalised(objectives).T:
        order = np.argsort(values, kind="stable")
        distance[order[1:-1]] += values[order[2:]] - values[order[:-2]]
        distance[order[[0, -1]]] = np.inf
    return np.argsort(-distance, kind="stable")[:size]
