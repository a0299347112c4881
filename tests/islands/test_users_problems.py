import sys

import numpy as np
import pytest
from pymoo.core.problem import ElementwiseProblem
from pymoo.problems import get_problem

from problem.errors import InputError, UserCodeError
from problem.evaluation import Evaluator
from tests.islands.problems import Slope, front, search, slope


def test_a_class_or_a_factory_stands_for_its_problem():
    assert front(search(Slope)) == front(search(lambda: Slope())) == front(search(Slope()))


@pytest.mark.parametrize("member", ["lower", "n_objectives", "objective_names", "maximised"])
def test_a_property_that_raises_is_shown_as_the_users_fault(member):
    members = {"lower": [0], "upper": [1], "n_objectives": 1, "evaluate": abs}
    broken = type("Broken", (), members | {member: property(lambda self: 1 / 0)})
    with pytest.raises(UserCodeError, match=f"(?s)reading {member} raised.*ZeroDivisionError"):
        Evaluator(broken)


def test_one_objective_and_one_constraint_may_be_flat_lists():
    def evaluate(X):
        return list(X[:, 0]), list(0.5 - X[:, 0])

    result = search(Slope(n_objectives=1, evaluate=evaluate), generations=30)
    assert result.objectives.tolist() == [[pytest.approx(0.505, abs=0.005)]]
    assert result.variables[0, 2] == 3


def test_code_that_changes_its_input_or_reuses_its_output_does_no_harm():
    buffer = np.empty((12, 2))

    def evaluate(X):
        buffer[:] = slope(X)
        X[:] = 99
        return buffer

    assert front(search(Slope(evaluate=evaluate))) == front(search(Slope()))


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("column", [0, 2])
def test_a_value_that_is_not_finite_is_infeasible_and_counted(bad, column):
    failures = []

    def evaluate(X):
        scores = np.column_stack((slope(X), -X[:, 2]))
        scores[X[:, 0] < 0.3, column] = bad
        failures.append((X[:, 0] < 0.3).sum())
        return scores[:, :2], scores[:, 2:]

    result = search(Slope(evaluate=evaluate))
    assert result.failed_evaluations == sum(failures) > 0
    assert result.variables[:, 0].min() >= 0.3


def test_a_problem_that_always_fails_ends_with_an_empty_front():
    result = search(Slope(evaluate=lambda X: slope(X) * np.nan))
    assert (len(result.objectives), result.failed_evaluations) == (0, 480)
    assert result.closest_miss is None


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"lower": [0, 0]}, r"shapes are \(2,\) and \(3,\)"),
        ({"lower": [0, 5, 3]}, r"lower\[1\] is 5.0 and upper\[1\] is 2.0"),
        ({"upper": [1, np.inf, 3]}, r"upper\[1\] is inf"),
        ({"upper": "high"}, "upper must be an array of real numbers, not 'high'"),
        ({"n_objectives": 0}, "n_objectives is 0"),
        ({"n_objectives": 3}, "returned 2 objectives a candidate, but n_objectives is 3"),
        ({"maximised": [True]}, r"maximised is \[True\]"),
        ({"evaluate": lambda X: slope(X).T}, r"shape \(2, 12\) for 12 candidates"),
        ({"evaluate": lambda X: None}, "objectives must be an array of real numbers, not None"),
        ({"evaluate": lambda X: slope(X) * 1j}, "real numbers"),
        ({"evaluate": lambda X: (slope(X), [0.0])}, r"constraints of shape \(1,\)"),
        ({"evaluate": lambda X: (X, X, X)}, "a tuple of 3"),
        ({"warm_start": lambda count, rng: [[1, 2]]}, "rows of 3 finite numbers"),
    ],
)
def test_a_malformed_problem_gets_a_clear_message(attributes, message):
    with pytest.raises(InputError, match=message):
        search(Slope(**attributes))


def test_something_that_is_no_problem_is_told_what_it_lacks():
    with pytest.raises(InputError, match="this str has no n_objectives, evaluate"):
        search("zdt1")


def test_an_exception_shows_the_users_traceback_and_none_of_ours():
    def evaluate(X):
        return 1 / 0

    with pytest.raises(UserCodeError) as caught:
        search(Slope(evaluate=evaluate))
    assert "return 1 / 0" in str(caught.value)
    assert str(caught.value).count('File "') == 1
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_exiting_inside_evaluate_does_not_pass_for_success():
    with pytest.raises(UserCodeError, match="SystemExit: 0"):
        search(Slope(evaluate=lambda X: sys.exit(0)))


@pytest.mark.parametrize("name", ["zdt1", "bnh", "sphere"])
def test_a_pymoo_problem_gets_a_front_that_pymoo_agrees_with(name):
    problem = get_problem(name)
    result = search(problem)
    objectives, constraints = problem.evaluate(result.variables, return_values_of=["F", "G"])
    np.testing.assert_allclose(result.objectives, objectives)
    assert len(objectives) > 0
    assert (constraints <= 0).all()


def test_an_elementwise_pymoo_problem_keeps_both_kinds_of_constraint():
    class Diagonal(ElementwiseProblem):
        def _evaluate(self, x, out):
            out.update(F=x[0], G=0.25 - x[0], H=x[0] - x[1])

    problem = Diagonal(n_var=2, n_obj=1, n_ieq_constr=1, n_eq_constr=1, xl=0, xu=1)
    scores = Evaluator(problem).score(np.array([[0.5, 0.5], [0.0, 0.0], [0.5, 1.0]]))
    assert scores.violation.tolist() == pytest.approx([0, 0.25, 0.4999])


def test_objectives_run_up_to_a_stated_limit():
    assert search(get_problem("dtlz2", n_var=45, n_obj=40), patience=5).objectives.shape[1] == 40
    with pytest.raises(InputError, match="n_objectives is 256, but must be at most 255"):
        search(Slope(n_objectives=256))
