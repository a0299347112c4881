"""Each point's nearest neighbours, among points that come and go."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problem.arrays import Floats, Ints
from problem.compiled import compiled, spliced

Links = NDArray[np.uint32]  # unsigned, which spares numba a test for a negative index at each step


class Chain(NamedTuple):
    """Points in order of their first coordinate, each linked to the remaining ones beside it.

    `axes` has a row a coordinate. The first point and the last are stops, infinitely far away.
    """

    axes: Floats
    before: Links
    after: Links


@spliced
def lay_out(chain: Chain, points: Floats, order: Ints) -> None:
    """Fills the chain with these rows of `points`, from place 1. A walk stays at a stop."""
    last = len(order) + 1
    for axis in range(len(chain.axes)):
        chain.axes[axis, 0] = chain.axes[axis, last] = np.inf
        for place in range(1, last):
            chain.axes[axis, place] = points[order[place - 1], axis]
    chain.before[0], chain.after[last] = 0, last
    for place in range(last):
        chain.after[place], chain.before[place + 1] = place + 1, place


@compiled
def measure(chain: Chain, point: int) -> tuple[float, int]:
    """The product of a point's squared distances to its two nearest neighbours, and the nearest.

    Walks both ways along the chain until the first coordinate alone rules out nearer points.
    """
    axes, last = chain.axes, len(chain.axes) - 1
    neighbour, nearest, second = point, np.inf, np.inf
    left, right = chain.before[point], chain.after[point]
    while True:
        to_left, to_right = _gap(axes, 0, point, left), _gap(axes, 0, point, right)
        if not min(to_left, to_right) < second:
            return nearest * second if nearest > 0 else 0.0, neighbour
        # The last axis is outside the loop, which two objectives then never enter.
        to_left += _gap(axes, last, point, left)
        to_right += _gap(axes, last, point, right)
        for axis in range(1, last):
            to_left += _gap(axes, axis, point, left)
            to_right += _gap(axes, axis, point, right)
        nearer, further = min(to_left, to_right), max(to_left, to_right)
        if nearer < nearest:
            neighbour = left if to_left <= to_right else right
        nearest, second = min(nearest, nearer), min(min(second, further), max(nearest, nearer))
        left, right = chain.before[left], chain.after[right]


@compiled
def _gap(axes: Floats, axis: int, point: int, other: int) -> float:
    gap: float = axes[axis, other] - axes[axis, point]
    return gap * gap


@compiled
def link(chain: Chain, before: int, point: int) -> None:
    after = chain.after[before]
    chain.before[point], chain.after[point] = before, after
    chain.after[before] = chain.before[after] = point


@compiled
def unlink(chain: Chain, point: int) -> None:
    before, after = chain.before[point], chain.after[point]
    chain.after[before], chain.before[after] = after, before
