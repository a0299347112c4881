import itertools
import subprocess
import sys
from types import SimpleNamespace

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from islands import optimize
from islands.algorithms import ALGORITHMS
from problem import load
from problem.errors import InputError
from tests.islands.problems import Slope, front, search, slope


def test_the_documented_call_finds_the_front_of_zdt1():
    result = optimize(
        load("zdt1"), islands=["hybrid"], population=100, generations=150, archive=80, actors=0
    )
    f1, f2 = result.objectives.T
    assert (result.variables.shape, result.evaluations) == ((80, 30), 15_000)
    assert np.abs(f2 - (1 - np.sqrt(f1))).max() < 0.02
    assert (np.diff(f1) > 0).all()


@given(
    islands=st.lists(st.sampled_from(sorted(ALGORITHMS)), min_size=1, max_size=3),
    population=st.integers(4, 9),
    generations=st.integers(1, 30),
    evaluations=st.integers(27, 500),
    interval=st.integers(1, 40),
    topology=st.sampled_from(["isolated", "ring", "full"]),
)
def test_the_budget_is_spent_exactly_and_no_good_candidate_is_lost(**settings):
    problem = Slope()
    result = search(problem, **settings)
    by_generations = settings["generations"] * settings["population"] * len(settings["islands"])
    tried = slope(np.vstack(problem.seen))
    assert result.evaluations == len(tried) == min(by_generations, settings["evaluations"])
    best = np.unique(tried[moocore.is_nondominated(tried)], axis=0)
    np.testing.assert_array_equal(result.objectives, best)
    np.testing.assert_array_equal(result.objectives, slope(result.variables))


def test_one_seed_gives_one_front_and_a_time_limit_not_reached_does_not_change_it():
    first = front(search(Slope(), seed=5))
    assert front(search(Slope(), seed=5, generations=10, seconds=1000)) == first
    assert front(search(Slope(), seed=5, evaluations=480)) == first
    assert front(search(Slope(), seed=6)) != first


def test_migration_changes_the_search_and_no_migrants_is_isolation():
    isolated = front(search(Slope(), topology="isolated"))
    assert front(search(Slope(), migrants=0)) == isolated
    assert front(search(Slope(), migrants=3)) != isolated


def test_a_time_limit_stops_within_an_epoch_and_steers_the_search(monkeypatch):
    problem, shares = Slope(), []
    clock = SimpleNamespace(monotonic=lambda: float(len(problem.seen)))
    monkeypatch.setattr("islands.epoch.time", clock)
    monkeypatch.setattr("islands.driver.time", clock)
    real = ALGORITHMS["gwo"]

    def ask(population, count, progress, rng):
        shares.extend([progress] if problem.seen else [])
        return real.ask(population, count, progress, rng)

    spy = SimpleNamespace(ask=ask, tell=real.tell, elites=real.elites)
    monkeypatch.setitem(ALGORITHMS, "gwo", spy)
    result = search(problem, islands=["gwo", "gwo"], seconds=8, interval=20)
    assert (result.evaluations, result.seconds) == (8 * 12, 8)
    assert shares == [0.25, 0.25, 0.5, 0.5, 0.75, 0.75]


def test_a_warm_start_is_asked_for_once_and_shared_out_in_runs():
    calls = []

    def warm_start(count, rng):
        calls.append(count)
        return [[number / 16, 0, 3] for number in range(count - 2)]

    problem = Slope(warm_start=warm_start)
    search(problem, generations=1)
    assert calls == [12]
    suggested = [(16 * X[X[:, 1] == 0, 0]).tolist() for X in problem.seen]
    assert suggested == [[0, 1, 2], [3, 4, 5], [6, 7], [8, 9]]
    search(problem, generations=1, warm_start=False)
    assert calls == [12]


def test_maximised_objectives_are_shown_positive_and_best_first():
    result = search(Slope(evaluate=lambda X: slope(X) - [2, 0], maximised=[True, False]))
    shown = result.objectives[:, 0]
    np.testing.assert_array_equal(shown, 2 - result.variables[:, 0])
    assert all(first > second for first, second in itertools.pairwise(shown))


def test_with_nothing_feasible_the_closest_miss_is_given():
    def evaluate(X):
        return slope(X), np.column_stack((-X[:, 2], 0.5 + X[:, 0]))

    result = search(Slope(evaluate=evaluate))
    assert (result.objectives.shape, result.variables.shape) == ((0, 2), (0, 3))
    miss = result.closest_miss
    assert miss.excesses.tolist() == [0, 0.5 + miss.variables[0]]
    assert miss.variables[0] < 0.01


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"population": 10.5}, "population 10.5 must be a whole number"),
        ({"islands": []}, r"islands \[\] must list"),
        ({"islands": [3]}, "islands 3 is not known"),
        ({"seconds": "1"}, "seconds '1' must be"),
        ({"seed": None}, "seed None must be"),
        ({"warm_start": "no"}, "warm_start 'no' must be true or false"),
    ],
)
def test_arguments_of_the_wrong_type_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        search(Slope(), **settings)


def test_the_packages_and_the_commands_import_nothing_heavy():
    check = (
        "import sys, cli.commands.run, cli.commands.resume, islands, problem.errors;"
        "print({'numpy', 'numba', 'ray', 'pydantic'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", check], encoding="utf-8") == "set()\n"
