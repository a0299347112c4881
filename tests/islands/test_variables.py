"""Whole, binary and choice variables, plain functions, and rows to start from."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.problems import get_problem
from pymoo.problems.single.knapsack import create_random_knapsack_problem

import pitwolf
from problem.box import Box
from problem.errors import InputError, UserCodeError
from problem.evaluation import Evaluator
from problem.user_function import from_function
from tests.islands.problems import Slope, front, search, slope


@given(st.floats(-50, 50), st.floats(1, 20))
def test_each_whole_value_has_an_equal_share_of_its_gene(lower, width):
    box = Box([lower], [lower + width + 1e-9], [0])
    whole = np.arange(np.ceil(box.lower[0]), np.floor(box.upper[0]) + 1)
    genes = (np.arange(4 * len(whole)) + 0.5) / (4 * len(whole))
    assert box.variables(genes[:, None]).ravel().tolist() == np.repeat(whole, 4).tolist()
    assert box.variables(np.array([[0.0], [1.0]])).ravel().tolist() == [whole[0], whole[-1]]
    assert box.variables(box.genes(whole[:, None])).ravel().tolist() == whole.tolist()


def test_integers_are_whole_when_evaluated_and_in_the_result():
    problem = Slope(integers=[1])
    result = search(problem)
    assert set(np.vstack(problem.seen)[:, 1]) == {-2, -1, 0, 1, 2}
    assert set(result.variables[:, 1]) == {0}
    assert (slope(result.variables) == result.objectives).all()


@pytest.mark.parametrize("integers", [[3], [-1], [True, False, True], [0.5], "01", 1])
def test_integers_must_be_indices(integers):
    with pytest.raises(InputError, match="integers must list indices of variables, from 0 to 2"):
        Evaluator(Slope(integers=integers))


def test_an_integer_needs_a_whole_number_within_its_bounds():
    with pytest.raises(InputError, match=r"no whole number from lower\[0\] 0.2 to"):
        from_function(sum, [0.2], [0.8], integers=[0])


def test_pymoos_vtype_is_the_type_of_the_variables():
    class Near(ElementwiseProblem):
        def _evaluate(self, x, out):
            out["F"] = ((x - [2.4989, -3.2]) ** 2).sum()

    found = search(Near(n_var=2, xl=-5, xu=5, vtype=int)).variables
    assert (found.dtype.kind, found.tolist()) == ("i", [[2, -3]])
    knapsack = create_random_knapsack_problem(8)
    result = search(knapsack)
    objectives, constraints = knapsack.evaluate(result.variables)
    assert result.variables.dtype == bool
    assert (objectives, constraints) == (result.objectives, result.constraints)


class Shelf(ElementwiseProblem):
    """pymoo's mixed variables. On its front only the width varies."""

    def __init__(self, vars=None):
        vars = vars or {
            "wood": Choice(options=["pine", "=oak", None]),
            "legs": Integer(bounds=(-4, 4)),
            "oiled": Binary(),
            "f1": Real(bounds=(0.1, 2)),
        }
        super().__init__(vars=vars, n_obj=2)

    def _evaluate(self, x, out):
        waste = 3 * ((x["wood"] != "=oak") + abs(x["legs"] + 3) + (not x["oiled"]))
        out["F"] = [x["f1"] + waste, 2 - x["f1"] + waste]


def test_a_folder_shows_mixed_variables_by_name(tmp_path):
    run = pitwolf.run(Shelf(), out=tmp_path, population=12, generations=20, actors=0)
    header, first, *_ = (tmp_path / "front.csv").read_text(encoding="utf-8").splitlines()
    assert header == "id,f1,f2,wood,legs,oiled,x_f1"
    assert ",'=oak,-3,1," in first
    assert pitwolf.open_run(tmp_path).rows == run.rows


def test_mixed_variables_are_solved_and_can_be_started_from():
    result = search(Shelf(), generations=20)
    assert {(row["wood"], row["legs"], row["oiled"]) for row in result.variables} == {
        ("=oak", -3, True)
    }
    assert (Shelf().evaluate(result.variables) == result.objectives).all()
    again = search(
        Shelf(), generations=1, population=len(result.variables), initial=result.variables
    )
    assert all(row in again.variables for row in result.variables)


@pytest.mark.parametrize("variable", [Real(), Integer(), Choice(options=[]), 3])
def test_a_mixed_variable_without_a_range_is_named(variable):
    with pytest.raises(InputError, match="the pymoo variable 'odd' must be"):
        Evaluator(Shelf(vars={"on": Binary(), "odd": variable}))


