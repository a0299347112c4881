"""NSGA-II (Deb et al. 2002), with simulated binary crossover, or SBX (Deb and Agrawal 1995)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from islands.algorithms.elitist import Elitist
from islands.algorithms.selection import tournament
from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.population import Population
from problem.rng import FastRng, random_bits, uniform

_STEP_BITS = 12
_QUANTILES = 2**_STEP_BITS // 4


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


@lru_cache
def crossover_steps(index: float) -> Floats:
    """Equally likely shares of the way from a gene to its mate's. Half are 0, and leave it be.

    The rest are quantiles of SBX's spread factor, for each of a pair's two children: drawing one
    is far quicker than raising to a power. The greater `index`, the nearer they are to 0 and 1.
    """
    chance = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
    spread = np.where(chance <= 0.5, 2 * chance, 1 / (2 - 2 * chance)) ** (1 / (index + 1))
    # Rounded, since the last digit of NumPy's power depends on the processor.
    spread = spread.astype(np.float32).astype(np.float64)
    return np.concatenate(((1 - spread) / 2, (1 + spread) / 2, np.zeros(2 * _QUANTILES)))


@entry_point
def cross(
    children: Floats, genes: Floats, rate: float, entrants: int, steps: Floats, rng: FastRng
) -> None:
    """In place, crosses a share of the children, each with a tournament's winner among `genes`."""
    for child in range(len(children)):
        if uniform(rng) < rate:
            mate = tournament(len(genes), entrants, rng)
            _cross(children, child, genes, mate, steps, rng)


@entry_point
def cross_pairs(children: Floats, mates: Floats, steps: Floats, rng: FastRng) -> None:
    """In place, crosses each child with the same row of `mates`."""
    for child in range(len(children)):
        _cross(children, child, mates, child, steps, rng)


@compiled
def _cross(
    children: Floats, child: int, genes: Floats, mate: int, steps: Floats, rng: FastRng
) -> None:
    for gene in range(children.shape[1]):
        value = children[child, gene]
        value += steps[random_bits(rng) >> (64 - _STEP_BITS)] * (genes[mate, gene] - value)
        children[child, gene] = min(max(value, 0.0), 1.0)
