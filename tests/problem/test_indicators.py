import numpy as np
import pytest

from problem.indicators import delta, gamma, hypervolume, igd_plus

TRUE = np.array([[0.0, 1.0], [1.0, 0.0]])


def test_hypervolume_is_the_area_of_a_staircase_inside_the_box():
    front = np.array([[0.0, 1.5], [1.0, 0.5], [3.0, 0.0]])
    assert hypervolume(front, 2.0) == 1 * 0.5 + 1 * 1.5
    assert hypervolume(front + 2, 2.0) == 0


@pytest.mark.parametrize("objectives", [1, 3, 7, 40])
def test_hypervolume_of_one_point_is_a_cube(objectives):
    volume = hypervolume(np.full((1, objectives), 0.25), 1.0)
    assert volume == pytest.approx(0.75**objectives, rel=0.02)


def test_hypervolume_counts_an_overlap_once_with_any_number_of_objectives():
    front = np.random.default_rng(1).dirichlet(np.ones(3), 20)
    padded = np.hstack((front, np.zeros((20, 37))))
    assert hypervolume(padded, 1.0) == pytest.approx(hypervolume(front, 1.0), rel=0.1)


def test_igd_plus_counts_only_where_the_found_point_is_worse():
    assert igd_plus(np.array([[0.3, 0.4]]), TRUE) == pytest.approx((0.3 + 0.4) / 2)


def test_gamma_is_measured_from_the_found_points():
    assert gamma(np.array([[0.3, 1.4]]), TRUE) == pytest.approx(0.5)


def test_delta_is_perfect_when_the_true_front_is_the_one_point_found():
    assert delta(TRUE[:1], TRUE[:1]) == 0
