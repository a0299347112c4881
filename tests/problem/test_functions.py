import moocore
import numpy as np
import pytest
from pymoo.problems import get_problem

from problem.functions import TEST_FUNCTIONS
from problem.indicators import delta, igd

ZDT = ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"]


@pytest.mark.parametrize("name", [*ZDT, "dtlz2", "tnk"])
def test_values_match_pymoo(name):
    ours = TEST_FUNCTIONS[name]
    theirs = get_problem(name, n_var=12) if name == "dtlz2" else get_problem(name)
    np.testing.assert_allclose([ours.lower, ours.upper], [theirs.xl, theirs.xu], atol=1e-12)
    assert ours.n_objectives == theirs.n_obj
    X = np.random.default_rng(0).uniform(ours.lower, ours.upper, (100, theirs.n_var))
    np.testing.assert_allclose(ours.evaluate(X), theirs.evaluate(X))


@pytest.mark.parametrize("name", ZDT)
def test_true_front_matches_pymoo(name):
    ours, theirs = TEST_FUNCTIONS[name].true_front(2000), get_problem(name).pareto_front(2000)
    assert ours.shape == (2000, 2)
    assert max(igd(ours, theirs), igd(theirs, ours)) < 1e-3


@pytest.mark.parametrize("name", ZDT)
def test_a_shifted_form_has_the_same_front_elsewhere(name):
    plain, shifted = TEST_FUNCTIONS[name], TEST_FUNCTIONS[f"{name}-shifted"]
    first = np.linspace(0, 1, 50)
    at_origin = np.column_stack((first, np.zeros((50, len(shifted.optimum)))))
    moved = at_origin + np.append(0, shifted.optimum)
    np.testing.assert_allclose(shifted.evaluate(moved), plain.evaluate(at_origin))
    assert (shifted.evaluate(at_origin)[:, 1] > plain.evaluate(at_origin)[:, 1] + 1).all()

    shares = (shifted.optimum - shifted.lower[1:]) / (shifted.upper - shifted.lower)[1:]
    assert len(set(shares)) == len(shares)
    assert np.abs(shares[:, np.newaxis] - [0, 0.5, 1]).min() >= 0.1


def test_dtlz2s_front_is_on_the_sphere_and_even():
    front = TEST_FUNCTIONS["dtlz2"].true_front(1000)
    np.testing.assert_allclose(np.linalg.norm(front, axis=1), 1)
    np.testing.assert_allclose(front.mean(axis=0), 0.5, atol=0.002)


def test_tnks_front_is_feasible_and_no_feasible_point_dominates_it():
    problem = TEST_FUNCTIONS["tnk"]
    front = problem.true_front(200)
    assert problem.evaluate(front)[1].max() < 1e-12
    rivals, constraints = problem.evaluate(1.2 * np.random.default_rng(0).random((50_000, 2)))
    everything = np.vstack((front, rivals[(constraints <= 0).all(axis=1)]))
    assert moocore.is_nondominated(everything)[:200].all()


def test_indicators_on_a_worked_case():
    true_front = np.array([[0, 16], [6, 8], [12, 0.0]])
    assert igd(true_front, true_front) == delta(true_front, true_front) == 0
    found = np.array([[9, 4], [0, 16], [3, 12.0]])
    assert igd(found, true_front) == pytest.approx((0 + 5 + 5) / 3)
    assert delta(found, true_front) == pytest.approx((5 + 2.5 + 2.5) / (5 + 15))
    assert delta(found[:1], true_front) == 1
