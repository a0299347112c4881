import numpy as np
import pytest

from problem.sorting import sort_rows

DRAWS = np.random.default_rng(0).random((3000, 3))
TABLES = {
    "scattered": DRAWS,
    "round numbers": np.round(20 * DRAWS),
    "one column": np.round(500 * DRAWS[:, :1]),
    "zeros of both signs": np.round(DRAWS - 0.5),
    "nearly all in one bucket": np.exp(600 * DRAWS),
    "too far apart to subtract": (2 * DRAWS - 1) * 1.7e308,
    "too near to divide by": np.round(9 * DRAWS) * 5e-324,
}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
@pytest.mark.parametrize("count", [0, 1, 2, 50, 2500])
def test_rows_are_sorted_as_python_sorts_them_with_later_equals_set_aside(table, count):
    rows = np.random.default_rng(1).permutation(len(table))[:count]
    firsts, repeats = {}, []
    for values, row in sorted((tuple(table[row]), row) for row in rows):
        if firsts.setdefault(values, row) != row:
            repeats.append(row)
    assert [part.tolist() for part in sort_rows(table, rows)] == [list(firsts.values()), repeats]
