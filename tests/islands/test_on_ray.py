"""Real actors, on one Ray that these tests start as a caller might."""

import ctypes
import os
import signal
import sys
import threading
import time
import zlib

import numpy as np
import pytest
import ray

import pitwolf
from islands import RunFailedError
from islands.algorithms import ALGORITHMS
from islands.runtime import cluster, watchdog
from islands.runtime.session import ray_session
from islands.settings import Placement
from problem.errors import InputError, UserCodeError
from problem.losses import noted_losses, noting_losses, report_loss
from problem.user_function import from_function
from tests.cli.runs import rows, write_problem
from tests.islands.manual import OWN_FILE
from tests.islands.problems import Slope, front, search, slope
from tests.pitwolf.studies.studies import write_study


@pytest.fixture(scope="module", autouse=True)
def callers_ray():
    with ray_session(Placement(), processes=1):
        yield


def test_more_actors_than_cpus_finishing_in_any_order_give_the_same_front(tmp_path):
    def evaluate(X):
        (tmp_path / f"{os.getpid()} {os.environ.get('NUMBA_NUM_THREADS')}").touch()
        time.sleep(os.urandom(1)[0] / 20_000)
        return slope(X)

    settings = {"islands": ["gwo", "nsga2", "hybrid"], "topology": "full", "archive": 20}
    on_actors = search(Slope(evaluate=evaluate), actors=None, **settings)

    assert front(on_actors) == front(search(Slope(), **settings))
    processes, threads = zip(*(path.name.split() for path in tmp_path.iterdir()), strict=True)
    assert len(set(processes) - {str(os.getpid())}) == 3
    assert set(threads) == {os.environ.get("NUMBA_NUM_THREADS", "1")}
    assert ray.is_initialized()


def dying_once(folder, at_call):
    """An `evaluate` that kills the first actor to call it that often."""
    calls = []

    def evaluate(X):
        calls.append(len(X))
        if len(calls) == at_call and not (folder / "died").exists():
            (folder / "died").touch()
            signal.raise_signal(signal.SIGKILL)
        return slope(X)

    return evaluate


def test_lagged_islands_run_ahead_and_give_the_same_front_through_deaths(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "mine.py").write_text(OWN_FILE, encoding="utf-8")
    driver, real = os.getpid(), ALGORITHMS["gwo"]

    class Ahead:
        tell, elites = real.tell, real.elites

        def ask(self, population, count, progress, rng):
            if progress >= 0.3:  # which is in its third epoch
                (tmp_path / "ahead").touch()
            return real.ask(population, count, progress, rng)

    class Behind(Ahead):
        def ask(self, population, count, progress, rng):
            deadline = time.monotonic() + 120
            while os.getpid() != driver and not (tmp_path / "ahead").exists():
                assert time.monotonic() < deadline, "the other island waited for this one"
                time.sleep(0.01)
            return real.ask(population, count, progress, rng)

    def selection(departure):
        is_late = (tmp_path / "died").exists() and not (tmp_path / "coordinator died").exists()
        if is_late and os.getpid() != driver:
            (tmp_path / "coordinator died").touch()
            signal.raise_signal(signal.SIGKILL)
        return departure.archive[: departure.count]

    settings = {
        "islands": [Ahead(), Behind(), f"{tmp_path}/mine.py:Jitter+selection=unlike"],
        "selection": selection,
        "replacement": f"{tmp_path}/mine.py:newest",
        "timing": "lagged",
    }
    on_actors = search(Slope(evaluate=dying_once(tmp_path, 15)), actors=2, **settings)
    assert (tmp_path / "coordinator died").exists()
    in_process = search(Slope(), **settings)
    assert (front(on_actors), on_actors.flows) == (front(in_process), in_process.flows)


def test_an_async_run_outlives_an_actor_and_spends_its_budget_exactly(tmp_path):
    problem = Slope(evaluate=dying_once(tmp_path, 9))
    result = search(problem, actors=2, timing="async", evaluations=777)
    assert (tmp_path / "died").exists()
    assert result.evaluations == 777
    assert sum(flow.accepted for flow in result.flows) > 0


@pytest.fixture
def freeze_once(tmp_path, monkeypatch):
    """A function that freezes the first actor to call it with that name."""
    monkeypatch.setattr(watchdog, "PROBE_SECONDS", 1)
    monkeypatch.setattr(watchdog, "SILENT_PROBES", 2)
    driver = os.getpid()

    def freeze(name):
        if os.getpid() != driver and not (tmp_path / name).exists():
            (tmp_path / name).touch()
            signal.raise_signal(signal.SIGSTOP)

    return freeze


def test_a_frozen_actor_is_replaced_and_a_slow_one_is_not(freeze_once, caplog):
    calls = []

    def evaluate(X):
        calls.append(len(X))
        if len(calls) == 6:
            freeze_once("in a call")
        if len(calls) == 20:
            ctypes.PyDLL(None).sleep(4)  # which holds the interpreter's lock
        return slope(X)

    def selection(departure):
        freeze_once("the coordinator")
        return departure.elites

    problem = Slope(evaluate=evaluate, prepare=lambda: freeze_once("at start-up"))
    assert front(search(problem, actors=1, selection=selection)) == front(search(Slope()))
    assert caplog.messages == [
        f"Replacing {title}, which stopped answering."
        for title in ("island actor 0", "island actor 0", "the coordinator")
    ]


