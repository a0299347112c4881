import numba
import numpy as np

from problem.mine.construction.simd import (
    at_place,
    columns,
    eight,
    eight_of,
    lowest,
    new_simd_table,
    one_of,
    where,
)

FIELDS = columns("one", "other", "score")


@numba.njit
def score_and_pick(table, spared):
    one_of(table, spared).other = 2.5
    for block in range(len(table)):
        rows = eight_of(table, block)
        score = where(rows.one < rows.other, abs(rows.one) / rows.other, 1 - rows.other * rows.one)
        score += min(rows.one, 0.5) - max(eight(0.25), rows.other)
        score -= where(rows.one <= 0, 3, 0)
        rows.score = where(at_place(spared - 8 * block), np.inf, score)
    return lowest(table)


def test_vectors_give_what_numpy_does():
    for seed in range(50):
        rng = np.random.default_rng(seed)
        table = new_simd_table(FIELDS, rng.integers(1, 40))
        table["one"], table["other"] = rng.normal(size=(2, len(table), 8))
        spared = rng.integers(8 * len(table))
        row, least = score_and_pick(table, spared)

        one, other = table["one"].ravel(), table["other"].ravel()
        expected = np.where(one < other, abs(one) / other, 1 - other * one)
        expected += np.minimum(one, 0.5) - np.maximum(0.25, other)
        expected -= np.where(one <= 0, np.float32(3), 0)
        expected[spared] = np.inf
        assert other[spared] == 2.5
        assert np.array_equal(table["score"].ravel(), expected)
        assert (row, least) == (expected.argmin(), expected.min())
