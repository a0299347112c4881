"""Thinning a front so that what is left covers it evenly."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point

_DROPPED, _KEPT, _PROTECTED = range(3)


def thin(objectives: Floats, size: int) -> Ints:
    """The rows to keep, at most `size`: each objective's best, then the rest, most isolated first.

    The most crowded point is dropped, its neighbours are measured again, and so on. A point's
    room is the product of the distances to its two nearest neighbours (Kukkonen and Deb 2006),
    which unlike crowding distance still means something with three objectives or more. Gaps
    then still differ up to twofold, so each dropped point may take its nearest neighbour's place.
    """
    best = list(dict.fromkeys(champions(objectives).tolist())) if len(objectives) else []
    if min(size, len(objectives)) <= len(best):
        return np.array(best[:size], dtype=np.int64)
    count = len(objectives)
    order = objectives[:, 0].argsort(kind="stable")
    points = normalised(objectives.take(order, axis=0))
    chain = _Chain(points, np.arange(-1, count - 1), np.arange(1, count + 1))
    fates = np.full(count, _KEPT, dtype=np.int64)
    fates[best] = _PROTECTED
    fates = fates[order]
    room = np.zeros(count)
    _thin(chain, np.flatnonzero(fates == _KEPT), count - size, fates, room)
    kept = np.flatnonzero(fates == _KEPT)
    return np.concatenate((best, order[kept[np.argsort(-room[kept], kind="stable")]]))


def champions(objectives: Floats) -> Ints:
    """The row of each objective's best; of equals, the first."""
    return np.asarray(objectives.argmin(axis=0))


def normalised(objectives: Floats) -> Floats:
    """Each objective scaled to run from 0 to 1, or all 0 where it does not vary."""
    # Halved, so that no span overflows; transposed, since numpy is faster along rows.
    columns = np.multiply(objectives.T, 0.5, order="C")
    columns -= columns.min(axis=1, keepdims=True)
    span = columns.max(axis=1, keepdims=True)
    return np.ascontiguousarray((columns / np.where(span > 0, span, 1.0)).T)


class _Chain(NamedTuple):
    """Points in order of their first objective, each linked to the surviving ones beside it."""

    points: Floats
    before: Ints
    after: Ints


@entry_point
def _thin(chain: _Chain, heap: Ints, surplus: int, fates: Ints, room: Floats) -> None:
    """Settles each point's fate, and leaves the `room` of those that are kept."""
    _drop_most_crowded(chain, heap, surplus, fates, room)
    _give_second_chances(chain, fates)
    for point in range(len(fates)):
        if fates[point] == _KEPT:
            room[point] = _measure(chain, point)[0]


@compiled
def _drop_most_crowded(chain: _Chain, heap: Ints, surplus: int, fates: Ints, room: Floats) -> None:
    """A figure in `room` can only be too low, so it is enough to check the one atop the heap."""
    length = len(heap)
    while length > len(heap) - surplus:
        point = heap[0]
        current = _measure(chain, point)[0]
        if current > room[point]:
            room[point] = current
        else:
            _unlink(chain, point)
            fates[point] = _DROPPED
            length -= 1
            heap[0] = heap[length]
        _sift_down(heap, length, room)


@compiled
def _give_second_chances(chain: _Chain, fates: Ints) -> None:
    """Puts each dropped point back, and drops the more crowded of it and its nearest neighbour."""
    before, after = -1, 0
    for point in range(len(fates)):
        if fates[point] != _DROPPED:
            before = point
            continue
        after = max(after, point)
        while after < len(fates) and fates[after] == _DROPPED:
            after += 1
        _link(chain, before, point)
        _link(chain, point, after)
        room, rival = _measure(chain, point)
        if fates[rival] == _KEPT and _measure(chain, rival)[0] < room:
            fates[point], fates[rival] = _KEPT, _DROPPED
            _unlink(chain, rival)
            before = point
        else:
            _unlink(chain, point)


@compiled
def _measure(chain: _Chain, point: int) -> tuple[float, int]:
    """The square of a point's room, and its nearest neighbour.

    Walks each way along the chain until the first objective alone rules out nearer points.
    """
    points = chain.points
    neighbour, nearest, second = point, np.inf, np.inf
    for links in (chain.before, chain.after):
        other = links[point]
        while 0 <= other < len(points) and (points[other, 0] - points[point, 0]) ** 2 < second:
            distance = 0.0
            for objective in range(points.shape[1]):
                distance += (points[other, objective] - points[point, objective]) ** 2
            if distance < nearest:
                neighbour, nearest, second = other, distance, nearest
            elif distance < second:
                second = distance
            other = links[other]
    return nearest * second if nearest > 0 else 0.0, neighbour


@compiled
def _unlink(chain: _Chain, point: int) -> None:
    _link(chain, chain.before[point], chain.after[point])


@compiled
def _link(chain: _Chain, before: int, after: int) -> None:
    if before >= 0:
        chain.after[before] = after
    if after < len(chain.points):
        chain.before[after] = before


@compiled
def _sift_down(heap: Ints, length: int, room: Floats) -> None:
    position = 0
    while 2 * position + 1 < length:
        child = 2 * position + 1
        if child + 1 < length and room[heap[child + 1]] < room[heap[child]]:
            child += 1
        if room[heap[position]] <= room[heap[child]]:
            return
        heap[position], heap[child] = heap[child], heap[position]
        position = child
