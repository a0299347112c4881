"""The grey wolves' hunt (Mirjalili, Mirjalili and Lewis 2014)."""

from typing import NamedTuple

from numpy.random import Generator

from problem.arrays import Bools, Floats, Ints
from problem.compiled import compiled, entry_point


class Step(NamedTuple):
    """factor: the convergence factor, a. textbook: whether to take the step as published."""

    factor: float
    textbook: bool


def hunt(
    wolves: Floats, moved: Bools, genes: Floats, leaders: Ints, step: Step, rng: Generator
) -> None:
    """In place, takes each wolf's `moved` genes toward its leaders, which are rows of `genes`."""
    places = moved.ravel().nonzero()[0]
    draws = rng.random((len(places), leaders.shape[1], 2))
    _hunt(wolves, places, genes.copy(), leaders, draws, step)


@entry_point
def _hunt(
    wolves: Floats, places: Ints, genes: Floats, leaders: Ints, draws: Floats, step: Step
) -> None:
    for place in range(len(places)):
        wolf, gene = divmod(places[place], wolves.shape[1])
        # Summing moves, not positions, leaves a wolf that is already there exactly where it is.
        position, move = wolves[wolf, gene], 0.0
        for leader in range(leaders.shape[1]):
            target = genes[leaders[wolf, leader], gene]
            r1, r2 = draws[place, leader, 0], draws[place, leader, 1]
            move += _encircle(target, position, r1, r2, step) - position
        wolves[wolf, gene] = min(max(position + move / leaders.shape[1], 0.0), 1.0)


@compiled
def _encircle(leader: float, wolf: float, r1: float, r2: float, step: Step) -> float:
    """Where one leader sends a wolf: leader - A * D, with A = 2 a r1 - a and C = 2 r2.

    The textbook's D = |C * leader - wolf| is zero only at the origin, so only there can the pack
    settle. D = |C * (leader - wolf)| is the same wherever the optimum lies.
    """
    distance = 2 * r2 * leader - wolf if step.textbook else 2 * r2 * (leader - wolf)
    return leader - step.factor * (2 * r1 - 1) * abs(distance)
