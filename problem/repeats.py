"""Finding rows that are equal, in linear time: it is done every generation."""

import numpy as np
from numpy.typing import NDArray

from problem.arrays import Bools, Floats, Ints
from problem.compiled import compiled, entry_point

Bits = NDArray[np.uint64]

_MIXER = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)
_VACANT = -1


def repeats(table: Floats) -> Bools:
    """Which rows equal an earlier row."""
    # Adding zero turns -0.0 into 0.0, after which equal numbers have equal bits.
    bits = np.add(table, 0.0, order="C").view(np.uint64)
    repeated = np.zeros(len(table), dtype=np.bool_)
    _mark(bits, np.full(4 * len(table), _VACANT, dtype=np.int64), repeated)
    return repeated


@entry_point
def _mark(bits: Bits, slots: Ints, repeated: Bools) -> None:
    """`slots` is a hash table of the distinct rows seen so far."""
    for row in range(len(bits)):
        slot = _hash(bits, row) % len(slots)
        while slots[slot] != _VACANT and not _equal(bits, row, slots[slot]):
            slot = (slot + 1) % len(slots)
        if slots[slot] == _VACANT:
            slots[slot] = row
        else:
            repeated[row] = True


@compiled
def _hash(bits: Bits, row: int) -> np.int64:
    mixed = np.uint64(0)
    for column in range(bits.shape[1]):
        mixed = (mixed ^ (mixed >> _HALF) ^ bits[row, column]) * _MIXER
    return np.int64(mixed >> _HALF)


@compiled
def _equal(bits: Bits, row: int, other: int) -> bool:
    differences = 0
    for column in range(bits.shape[1]):
        differences += bits[row, column] != bits[other, column]
    return differences == 0