class Udp:
    """As pygmo wants it: one objective, an equality, an inequality, and an integer last."""

    def fitness(self, x):
        return [x[0] + x[1], x[1] - 2, 0.5 - x[0]]

    def get_bounds(self):
        return [0, 0], [1, 4]

    get_nec = get_nic = get_nix = lambda self: 1


def test_a_pygmo_problem_keeps_its_constraints_and_integers():
    assert search(Udp, generations=30).variables.tolist() == [[pytest.approx(0.505, abs=0.005), 2]]


def test_pygmos_own_problems_work_wrapped_or_not():
    pygmo = pytest.importorskip("pygmo")
    wrapped = pygmo.problem(pygmo.zdt(5, 3))  # all binary
    result = search(pygmo.zdt(5, 3))
    assert front(result) == front(search(wrapped))
    assert [wrapped.fitness(x).tolist() for x in result.variables] == result.objectives.tolist()
    assert set(result.variables.ravel()) == {0, 1}


def test_a_function_is_searched_as_the_same_batch_problem_is():
    def one(x):
        return slope(x[None])[0], [0.2 - x[0], -1]

    def batch(X):
        return slope(X), np.column_stack((0.2 - X[:, 0], np.full(len(X), -1)))

    result = search(from_function(one, Slope.lower, Slope.upper))
    assert front(result) == front(search(Slope(evaluate=batch)))
    assert (result.constraints == batch(result.variables)[1]).all()
    assert search(Slope()).constraints.shape == (len(search(Slope()).variables), 0)


def test_a_function_may_round_in_place_and_fail_with_a_lone_nan():
    def rounding(x):
        np.round(x, 1, out=x)
        return [x[0], 1 - x[0]] if x[0] < 0.5 else np.nan

    result = search(from_function(rounding, [0], [1]))
    assert [rounding(x) for x in result.variables] == result.objectives.tolist()
    assert {failure.cause for failure in result.failures} == {"it gave NaN or infinity"}


@pytest.mark.parametrize(
    ("function", "error", "message"),
    [
        (lambda x: (x[0], x[0]), InputError, "Give objectives as a list"),
        (lambda x: None, InputError, "real numbers, not None"),
        (lambda x: [1] * round(1 + x[0]), InputError, "must always return 2 objectives"),
        (lambda x: x[5], UserCodeError, "IndexError"),
    ],
)
def test_a_function_that_answers_wrongly_is_told_how(function, error, message):
    with pytest.raises(error, match=message):
        search(from_function(function, [0], [1]))


def test_a_bare_function_is_told_of_from_function():
    with pytest.raises(InputError, match=r"pitwolf.from_function\(slope, lower, upper\)"):
        search(slope)


@pytest.mark.parametrize("way", ["initial", "warm_start", "pymoo"])
def test_every_given_row_is_evaluated_exactly(way):
    box = {"lower": [-0.9, -5, 3], "upper": [1.0, 5, 3]}
    rows = np.random.default_rng(1).uniform(*box.values(), (100, 3)).round(2)
    rows[0] = [1.0, 0.0, 3]
    rows[1] = [0.1, 0.0, 3]
    problem = seeing = Slope(**box)
    if way == "pymoo":
        problem = get_problem("zdt1", n_var=3)
        problem.xl, problem.xu = map(np.array, box.values())
        problem._evaluate = lambda X, out: out.update(F=seeing.evaluate(X))
    if way != "initial":
        problem.warm_start = lambda count, rng: rows
    result = search(problem, generations=3, initial=rows if way == "initial" else None)
    assert set(map(tuple, rows)) <= set(map(tuple, np.vstack(seeing.seen)))
    assert {(1.0, 0, 3), (0.1, 0, 3)} <= set(map(tuple, result.variables))
    assert result.evaluations == 3 * 48


@pytest.mark.parametrize(
    ("initial", "message"),
    [
        ([[0, 0]], "initial must be rows of 3 finite numbers"),
        ([[0, 0, 3], [1.5, 0, 3]], r"1.5 at \[1, 0\], which must be from 0 to 1"),
        ([0, 0.5, 3], "must be a whole number from -2 to 2"),
        ([[0, 0, 3]] * 481, "481 rows, but the budget is 480"),
    ],
)
def test_rows_that_cannot_all_be_used_are_refused(initial, message):
    with pytest.raises(InputError, match=message):
        search(Slope(integers=[1]), initial=initial)
