"""Real actors, on one Ray that these tests start as a caller might."""

import os
import signal
import threading
import time

import pytest
import ray

from islands import RunFailedError
from islands.runtime import cluster
from islands.runtime.session import ray_session
from islands.settings import Placement
from problem.errors import InputError, UserCodeError
from tests.islands.problems import Slope, front, search, slope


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


def test_an_exception_on_an_actor_shows_the_users_traceback_and_is_not_retried(tmp_path):
    def evaluate(X):
        (tmp_path / str(os.getpid())).touch()
        raise KeyError("no such pit")

    with pytest.raises(UserCodeError, match=r'raise KeyError\("no such pit"\)') as caught:
        search(Slope(evaluate=evaluate), actors=1)
    assert str(caught.value).count('File "') == 1
    assert len(list(tmp_path.iterdir())) == 1


def test_an_actor_that_keeps_dying_ends_the_run_with_the_reason(monkeypatch):
    monkeypatch.setattr("islands.runtime.posts.MOST_DEATHS", 2)
    dying = Slope(evaluate=lambda X: signal.raise_signal(signal.SIGTERM))
    with pytest.raises(RunFailedError, match=r"(?s)island actor 0 died 2 times.*died"):
        search(dying, actors=1)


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
