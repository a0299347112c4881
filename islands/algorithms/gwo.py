"""The grey wolf optimizer (Mirjalili, Mirjalili and Lewis 2014).

Its leaders come from the first front, as in MOGWO (Mirjalili et al. 2016).
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from islands.algorithms.elitist import Elitist
from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point, spliced
from problem.population import Population
from problem.rng import (
    COARSE_BITS,
    FastRng,
    coarse_uniform,
    lesser_of_two,
    nth_bits,
    random_bits,
    uniform,
)
from problem.spread import normalised

LEADERS = 3
_FURTHEST = np.finfo(np.float64).max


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


def fewest_leaders(population: Population, share: float) -> int:
    """How many of the first rows may lead, however small the first front is."""
    return min(max(LEADERS, int(share * len(population))), len(population))


def leaders(population: Population, wolves: Ints, fewest: int, choices: int, rng: FastRng) -> Ints:
    """Each wolf's alpha, beta and delta, each the nearest in objectives of `choices` drawn.

    The first front, or the `fewest` first rows if that is more, is dealt into three hands, so that
    a wolf's leaders differ. Draws favour early rows: the front's ends and its sparse regions.
    """
    points, nearest = normalised(population.objectives), np.empty((len(wolves), LEADERS), np.int64)
    _draw_leaders(points, population.violation, wolves, fewest, choices, nearest, rng)
    return nearest


@entry_point
def _draw_leaders(
    points: Floats,
    violation: Floats,
    wolves: Ints,
    fewest: int,
    choices: int,
    nearest: Ints,
    rng: FastRng,
) -> None:
    top = _end_of_first_front(points, violation, fewest)
    for turn in range(len(wolves)):
        for hand in range(LEADERS):
            nearest[turn, hand] = _nearest_drawn(points, wolves[turn], top, hand, choices, rng)


@spliced
def _end_of_first_front(points: Floats, violation: Floats, start: int) -> int:
    """From `start` on. Each row behind it is matched or beaten by an earlier one, so bisect."""
    end = len(points)
    while start < end:
        middle = (start + end) >> 1
        if violation[middle] > 0 or _is_matched(points, middle):
            end = middle
        else:
            start = middle + 1
    return start


@spliced
def _is_matched(points: Floats, row: int) -> bool:
    for earlier in range(row):
        axis = 0
        while axis < points.shape[1] and points[earlier, axis] <= points[row, axis]:
            axis += 1
        if axis == points.shape[1]:
            return True
    return False


@spliced
def _nearest_drawn(
    points: Floats, wolf: int, top: int, hand: int, choices: int, rng: FastRng
) -> int:
    """A wolf learns nothing from following itself, so it does that only for want of another."""
    hand_size = top // LEADERS
    nearest, least = 0, np.inf
    for _ in range(choices):
        row, distance = min(lesser_of_two(hand_size, rng) * LEADERS + hand, top - 1), 0.0
        for axis in range(points.shape[1]):
            distance += (points[row, axis] - points[wolf, axis]) ** 2
        distance = distance if distance > 0 else _FURTHEST
        nearest, least = row if distance < least else nearest, min(distance, least)
    return nearest


@entry_point
def hunt(
    wolves: Floats,
    genes: Floats,
    leaders: Ints,
    factor: float,
    least_moved: float,
    textbook: bool,
    rng: FastRng,
) -> None:
    """In place, takes some genes of each wolf toward its leaders, which are rows of `genes`.

    `factor` is the convergence factor, a. `Gwo` describes the other settings.
    """
    for wolf in range(len(wolves)):
        alpha, beta, delta = leaders[wolf, 0], leaders[wolf, 1], leaders[wolf, 2]
        share_moved, seed = least_moved ** uniform(rng), random_bits(rng)
        # With one draw a gene and no branch, the processor moves several genes at once.
        for gene in range(wolves.shape[1]):
            position, bits = wolves[wolf, gene], nth_bits(seed, gene)
            # Summing moves, not positions, leaves a wolf that is already there exactly there.
            move = (
                _move(genes[alpha, gene], position, factor, textbook, bits >> COARSE_BITS)
                + _move(genes[beta, gene], position, factor, textbook, bits >> 3 * COARSE_BITS)
                + _move(genes[delta, gene], position, factor, textbook, bits >> 5 * COARSE_BITS)
            )
            weight = (coarse_uniform(bits) < share_moved) * (1 / LEADERS)
            wolves[wolf, gene] = min(max(position + weight * move, 0.0), 1.0)


@compiled
def _move(leader: float, wolf: float, factor: float, textbook: bool, bits: np.uint64) -> float:
    """The way to where one leader sends a wolf: leader - A * D, with A = 2 a r1 - a and C = 2 r2.

    The textbook's D = |C * leader - wolf| is zero only at the origin, so only there can the pack
    settle. D = |C * (leader - wolf)| is the same wherever the optimum lies.
    """
    r1, r2 = coarse_uniform(bits), coarse_uniform(bits >> COARSE_BITS)
    distance = 2 * r2 * leader - wolf if textbook else 2 * r2 * (leader - wolf)
    return leader - wolf - factor * (2 * r1 - 1) * abs(distance)
