import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from islands.algorithms.survival import least_crowded
from problem.functions import TEST_FUNCTIONS
from problem.indicators import delta, igd
from problem.spread import thin
from tests.algorithms.populations import populations


def thin_by_brute_force(objectives, size):
    points = (objectives - objectives.min(axis=0)) / np.ptp(objectives, axis=0)
    best, kept = set(objectives.argmin(axis=0)), list(range(len(points)))

    def room(row):
        return np.sort(np.linalg.norm(points[kept] - points[row], axis=1))[1:3].prod()

    while len(kept) > size:
        kept.remove(min(set(kept) - best, key=room))
    for row in objectives[:, 0].argsort():
        if row not in kept:
            rival = min(kept, key=lambda other: np.linalg.norm(points[other] - points[row]))
            kept.append(row)
            kept.remove(row if rival in best else min(row, rival, key=room))
    return sorted(kept)


@given(st.integers(0, 1000), st.integers(1, 6), st.integers(6, 45))
def test_thin_matches_brute_force(seed, width, size):
    objectives = np.random.default_rng(seed).random((40, width))
    assert sorted(thin(objectives, size)) == thin_by_brute_force(objectives, size)


@given(populations(), st.integers(0, 35))
def test_thin_keeps_distinct_rows_and_each_objectives_best(population, size):
    objectives = population.objectives
    kept = thin(objectives, size)
    assert kept.dtype == np.int64
    assert len(set(kept)) == len(kept) == min(size, len(objectives))
    for objective in range(min(size, objectives.shape[1])):
        assert objectives[kept, objective].min() == objectives[:, objective].min()


def test_thin_spaces_a_dense_curve_evenly():
    true_front = TEST_FUNCTIONS["zdt1"].true_front(20_000)
    front = true_front[[0, -1, *np.random.default_rng(0).choice(20_000, 2000)]]
    assert delta(front[thin(front, 300)], true_front) < 0.15


def test_thin_ignores_units():
    objectives = np.random.default_rng(0).random((200, 3))
    rescaled = objectives * [1e9, 1, 1e-9] + [5e9, -3, 0]
    assert thin(rescaled, 50).tolist() == thin(objectives, 50).tolist()


def test_thin_drops_repeats_first():
    objectives = np.array([[0, 9], [1, 8], [1.1, 7.9], [5, 4], [5, 4], [9, 0]])
    assert len(np.unique(objectives[thin(objectives, 5)], axis=0)) == 5


def test_thin_of_nothing():
    assert thin(np.empty((0, 3)), 5).tolist() == []


def test_thin_covers_a_surface_nearly_as_well_as_a_lattice_and_crowding_distance_does_not():
    problem = TEST_FUNCTIONS["dtlz2"]
    X = np.full((1000, 12), 0.5)
    X[:, :2] = np.random.default_rng(0).random((1000, 2))
    front, true_front = problem.evaluate(X), problem.true_front(3000)
    near_enough = 1.1 * igd(problem.true_front(100), true_front)
    assert igd(front[thin(front, 100)], true_front) < near_enough
    assert igd(front[least_crowded(front, 100)], true_front) > near_enough


@pytest.mark.parametrize(("size", "kept"), [(3, [0, 4, 3]), (4, [0, 4, 3, 2])])
def test_crowding_distance_on_a_worked_case(size, kept):
    first = np.array([0, 1, 2, 6, 10.0])
    assert least_crowded(np.column_stack((first, 10 - first)), size).tolist() == kept
