"""The grey wolves' hunt (Mirjalili, Mirjalili and Lewis 2014)."""

import numpy as np

from islands.algorithms.leaders import LEADERS
from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.rng import COARSE_BITS, FastRng, coarse_uniform, nth_roll, roll, uniform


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
        share_moved, seed = least_moved ** uniform(rng), roll(rng)
        # With one roll a gene and no branch, the processor moves several genes at once.
        for gene in range(wolves.shape[1]):
            position, bits = wolves[wolf, gene], nth_roll(seed, gene)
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
