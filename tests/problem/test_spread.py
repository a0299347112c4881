import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from islands.algorithms.elitist import least_crowded
from problem.functions import TEST_FUNCTIONS
from problem.indicators import delta, igd
from problem.spread import thin
from tests.islands.algorithms.populations import populations


def rooms(points):
    """The product of each point's distances to its two nearest neighbours."""
    distances = np.linalg.norm(points[:, np.newaxis] - points, axis=2)
    return np.sort(distances, axis=1)[:, 1:3].prod(axis=1)


def scattered(seed, width):
    points = np.random.default_rng(seed).random((40, width))
    return (points - points.min(axis=0)) / np.ptp(points, axis=0)


ONE_GRADE = 1.125**0.5  # rooms that differ by less than this factor may count as equal


@given(st.integers(0, 1000), st.integers(1, 6), st.integers(6, 45))
def test_thin_lists_each_objectives_best_and_then_the_most_isolated(seed, width, size):
    points = scattered(seed, width)
    best = list(dict.fromkeys(points.argmin(axis=0)))
    kept = thin(points, size)
    assert kept[: len(best)].tolist() == best
    room = rooms(points[kept])[len(best) :]
    assert (room <= ONE_GRADE * np.minimum.accumulate(room)).all()


@given(st.integers(0, 1000), st.integers(1, 6))
def test_thin_by_one_drops_the_most_crowded(seed, width):
    points = scattered(seed, width)
    room = rooms(points)
    room[points.argmin(axis=0)] = np.inf
    [dropped] = set(range(40)) - set(thin(points, 39))
    assert room[dropped] <= ONE_GRADE * room.min()


def test_thin_measures_again_after_each_drop_and_so_keeps_one_of_each_cluster():
    rng = np.random.default_rng(0)
    centres = TEST_FUNCTIONS["dtlz2"].true_front(30)
    points = centres.repeat(5, axis=0) + rng.normal(0, 1e-4, (150, 3))
    assert sorted(thin(points, 30) // 5) == list(range(30))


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
