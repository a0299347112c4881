"""Choosing each wolf's leaders from a population that is kept best first."""

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import entry_point, spliced
from problem.population import Population
from problem.rng import FastRng, lesser_of_two
from problem.spread import normalised

LEADERS = 3
_FURTHEST = np.finfo(np.float64).max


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
