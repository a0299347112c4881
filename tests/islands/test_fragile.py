"""Evaluators that are slow, that raise, crash or hang, and runs that stop before their budget."""

import itertools
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import pitwolf
from problem.errors import InputError, UserCodeError
from problem.guard import Fault, Guard, Tolerance
from problem.user_function import from_function
from tests.cli.watched import still_running
from tests.islands.problems import Slope, front, search, slope


def raising(X):
    if (X[:, 0] < 0.2).any():
        raise ValueError("no mesh")
    return slope(X), -X[:, 2]


def test_a_candidate_that_raises_fails_alone_as_a_nan_would():
    def as_nan(X):
        return np.where(X[:, :1] < 0.2, np.nan, slope(X)), -X[:, 2]

    result, expected = (
        search(Slope(evaluate=raising), on_error="skip"),
        search(Slope(evaluate=as_nan)),
    )
    assert front(result) == front(expected)
    assert len(result.failures) == result.failed_evaluations == expected.failed_evaluations > 0
    assert (result.constraints == -3).all()
    for failure in result.failures:
        assert (failure.cause, failure.variables[0] < 0.2) == ("ValueError: no mesh", True)
        assert 'raise ValueError("no mesh")' in failure.traceback


def test_a_function_is_not_called_twice_for_a_neighbours_failure():
    calls = []

    def function(x):
        calls.append(x)
        return raising(x[None])

    problem = from_function(function, Slope.lower, Slope.upper)
    assert search(problem, on_error="skip").evaluations == len(calls) - 1


@pytest.mark.parametrize(("one_in", "evaluations"), [(1000, 48), (30, 144)])
def test_a_run_in_which_nearly_everything_fails_stops_early(one_in, evaluations):
    calls = itertools.count()

    def function(x):
        return {}["licence"] if next(calls) % one_in else x

    problem = from_function(function, [0], [1])
    with pytest.raises(UserCodeError, match=f"(?s)of {evaluations} evaluations failed.*KeyError"):
        search(problem, on_error="skip", generations=1000)


def test_a_timeout_needs_actors():
    with pytest.raises(InputError, match="evaluation_timeout 2 needs actors"):
        search(Slope(), evaluation_timeout=2)


def test_a_crash_or_a_hang_costs_one_call_and_leaves_no_process(tmp_path):
    def evaluate(x):
        if x[0] == 1:
            os._exit(7)
        if x[0] == 2:
            (tmp_path / "pid").write_text(str(subprocess.Popen(["sleep", "60"]).pid))
            time.sleep(60)
        if x[0] == 3 and not (tmp_path / "frozen").exists():
            (tmp_path / "frozen").touch()
            signal.raise_signal(signal.SIGSTOP)
        return x[0]

    before = psutil.Process().children()
    guard = Guard(evaluate, Tolerance(skips_errors=True, seconds=1.5))
    answers = [guard.attempt(np.array([number])) for number in (0, 1, 2, 3, 4)]
    assert answers == [
        0,
        Fault("its process ended with status 7"),
        Fault("it took over 1.5 s"),
        3,
        4,
    ]
    simulator = [
        each for each in psutil.process_iter() if each.pid == int((tmp_path / "pid").read_text())
    ]
    assert still_running(simulator, patience=5) == []
    del guard
    assert psutil.Process().children() == before


def test_with_only_a_timeout_a_crash_stops_the_run():
    with pytest.raises(UserCodeError, match=r"failed at \[1\]: its process ended by signal 9"):
        Guard(lambda x: signal.raise_signal(signal.SIGKILL), Tolerance(seconds=60)).attempt(
            np.array([1])
        )


class Slow(Slope):
    """Ctrl-C comes during that call."""

    at_call = 0

    def evaluate(self, X):
        if len(self.seen) + 1 == self.at_call:
            raise KeyboardInterrupt
        time.sleep(len(X) / 1500)
        return super().evaluate(X)


def test_ctrl_c_keeps_every_whole_generation_of_a_slow_search():
    problem = Slow(at_call=15)
    with pytest.raises(KeyboardInterrupt) as stop:
        search(problem, interval=10)
    result, seen = stop.value.result, slope(np.vstack(problem.seen))
    assert result.evaluations == len(seen) == 14 * 12
    assert (result.objectives.min(axis=0) == seen.min(axis=0)).all()


def test_a_resumed_run_evaluates_nothing_twice_and_ends_as_an_unbroken_one(tmp_path):
    settings = {"population": 6, "generations": 8, "interval": 8, "actors": 0}
    settings["initial"] = [[0.3, 0.1, 3], [0.0, 1e-20, 3]]
    first, second = Slow(at_call=22), Slow()
    with pytest.raises(KeyboardInterrupt) as stop:
        pitwolf.run(first, out=tmp_path, **settings)
    assert pitwolf.open_run(tmp_path).record["evaluations"] == 21 * 6
    assert pitwolf.open_run(tmp_path).rows == stop.value.result.rows
    assert pitwolf.resume(tmp_path, problem=second).rows == pitwolf.run(Slope(), **settings).rows
    assert len(first.seen) + len(second.seen) == 4 * 8


FRAGILE = """
import pitwolf

def cost(x):
    return [x[0], 1 / x[1] - x[0]] if x[0] < 0.97 else [1 / 0]

it = pitwolf.from_function(cost, [0, 1], [1, 5], integers=[1])
"""


def test_a_run_that_met_a_bad_candidate_can_be_resumed_past_it(command):
    Path("model.py").write_text(FRAGILE, encoding="utf-8")
    stopped = command("run model.py:it --population 12 --generations 6 --actors 0 --out run")
    assert (stopped.returncode, "--on-error" in stopped.stderr) == (2, True)
    assert "failures.csv" in command("resume run --on-error skip").stdout
    assert Path("run/front.csv").read_text(encoding="utf-8").endswith(",5\n")
    assert ",ZeroDivisionError: division by zero,0.9" in Path("run/failures.csv").read_text()


@pytest.mark.parametrize(
    ("count", "evaluate"),
    [(2, slope), (1, lambda X: (X[:, 1] ** 2, 0.9 - X[:, 0])), (2, lambda X: (slope(X), X[:, 2]))],
    ids=["a front", "one objective", "never feasible"],
)
def test_patience_ends_a_run_once_it_has_converged(count, evaluate):
    problem = Slope(evaluate=evaluate, n_objectives=count)
    result = search(problem, generations=5000, patience=15, archive=50)
    assert 15 * 48 < result.evaluations < 600 * 48
    assert (abs(result.variables[:, 1]) < 0.1).all()
