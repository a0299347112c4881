"""Varying the children that an island has already evaluated, so that each evaluation is new."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.random import PCG64, Generator
from numpy.typing import NDArray

from islands.algorithms.mutation import redraw
from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.rng import fast_rng, nth_bits

Words = NDArray[np.uint64]

_HALF = np.uint64(32)
_TRIES = 30  # after which a repeat is let through: a small problem may have nothing else left


class Tried:
    """A set of candidates, each known by a fingerprint that another very seldom shares.

    identities: from genes. Fingerprints are of those, since many genes give one whole number.
    earlier: from another set's `latest`.
    room: the most candidates that will be added.
    """

    def __init__(self, identities: Callable[[Floats], Floats], earlier: Ints, room: int) -> None:
        self._identities = identities
        self._table = np.zeros(1 << (3 * (len(earlier) + room) // 2).bit_length(), dtype=np.int64)
        self._marks = [earlier]
        _enter_all(self._table, earlier)

    def latest(self, count: int) -> Ints:
        return np.concatenate(self._marks)[-count:]

    def add(self, genes: Floats) -> Ints:
        """Returns the rows that it had already."""
        marks, repeats = np.empty((2, len(genes)), dtype=np.int64)
        bits = self._identities(genes).view(np.uint64)
        count = _add(self._table, bits, _keys(bits.shape[1]), marks, repeats)
        self._marks.append(marks[: len(genes) - count])
        return repeats[:count]

    def add_varied(self, children: Floats, rng: Generator) -> None:
        """In place, redraws a gene of each repeat until it is new."""
        rows = self.add(children)
        for _ in range(_TRIES):
            if len(rows) == 0:
                break
            redraw(children, rows, fast_rng(rng))
            rows = rows[self.add(children[rows])]


@cache
def _keys(count: int) -> Words:
    return np.asarray(PCG64(0).random_raw(count))


@entry_point
def _add(table: Ints, bits: Words, keys: Words, marks: Ints, repeats: Ints) -> int:
    """Fills in the new rows' fingerprints and the other rows' numbers, and counts the others."""
    count = 0
    for row in range(len(bits)):
        marks[row - count] = _fingerprint(bits, row, keys)
        if not _enter(table, marks[row - count]):
            repeats[count] = row
            count += 1
    return count


@compiled
def _fingerprint(bits: Words, row: int, keys: Words) -> int:
    """UMAC's NH hash (Black et al. 1999), which the processor works out several genes at a time."""
    total = np.uint64(0)
    for column in range(len(keys)):
        word = bits[row, column] + keys[column]
        total += (word >> _HALF) * (word << _HALF >> _HALF)
    return int(np.int64(nth_bits(total, 0)) | 1)  # never 0, which is an empty place in the table


@entry_point
def _enter_all(table: Ints, marks: Ints) -> None:
    for mark in marks:
        _enter(table, mark)


@compiled
def _enter(table: Ints, mark: int) -> bool:
    """Whether it is new to the hash table, whose length is a power of two."""
    last = len(table) - 1
    place = (mark >> 1) & last
    while table[place] != 0 and table[place] != mark:
        place = (place + 1) & last
    is_new: bool = table[place] == 0
    table[place] = mark
    return is_new