def test_a_study_outlives_a_frozen_worker(freeze_once, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    freezing = "open('frozen', 'w').close(), signal.raise_signal(signal.SIGSTOP)"
    write_problem(tmp_path / "model.py", f"if not os.path.exists('frozen'): {freezing}")
    study = write_study('problems = "model.py:it"', "seeds = 1")
    for actors in (1, 0):
        pitwolf.study(study, out=str(actors), actors=actors)
    on_ray, in_process = (
        [row | {"cpu_seconds": None} for row in rows(tmp_path / folder / "runs.csv")]
        for folder in "10"
    )
    assert on_ray == in_process


def test_an_exception_on_an_actor_shows_the_users_traceback_and_is_not_retried(tmp_path):
    def evaluate(X):
        (tmp_path / str(os.getpid())).touch()
        raise KeyError("no such pit")

    with pytest.raises(UserCodeError, match=r'raise KeyError\("no such pit"\)') as caught:
        search(Slope(evaluate=evaluate), actors=1)
    assert str(caught.value).count('File "') == 1
    assert len(list(tmp_path.iterdir())) == 1


def test_an_actor_that_keeps_dying_ends_the_run_with_the_reason(monkeypatch):
    monkeypatch.setattr("islands.runtime.supervisor.MOST_DEATHS", 2)
    dying = Slope(evaluate=lambda X: signal.raise_signal(signal.SIGTERM))
    with pytest.raises(RunFailedError, match=r"(?s)island actor 0 died 2 times.*died"):
        search(dying, actors=1)


def test_candidates_that_raise_crash_or_hang_fail_just_as_a_nan_would():
    def fate(x):
        return zlib.crc32(x.tobytes()) % 200

    def fragile(x):
        if fate(x) == 0:
            signal.raise_signal(signal.SIGKILL)
        time.sleep(60 * (fate(x) == 1))
        return slope(x[None]) if fate(x) > 11 else 1 / 0

    def as_nan(x):
        return slope(x[None]) if fate(x) > 11 else np.nan

    box, settings = (Slope.lower, Slope.upper), {"on_error": "skip", "generations": 12}
    result = search(from_function(fragile, *box), actors=2, evaluation_timeout=2, **settings)
    expected = search(from_function(as_nan, *box), **settings)
    assert front(result) == front(expected)
    assert [each[:2] for each in result.failures] == [each[:2] for each in expected.failures]
    causes = {0: "its process ended by signal 9", 1: "it took over 2 s"}
    for failure in result.failures:
        assert failure.cause.startswith(causes.get(fate(failure.variables), "ZeroDivisionError"))


def test_a_hang_does_not_outlast_the_time_limit_and_slow_work_is_kept(monkeypatch):
    monkeypatch.setattr("islands.driver.GRACE_SECONDS", 1)
    calls = []

    def evaluate(X):
        calls.append(len(X))
        time.sleep(0.02 if len(calls) < 8 else 600)
        return slope(X)

    result = search(Slope(evaluate=evaluate), actors=1, islands=["gwo"], interval=20, seconds=2)
    assert result.evaluations == 7 * 12


def test_a_problem_that_cannot_travel_is_refused_with_advice():
    with pytest.raises(InputError, match=r"cannot be sent to actors .*lock.* actors 0"):
        search(Slope(lock=threading.Lock()), actors=1)


def test_the_wait_for_nodes_is_bounded(monkeypatch):
    monkeypatch.setattr(cluster, "NODE_WAIT_SECONDS", 0)
    with pytest.raises(InputError, match="nodes 2 is more than the cluster has: 1"):
        search(Slope(), actors=1, address="auto", nodes=2)


def test_another_address_than_the_callers_own_is_refused():
    with pytest.raises(InputError, match="this process has joined"):
        search(Slope(), actors=1, address="127.0.0.1:1")


def test_the_callers_own_address_may_be_given_by_name():
    port = ray.get_runtime_context().gcs_address.rpartition(":")[2]
    assert front(search(Slope(), actors=1, address=f"localhost:{port}")) == front(search(Slope()))


@pytest.mark.parametrize(
    ("actors", "cpus", "expected"),
    [
        (3, {"a": 64, "b": 2, "c": 2}, "abc"),
        (6, {"a": 2, "b": 4}, "aabbbb"),
        (2, {"a": 0, "b": 1}, "bb"),
        (2, {"a": 0}, "aa"),
    ],
)
def test_actors_reach_every_node_and_then_follow_its_cpus(actors, cpus, expected):
    assert "".join(sorted(cluster.spread(actors, cpus))) == expected


@noting_losses()
def test_what_an_actor_loses_is_told_to_the_driver():
    def evaluate(X):
        report_loss("A start was lost.")
        return slope(X)

    search(Slope(evaluate=evaluate), actors=1)
    assert noted_losses() == ["A start was lost."]
