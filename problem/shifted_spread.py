"""Thinning a front so that a search still converges where dominance no longer drives it."""

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.spread import normalised


def thin_shifted(objectives: Floats, size: int) -> Ints:
    """The rows to keep, at most `size`: each objective's best, then the rest, most room first.

    As in `thin`, the point with least room is dropped, again and again. But a distance counts only
    the objectives in which the point is the better, so one that lags behind its neighbours has
    little room. This is shift-based density estimation (Li, Yang and Liu 2014).
    """
    count = len(objectives)
    if count == 0:
        return np.empty(0, dtype=np.int64)
    points = normalised(objectives)
    by_sum = points.sum(axis=1).argsort(kind="stable")
    ends = np.array(list(dict.fromkeys(by_sum[points[by_sum].argmin(axis=0)].tolist())))
    rows = np.concatenate((ends, np.delete(np.arange(count), ends)))
    kept = min(max(size, len(ends)), count)
    rooms, nearest, gaps = np.zeros(count), np.empty(count, dtype=np.int64), np.empty(count)
    rooms[: len(ends)] = np.inf
    _thin(points[rows].T.copy(), rows, rooms, kept, nearest, gaps)
    return rows[(-rooms[:kept]).argsort(kind="stable")[:size]]


@entry_point
def _thin(axes: Floats, rows: Ints, rooms: Floats, kept: int, nearest: Ints, gaps: Floats) -> None:
    """Leaves the points to keep in the first places. Those that come with infinite room stay.

    axes: a row a coordinate. `nearest` and `gaps` are only space to work in.
    """
    count = len(rows)
    for place in range(count):
        nearest[place] = -1
    while count > kept:
        place = _least(rooms, count)
        # Room only grows as points go, so it is measured again only when it seems the least.
        if nearest[place] < 0:
            _measure(axes, count, place, rooms, nearest, gaps)
            continue
        count -= 1
        for axis in range(len(axes)):
            axes[axis, place] = axes[axis, count]
        rows[place], rooms[place], nearest[place] = rows[count], rooms[count], nearest[count]
        for other in range(count):
            was = nearest[other]
            nearest[other] = -1 if was == place else place if was == count else was
    for place in range(count):
        if nearest[place] < 0 and rooms[place] < np.inf:
            _measure(axes, count, place, rooms, nearest, gaps)


@compiled
def _measure(
    axes: Floats, count: int, place: int, rooms: Floats, nearest: Ints, gaps: Floats
) -> None:
    """A point's nearest among the first `count`, and the square of its distance."""
    for other in range(count):
        gaps[other] = 0.0
    for axis in range(len(axes)):
        own = axes[axis, place]
        for other in range(count):
            lead = max(axes[axis, other] - own, 0.0)
            gaps[other] += lead * lead
    gaps[place] = np.inf
    nearest[place] = _least(gaps, count)
    rooms[place] = gaps[nearest[place]]


@compiled
def _least(values: Floats, count: int) -> int:
    best, least = 0, np.inf
    for place in range(count):
        if values[place] < least:
            best, least = place, values[place]
    return best
