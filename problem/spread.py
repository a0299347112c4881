"""Thinning a front so that what is left covers it evenly."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point, spliced

Grades = NDArray[np.int16]
Links = NDArray[np.uint32]  # unsigned, which spares numba a test for a negative index at each step

# A point's grade is its room, in steps of about 2% of the distance to its neighbours.
_GRADES = 2048
_DROPPED, _PROTECTED = -1, _GRADES
_BITS_IGNORED = 49  # of a float, which leaves its exponent and three more
_LOWEST = int(np.float64(2.0**-240).view(np.int64)) >> _BITS_IGNORED


def thin(objectives: Floats, size: int) -> Ints:
    """The rows to keep, at most `size`: each objective's best, then the rest, most isolated first.

    The most crowded point is dropped, its neighbours are measured again, and so on. A point's
    room is the product of the distances to its two nearest neighbours (Kukkonen and Deb 2006),
    which unlike crowding distance still means something with three objectives or more. Gaps
    then still differ up to twofold, so each dropped point may take its nearest neighbour's place.
    """
    count, places = len(objectives), len(objectives) + 2
    order, grades = objectives[:, 0].argsort(kind="stable"), np.zeros(places, dtype=np.int16)
    axes, links = np.empty((objectives.shape[1], places)), np.empty((3, places), dtype=np.uint32)
    if count:
        top = np.zeros(_GRADES, dtype=np.uint32)
        _thin(normalised(objectives), order, count - size, grades, axes, links, top)
    return order[(-grades[1:-1]).argsort(kind="stable")[:size]]


def normalised(objectives: Floats) -> Floats:
    """Each objective scaled to run from 0 to 1, or all 0 where it does not vary."""
    points = np.array(objectives, dtype=np.float64, order="C")
    _rescale(points)
    return points


@entry_point
def _rescale(points: Floats) -> None:
    """Values are halved first, so that no span overflows."""
    for axis in range(points.shape[1]):
        low, high = np.inf, -np.inf
        for row in range(len(points)):
            low, high = min(low, points[row, axis] / 2), max(high, points[row, axis] / 2)
        span = high - low if high > low else 1.0
        for row in range(len(points)):
            points[row, axis] = (points[row, axis] / 2 - low) / span


class _Chain(NamedTuple):
    """Points in order of their first coordinate, each linked to the remaining ones beside it.

    `axes` has a row a coordinate. The first point and the last are stops, infinitely far away.
    """

    axes: Floats
    before: Links
    after: Links


class _Piles(NamedTuple):
    """A pile of points for each grade: the one on `top`, and the one `beneath` each, or 0."""

    top: Links
    beneath: Links


@entry_point
def _thin(
    points: Floats,
    order: Ints,
    surplus: int,
    grades: Grades,
    axes: Floats,
    links: Links,
    top: Links,
) -> None:
    """Grades each place in the chain as protected, as dropped, or by its room.

    The last three arrays are only space to work in.
    """
    chain, piles = _Chain(axes, links[0], links[1]), _Piles(top, links[2])
    _lay_out(chain, points, order)
    _protect_ends(chain, grades)
    if surplus > 0:
        _drop_most_crowded(chain, piles, surplus, grades)
        _give_second_chances(chain, grades)
    for point in range(len(grades)):
        if _DROPPED < grades[point] < _PROTECTED:
            grades[point] = _grade(_measure(chain, point)[0])


@spliced
def _protect_ends(chain: _Chain, grades: Grades) -> None:
    """Each objective's best is graded above all others, and the first objective's highest."""
    grades[0] = grades[-1] = _PROTECTED
    for rank in range(len(chain.axes)):
        axis, best = len(chain.axes) - 1 - rank, 1
        while chain.axes[axis, best] > 0:
            best += 1
        grades[best] = _PROTECTED + rank


@spliced
def _drop_most_crowded(chain: _Chain, piles: _Piles, surplus: int, grades: Grades) -> None:
    """A point's room can only grow, so all start in the lowest pile, and only it is looked at."""
    for point in range(len(grades)):
        if grades[point] < _PROTECTED:
            piles.top[0], piles.beneath[point] = point, piles.top[0]
    lowest = 0
    while surplus > 0 and lowest < _GRADES:
        if piles.top[lowest] == 0:
            lowest += 1
            continue
        point = int(np.int64(piles.top[lowest]))  # or its callees compile again, for a uint32
        piles.top[lowest] = piles.beneath[point]
        grade = _grade(_measure(chain, point)[0])
        if grade > lowest:
            piles.top[grade], piles.beneath[point] = point, piles.top[grade]
        else:
            _unlink(chain, point)
            grades[point] = _DROPPED
            surplus -= 1


@spliced
def _give_second_chances(chain: _Chain, grades: Grades) -> None:
    """Puts each dropped point back, and drops the more crowded of it and its nearest neighbour."""
    before = 0
    for point in range(len(grades)):
        if grades[point] == _DROPPED:
            _link(chain, before, point)
            room, rival = _measure(chain, point)
            wins = grades[rival] < _PROTECTED and _measure(chain, rival)[0] < room
            loser = rival if wins else point
            grades[point], grades[loser] = 0, _DROPPED
            _unlink(chain, loser)
        if grades[point] != _DROPPED:
            before = point


@compiled
def _grade(room: float) -> int:
    """The first bits of a positive float grow as its logarithm does."""
    grade = int(np.float64(room).view(np.int64) >> _BITS_IGNORED) - _LOWEST
    return 0 if grade < 0 else grade if grade < _GRADES else _GRADES - 1


@spliced
def _lay_out(chain: _Chain, points: Floats, order: Ints) -> None:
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
def _measure(chain: _Chain, point: int) -> tuple[float, int]:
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
def _link(chain: _Chain, before: int, point: int) -> None:
    after = chain.after[before]
    chain.before[point], chain.after[point] = before, after
    chain.after[before] = chain.before[after] = point


@compiled
def _unlink(chain: _Chain, point: int) -> None:
    before, after = chain.before[point], chain.after[point]
    chain.after[before], chain.before[after] = after, before
