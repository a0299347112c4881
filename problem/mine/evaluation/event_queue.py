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
def clear(events: Ints) -> None:
    for node in range(len(events)):
        events[node] = _NEVER


@compiled
def book(events: Ints, truck: int, time: float) -> None:
    _set(events, truck, key_of(truck, time))


@compiled
def enter(events: Ints, truck: int, time: float) -> None:
    """Books a truck more cheaply, if all are entered and the event queue is then arranged."""
    events[len(events) // 2 + truck] = key_of(truck, time)


@compiled
def arrange(events: Ints) -> None:
    for node in range(len(events) // 2 - 1, 0, -1):
        events[node] = min(events[2 * node], events[2 * node + 1])


@compiled
def cancel(events: Ints, truck: int) -> None:
    _set(events, truck, _NEVER)


@compiled
def is_empty(events: Ints) -> bool:
    return bool(events[1] == _NEVER)


@compiled
def next_truck(events: Ints) -> int:
    return int(events[1] & ((1 << _TRUCK_BITS) - 1))


@compiled
def next_key(events: Ints) -> int:
    return int(events[1])


@compiled
def key_of(truck: int, time: float) -> int:
    return int(min(time, NEVER) * _TICKS_PER_MIN) << _TRUCK_BITS | truck


@compiled
def _set(events: Ints, truck: int, key: int) -> None:
    node = len(events) // 2 + truck
    events[node] = key
    while node > 1:
        key = min(key, events[node ^ 1])
        node >>= 1
        events[node] = key
