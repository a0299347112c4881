"""Whose event comes next: a tournament tree over the trucks' clocks.

A key packs a time above a truck's number, so one integer comparison orders events and breaks ties.
The tree's root is entry 1, and its leaves are the second half.
"""

from problem.arrays import Ints
from problem.compiled import compiled

_TRUCK_BITS = 20
_TICKS_PER_MIN = 2**16
NEVER = 2.0**25  # as a time; later than any shift ends
_NEVER = int(NEVER * _TICKS_PER_MIN) << _TRUCK_BITS


@compiled
def size_for(trucks: int) -> int:
    """A full tree, so that every booking takes the same steps."""
    size = 2
    while size < 2 * trucks:
        size *= 2
    return size


@compiled
def clear(agenda: Ints) -> None:
    for node in range(len(agenda)):
        agenda[node] = _NEVER


@compiled
def book(agenda: Ints, truck: int, time: float) -> None:
    _set(agenda, truck, key_of(truck, time))


@compiled
def enter(agenda: Ints, truck: int, time: float) -> None:
    """Books a truck more cheaply, if all are entered and the agenda is then arranged."""
    agenda[len(agenda) // 2 + truck] = key_of(truck, time)


@compiled
def arrange(agenda: Ints) -> None:
    for node in range(len(agenda) // 2 - 1, 0, -1):
        agenda[node] = min(agenda[2 * node], agenda[2 * node + 1])


@compiled
def cancel(agenda: Ints, truck: int) -> None:
    _set(agenda, truck, _NEVER)


@compiled
def is_empty(agenda: Ints) -> bool:
    return bool(agenda[1] == _NEVER)


@compiled
def next_truck(agenda: Ints) -> int:
    return int(agenda[1] & ((1 << _TRUCK_BITS) - 1))


@compiled
def next_key(agenda: Ints) -> int:
    return int(agenda[1])


@compiled
def key_of(truck: int, time: float) -> int:
    return int(min(time, NEVER) * _TICKS_PER_MIN) << _TRUCK_BITS | truck


@compiled
def _set(agenda: Ints, truck: int, key: int) -> None:
    node = len(agenda) // 2 + truck
    agenda[node] = key
    while node > 1:
        key = min(key, agenda[node ^ 1])
        node >>= 1
        agenda[node] = key
