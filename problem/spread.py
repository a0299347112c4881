"""Thinning a front so that what is left covers it evenly."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point


def thin(objectives: Floats, size: int) -> Ints:
    """The rows to keep, at most `size`: each objective's best, then the rest, most isolated first.

    The most crowded point is dropped, its neighbours are measured again, and so on. A point's
    room is the product of the distances to its two nearest neighbours (Kukkonen and Deb 2006),
    which unlike crowding distance still means something with three objectives or more.
    """
    best = list(dict.fromkeys(champions(objectives).tolist())) if len(objectives) else []
    if min(size, len(objectives)) <= len(best):
        return np.array(best[:size], dtype=np.int64)
    order = np.argsort(objectives[:, 0], kind="stable")
    protected = np.zeros(len(objectives), dtype=np.bool_)
    protected[best] = True
    count = len(order)
    chain = _Chain(
        normalised(objectives.take(order, axis=0)),
        np.arange(-1, count - 1),
        np.arange(1, count + 1),
    )
    room = np.zeros(count)
    heap = np.flatnonzero(~protected[order])
    _prune(chain, heap, room, size - len(best))
    kept = heap[: size - len(best)]
    return np.concatenate((best, order[kept[np.argsort(-room[kept], kind="stable")]]))


def champions(objectives: Floats) -> Ints:
    """The row of each objective's best; of equals, the first."""
    return objectives.argmin(axis=0)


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
def _prune(chain: _Chain, heap: Ints, room: Floats, keep: int) -> None:
    for point in heap:
        room[point] = _room(chain, point)
    length = len(heap)
    for position in range(length // 2, -1, -1):
        _sift_down(heap, length, position, room)
    while length > keep:
        point = heap[0]
        current = _room(chain, point)
        if current > room[point]:
            room[point] = current
        else:
            _unlink(chain, point)
            length -= 1
            heap[0] = heap[length]
        _sift_down(heap, length, 0, room)
    for position in range(length):
        room[heap[position]] = _room(chain, heap[position])


@compiled
def _room(chain: _Chain, point: int) -> float:
    points = chain.points
    nearest = second = np.inf
    for links in (chain.before, chain.after):
        other = links[point]
        while 0 <= other < len(points) and (points[other, 0] - points[point, 0]) ** 2 < second:
            distance = 0.0
            for objective in range(points.shape[1]):
                distance += (points[other, objective] - points[point, objective]) ** 2
            if distance < second:
                nearest, second = min(nearest, distance), max(nearest, distance)
            other = links[other]
    return nearest * second if nearest > 0 else 0.0


@compiled
def _unlink(chain: _Chain, point: int) -> None:
    before, after = chain.before[point], chain.after[point]
    if before >= 0:
        chain.after[before] = after
    if after < len(chain.points):
        chain.before[after] = before


@compiled
def _sift_down(heap: Ints, length: int, position: int, room: Floats) -> None:
    while 2 * position + 1 < length:
        child = 2 * position + 1
        if child + 1 < length and room[heap[child + 1]] < room[heap[child]]:
            child += 1
        if room[heap[position]] <= room[heap[child]]:
            return
        heap[position], heap[child] = heap[child], heap[position]
        position = child
