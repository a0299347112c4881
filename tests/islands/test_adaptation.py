"""The defaults on problems of every shape, and the problems that they must leave alone."""

import numpy as np
import pytest
from pymoo.problems import get_problem

from islands.algorithms.credit import LEAST_SHARE, credited, gains, shares
from islands.algorithms.epsilon import STRICT_FROM, Epsilon
from islands.settings import Settings
from islands.state import first_state
from problem.evaluation import Evaluator
from problem.indicators import hypervolume, igd
from tests.islands.algorithms.populations import population_of
from tests.islands.problems import Slope, front, search, slope
from tests.islands.runs import SMALL, restored, run_from, timeless

DEFAULTS = {"population": 100, "interval": None, "evaluations": 30_000}


class Portfolio:
    lower, upper, n_objectives = np.zeros(4), np.ones(4), 2
    variances = np.array([0.01, 0.04, 0.09, 0.25])

    def evaluate(self, X):
        objectives = np.column_stack((X**2 @ self.variances, -X @ [0.03, 0.06, 0.09, 0.14]))
        return objectives, np.abs(X.sum(axis=1) - 1) - 1e-4


class Fenced(Slope):
    def evaluate(self, X):
        return slope(X), np.abs(X[:, 1] - 1) - 0.05


def test_an_equality_is_followed_to_both_ends_of_the_front():
    found = search(Portfolio(), **DEFAULTS)
    least_risk = 1 / np.sum(1 / Portfolio.variances)
    assert found.objectives.min(axis=0) == pytest.approx([least_risk, -0.14], rel=0.01)
    assert np.abs(found.variables.sum(axis=1) - 1).max() <= 1e-4


def test_a_thin_feasible_band_behind_many_local_fronts_is_reached():
    found = search(get_problem("dascmop5", 8), **DEFAULTS).objectives
    assert hypervolume(found, 1.6) > 0.7


def test_ten_objectives_converge_and_stay_spread():
    found = search(get_problem("dtlz2", n_var=19, n_obj=10), **DEFAULTS, archive=100).objectives
    assert np.median(np.linalg.norm(found, axis=1)) < 1.1
    assert found.max(axis=0).min() > 0.8


def test_a_thousand_variables_get_nearer_than_nsga2_does():
    problem = get_problem("zdt1", n_var=1000)
    found = search(problem, **DEFAULTS).objectives
    assert igd(found, problem.pareto_front()) < 0.86  # pymoo's best of 11 runs


@pytest.mark.parametrize("algorithm", ["nsga2", "gwo", "hybrid"])
@pytest.mark.parametrize("integers", [(), range(16)])
def test_a_converged_island_repeats_nothing_that_it_lately_tried(algorithm, integers):
    class Corner(Slope):
        lower, upper = np.zeros(16), np.ones(16)

        def evaluate(self, X):
            self.seen.append(X.copy())
            return X.sum(axis=1, keepdims=True) * [1, 2]

    problem = Corner(integers=integers)
    assert search(problem, islands=[algorithm], generations=100).objectives.max() < 0.5
    for start in range(90):
        tried = np.vstack(problem.seen[start : start + 6])
        assert len(np.unique(tried, axis=0)) == len(tried)


def test_a_problem_with_few_candidates_still_spends_its_budget():
    found = search(Slope(lower=(0, 0, 3), upper=(1, 1, 3), integers=[0, 1]))
    assert (found.objectives.tolist(), found.evaluations) == ([[0, 1], [1, 0]], 480)


def test_a_relaxed_run_is_the_same_from_any_stored_state_and_keeps_true_violations():
    states, _ = run_from(first_state(Evaluator(Fenced()), Settings(**SMALL)), problem=Fenced())
    assert any(island.adaptation.level for island in states[1].islands)
    for state in states[:-1]:
        later, _ = run_from(restored(state), workers=3, problem=Fenced())
        assert timeless(later[-1]) == timeless(states[-1])
        for members in (island.population for island in state.islands):
            np.testing.assert_array_equal(members.violation, members.constraints[:, 0].clip(0))


@pytest.mark.parametrize(
    ("plain", "unchanged"),
    [
        ({"islands": ["hybrid-paper"]}, {"islands": ["hybrid-paper"]}),
        ({"islands": ["hybrid+adapts=false"]}, {"islands": ["hybrid"]}),
    ],
)
def test_neither_the_papers_algorithms_nor_problems_with_local_search_adapt(plain, unchanged):
    found = search(Fenced(), **plain)
    assert front(found) == front(search(Fenced(improve=print), **unchanged))
    assert front(found) != front(search(Fenced(), islands=["hybrid"]))


def test_epsilon_overlooks_all_then_falls_from_the_median_to_nothing():
    members = population_of(np.zeros((5, 2)), violation=[0, 1, 3, 8, np.inf])
    epsilon, levels = Epsilon(falls_from=0.4), []
    for progress in (0.2, 0.4, 0.5, 0.7, STRICT_FROM, 1):
        epsilon = epsilon.at(progress, members)
        levels.append(epsilon.level)
    assert np.inf > levels[0] > 8 > levels[1] == 3 > levels[2] > levels[3] > 0 == sum(levels[4:])


def test_a_child_gains_by_its_lead_over_the_feasible_parents():
    parents = population_of([[0, 4], [4, 0], [0, 0]], violation=[0, 0, 1])
    children = population_of([[3, 3], [4, 1], [0, 0]], violation=[0, 0, 1])
    assert gains(parents, children).tolist() == [0.5, 0, 0]


def test_the_operator_that_gains_takes_over_but_none_dies_out():
    credit = np.full(3, 1 / 3)
    for _ in range(50):
        credit = credited(credit, np.array([0, 0, 1]), np.array([0, 0, 0.1]))
    assert shares(credit) == pytest.approx([LEAST_SHARE, 1 - 2 * LEAST_SHARE, LEAST_SHARE])
