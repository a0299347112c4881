"""Per-island settings, the user's own pieces, and how a wrong one is refused."""

import json
import pickle
import shutil
import subprocess
import sys
from dataclasses import dataclass

import pytest

from islands.algorithms import ALGORITHMS
from islands.algorithms.nsga2 import Nsga2
from islands.runtime.serialization import SerializedStrategy
from islands.settings import Settings
from islands.strategy import Strategy
from problem.errors import InputError, UserCodeError
from tests.islands.problems import Slope, front, search

OPEN_SERIALIZED = """
import pathlib, pickle, sys
strategy = pickle.load(sys.stdin.buffer).open(pathlib.Path("scratch").absolute())
print(strategy.routing.topology(4, None))
"""


def algorithm(**methods):
    real = ALGORITHMS["nsga2"]
    return type("Own", (), {"ask": real.ask, "tell": real.tell, "elites": real.elites} | methods)


def test_text_a_mapping_and_an_object_say_the_same():
    rated = "nsga2+crossover_rate=5e-1+mutate_copies=false+mutation_index=1e+1"
    keys = {"crossover_rate": 0.5, "mutate_copies": False, "mutation_index": 10}
    spellings = [rated, {"algorithm": "nsga2"} | keys, Nsga2(**keys)]
    fronts = {front(search(Slope(), islands=[island, "gwo"])) for island in spellings}
    assert len(fronts) == 1
    assert front(search(Slope(), islands="nsga2,gwo")) not in fronts


def test_settings_are_plain_data_that_mean_the_same_when_read_back():
    settings = Settings(
        islands="gwo+selection=a.py:b+migrants=2,nsga2+crossover_rate=1", topology="0-1, 1-0"
    )
    assert Settings(**json.loads(json.dumps(vars(settings)))) == settings
    assert settings.algorithms == ["gwo", "nsga2+crossover_rate=1"]


def test_each_island_follows_its_own_policies():
    islands = ["gwo+migrants=1", "gwo+migrants=0", "gwo+replacement=worst", "gwo+selection=random"]
    flows = search(Slope(), islands=islands, migrants=12, topology=[(0, 1), (1, 0), (3, 2)]).flows
    assert [flow[:3] for flow in flows] == [(0, 1, 3), (3, 2, 36)]
    assert flows[1].accepted >= 12


def test_different_algorithms_of_one_name_are_told_apart():
    one, other = Nsga2(), Nsga2(crossover_rate=0.1)
    assert Settings(islands=[one, other, one]).algorithms == ["Nsga2", "Nsga2#2", "Nsga2"]


def test_a_class_is_made_with_the_islands_settings():
    made = []

    @dataclass
    class Stepped(algorithm()):
        step: float

        def __post_init__(self):
            made.append(self.step)

    result = search(Slope(), islands=[{"algorithm": Stepped, "step": 0.2}])
    assert made == [0.2]
    assert front(result) == front(search(Slope(), islands=["nsga2+adapts=false"]))


def test_a_file_reaches_a_machine_that_does_not_have_it(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    theirs = tmp_path / "theirs"
    theirs.mkdir()
    (theirs / "shape.py").write_bytes(b"from hub_of import HUB\nit = lambda n, rng: [(HUB, 0)]")
    (theirs / "hub_of.py").write_bytes(b"HUB = 3")
    serialized = pickle.dumps(
        SerializedStrategy.of(Strategy(Settings(topology=f"{theirs}/shape.py:it")))
    )
    shutil.rmtree(theirs)
    command = [sys.executable, "-c", OPEN_SERIALIZED]
    assert subprocess.check_output(command, input=serialized, cwd=tmp_path) == b"[(3, 0)]\n"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"topology": [(0, 4)]}, "does not fit 4 islands: it has the edge 0-4"),
        ({"topology": "1-1"}, "topology '1-1' has an edge from island 1 to itself"),
        ({"topology": [0, 1]}, "the edge 0, which is not two island numbers"),
        ({"topology": lambda islands, rng: None}, "must give .* pairs, not None"),
        ({"selection": "elite"}, "selection 'elite' is not known; did you mean 'elites'"),
        ({"selection": "own.py"}, "write it as file.py:name"),
        ({"selection": lambda departure: [0]}, "must return a population.* returned list"),
        ({"selection": lambda departure: departure.residents[0]}, "not one number"),
        ({"selection": lambda departure: departure.residents}, "returned 12 .* at most 1"),
        ({"replacement": lambda landing: landing.migrants}, "returned 1 .* must return 12"),
        ({"adaptive": "no"}, "adaptive 'no' must be true or false"),
        ({"lag": 2, "timing": "lockstep"}, "lag 2 is for the timing 'lagged'"),
        ({"islands": [{"selection": "random"}]}, "does not name its algorithm"),
        ({"islands": "gwo+selecton=random"}, "no setting 'selecton'; did you mean 'selection'"),
        ({"islands": "gwo+interval=3"}, "no setting 'interval'"),
        ({"islands": "gwo+migrants=13"}, "migrants 13 must be at most 12"),
        ({"islands": "gwo+tournament_size=2.5"}, "tournament_size 2.5 must be a whole number"),
        ({"islands": "gwo+first_factor=inf"}, "first_factor inf must be a finite number"),
        ({"islands": "nsga2+crossover_rate=2"}, "crossover_rate is 2.0, but must be 0 to 1"),
        ({"islands": [object]}, "an algorithm needs ask, tell, elites"),
        ({"islands": [algorithm(ask=lambda *_: [0.5])]}, r"Own's ask must .* shape \(12, 3\)"),
        ({"islands": [algorithm(tell=lambda _, each, size: each[:1])]}, "Own's tell returned 1"),
        (
            {"islands": [algorithm(elites=lambda *_: [12])] * 2},
            "Own's elites must return at most 1",
        ),
    ],
)
def test_what_cannot_work_is_refused_by_name(settings, message):
    with pytest.raises(InputError, match=message):
        search(Slope(), **{"migrants": 1, "topology": "ring"} | settings)


def broken(*arguments):
    raise KeyError("oops")


@pytest.mark.parametrize(
    "settings",
    [
        *({kind: broken} for kind in ("topology", "selection", "replacement")),
        *({"islands": [algorithm(**{name: broken})] * 2} for name in ("ask", "tell", "elites")),
    ],
)
def test_an_exception_shows_the_users_traceback_alone(settings):
    with pytest.raises(UserCodeError, match=r'raise KeyError\("oops"\)') as caught:
        search(Slope(), **settings)
    assert str(caught.value).count('File "') == 1
