import numba
import numpy as np

from problem.mine.construction.simd import at_place, eight, where
from problem.mine.construction.simd_tables import columns, eight_of, lowest, new_sheet, one_of

FIELDS = columns("one", "other", "score")


@numba.njit
def score_and_pick(sheet, spared):
    one_of(sheet, spared).other = 2.5
    for block in range(len(sheet)):
        rows = eight_of(sheet, block)
        score = where(rows.one < rows.other, abs(rows.one) / rows.other, 1 - rows.other * rows.one)
        score += min(rows.one, 0.5) - max(eight(0.25), rows.other)
        score -= where(rows.one <= 0, 3, 0)
        rows.score = where(at_place(spared - 8 * block), np.inf, score)
    return lowest(sheet)


def test_octets_give_what_numpy_does():
    for seed in range(50):
        rng = np.random.default_rng(seed)
        sheet = new_sheet(FIELDS, rng.integers(1, 40))
        sheet["one"], sheet["other"] = rng.normal(size=(2, len(sheet), 8))
        spared = rng.integers(8 * len(sheet))
        row, least = score_and_pick(sheet, spared)

        one, other = sheet["one"].ravel(), sheet["other"].ravel()
        expected = np.where(one < other, abs(one) / other, 1 - other * one)
        expected += np.minimum(one, 0.5) - np.maximum(0.25, other)
        expected -= np.where(one <= 0, np.float32(3), 0)
        expected[spared] = np.inf
        assert other[spared] == 2.5
        assert np.array_equal(sheet["score"].ravel(), expected)
        assert (row, least) == (expected.argmin(), expected.min())
