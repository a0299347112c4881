"""The grey wolves' hunt (Mirjalili, Mirjalili and Lewis 2014)."""

from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point


@entry_point
def hunt(
    wolves: Floats,
    genes: Floats,
    leaders: Ints,
    shares: Floats,
    factor: float,
    textbook: bool,
    rng: Generator,
) -> None:
    """In place, moves a share of each wolf's genes toward its leaders, which are rows of `genes`."""
    for wolf in range(len(wolves)):
        for gene in range(wolves.shape[1]):
            if rng.random() < shares[wolf]:
                total = 0.0
                for leader in range(leaders.shape[1]):
                    target = genes[leaders[wolf, leader], gene]
                    total += _encircle(target, wolves[wolf, gene], factor, textbook, rng)
                wolves[wolf, gene] = min(max(total / leaders.shape[1], 0.0), 1.0)


@compiled
def _encircle(leader: float, wolf: float, factor: float, textbook: bool, rng: Generator) -> float:
    """Where one leader sends a wolf: leader - A * D, with A = 2 a r1 - a and C = 2 r2.

    The textbook's D = |C * leader - wolf| vanishes only at the origin, so only there can the pack
    settle. D = |C * (leader - wolf)| is the same wherever the optimum lies.
    """
    reach = factor * (2 * rng.random() - 1)
    weight = 2 * rng.random()
    distance = weight * leader - wolf if textbook else weight * (leader - wolf)
    return leader - reach * abs(distance)
