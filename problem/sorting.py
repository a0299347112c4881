"""Sorting a table's rows as a dictionary would, in a fraction of `np.lexsort`'s time."""

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point, spliced


def sort_rows(table: Floats, rows: Ints) -> tuple[Ints, Ints]:
    """These rows in order of their values: the distinct ones, and those that repeat an earlier row.

    Rows are dealt into as many buckets by their first column, which leaves little to compare.
    """
    count = len(rows)
    ordered, repeats = np.empty(count, dtype=np.int64), np.empty(count, dtype=np.int64)
    distinct = _sort(table, rows, np.zeros(count + 1, dtype=np.int64), ordered, repeats)
    return ordered[:distinct], repeats[: count - distinct]


@entry_point
def _sort(table: Floats, rows: Ints, starts: Ints, ordered: Ints, repeats: Ints) -> int:
    _shell_sort(table, ordered, _deal(table, rows, starts, ordered))
    return _set_repeats_aside(table, ordered, repeats)


@spliced
def _deal(table: Floats, rows: Ints, starts: Ints, ordered: Ints) -> int:
    """A counting sort into buckets of equal width. Returns the size of the fullest."""
    low, high = np.inf, -np.inf
    for row in rows:
        low, high = min(low, table[row, 0]), max(high, table[row, 0])
    last, fullest = len(rows) - 1, 0
    scale = last / (high - low)
    for row in rows:
        starts[_bucket((table[row, 0] - low) * scale, last) + 1] += 1
    for bucket in range(len(rows)):
        fullest = max(fullest, starts[bucket + 1])
        starts[bucket + 1] += starts[bucket]
    for row in rows:
        bucket = _bucket((table[row, 0] - low) * scale, last)
        ordered[starts[bucket]] = row
        starts[bucket] += 1
    return fullest


@compiled
def _bucket(position: float, last: int) -> int:
    """The position is NaN if all values are equal, or too far apart to subtract."""
    return int(position) if position < last else last


@spliced
def _shell_sort(table: Floats, rows: Ints, furthest: int) -> None:
    """Of rows that are at most `furthest` from their place. Equal ones go by their numbers."""
    gap = furthest
    while gap > 1:
        gap = gap // 3 if gap > 32 else 1
        for first in range(gap, len(rows)):
            row, place = rows[first], first
            while place >= gap:
                other = rows[place - gap]
                if (_difference(table, row, other) or row - other) > 0:
                    break
                rows[place] = other
                place -= gap
            rows[place] = row


@spliced
def _set_repeats_aside(table: Floats, ordered: Ints, repeats: Ints) -> int:
    """Returns how many rows are left in `ordered`."""
    distinct = 0
    for place in range(len(ordered)):
        row = ordered[place]
        if distinct > 0 and _difference(table, row, ordered[distinct - 1]) == 0:
            repeats[place - distinct] = row
        else:
            ordered[distinct] = row
            distinct += 1
    return distinct


@compiled
def _difference(table: Floats, row: int, other: int) -> float:
    """In the first column where the two differ, or 0 if there is none."""
    difference: float = table[row, 0] - table[other, 0]
    column = 1
    while difference == 0 and column < table.shape[1]:
        difference = table[row, column] - table[other, column]
        column += 1
    return difference
