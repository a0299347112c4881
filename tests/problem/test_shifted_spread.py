import numpy as np
import pytest

from problem.shifted_spread import thin_shifted
from problem.spread import normalised


def by_definition(objectives, size):
    points, kept = normalised(objectives), list(range(len(objectives)))
    while len(kept) > size:
        leads = (points[kept][np.newaxis] - points[kept][:, np.newaxis]).clip(0)
        distances = np.linalg.norm(leads, axis=2) + np.diag(np.full(len(kept), np.inf))
        rooms = np.where(np.isin(kept, points.argmin(axis=0)), np.inf, distances.min(axis=1))
        del kept[rooms.argmin()]
    return kept


@pytest.mark.parametrize("objectives", [2, 3, 10])
@pytest.mark.parametrize("size", [12, 40, 70])
def test_the_point_with_least_room_goes_each_time(objectives, size):
    front = np.random.default_rng(size).dirichlet(np.ones(objectives), 60) ** 0.5
    assert sorted(thin_shifted(front, size)) == by_definition(front, size)


@pytest.mark.parametrize("size", [0, 1, 3, 6])
def test_each_objectives_best_comes_first(size):
    front = np.random.default_rng(1).dirichlet(np.ones(4), 30)
    rows = thin_shifted(front, size)
    assert (len(rows), rows[:4].tolist()) == (size, front.argmin(axis=0)[:size].tolist())


def test_equal_points_and_none_are_thinned():
    assert len(set(thin_shifted(np.ones((9, 3)), 4))) == 4
    assert len(thin_shifted(np.ones((0, 3)), 4)) == 0
