import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest

import problem as our_package
from islands.runtime.serialization import Serialized
from islands.settings import Settings
from problem import load
from problem.errors import InputError, UserCodeError

MODEL = """
from dataclasses import dataclass
import problem
from parts.scale import SCALE

@dataclass
class Model:
    n_objectives: int = 1
    lower, upper = [0], [1]

    def evaluate(self, X):
        import late
        return SCALE * X[:, 0] + problem.offset() + late.EXTRA
"""
FILES = {
    "model.py": MODEL,
    "problem.py": "def offset():\n    return 100",
    "late.py": "EXTRA = 1000",
    "parts/__init__.py": "",
    "parts/scale.py": "from .units import SCALE",
    "parts/units.py": "SCALE = 10",
}
OPEN_SERIALIZED = """
import pickle, sys, pathlib, numpy
serialized = pickle.load(sys.stdin.buffer)
print(serialized.open(pathlib.Path("scratch").absolute()).evaluate(numpy.ones((1, 1))))
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    for name, text in (FILES | {"private.py": "SECRET = 1"}).items():
        (tmp_path / "theirs" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "theirs" / name).write_text(text, encoding="utf-8")
    yield tmp_path / "theirs"
    sys.modules.pop("late", None)


def test_a_file_imports_its_siblings_even_one_named_like_our_package(folder):
    loaded = load(f"{folder}/model.py:Model")
    assert loaded.evaluate(np.ones((1, 1))).tolist() == [1110]
    assert sys.modules["problem"] is our_package
    assert loaded.user_file.sources.keys() == FILES.keys()


@pytest.mark.parametrize(
    "ending",
    [
        "it = Model()",
        "import threading\nit = Model()\nit.lock = threading.Lock()",
        "import functools\n@functools.cache\ndef f(): pass\nit = Model()\nit.f = f",
        "it = Model()\nSCALE = int(open(__file__ + '.data').read())",
    ],
    ids=["plain", "unpicklable", "pickled by name", "reads data"],
)
def test_a_file_reaches_a_machine_that_does_not_have_it(folder, ending):
    (folder / "model.py").write_text(f"{MODEL}\n{ending}", encoding="utf-8")
    (folder / "model.py.data").write_text("10", encoding="utf-8")
    serialized = pickle.dumps(Serialized.of(load(f"{folder}/model.py:it")))
    shutil.rmtree(folder)
    command = [sys.executable, "-c", OPEN_SERIALIZED]
    assert subprocess.check_output(command, input=serialized, cwd=folder.parent) == b"[1110.]\n"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("model.py", "write it as file.py:name"),
        ("absent.py:it", "cannot read .*absent.py: No such file"),
        ("a\0.py:it", "is not a path: it holds a NUL"),
        ("a\0.toml", "is not a path: it holds a NUL"),
        ("~no-such-user/model.py:it", "cannot read .*~no-such-user/model.py: No such file"),
        ("loop.py:it", "cannot read .*loop.py: Too many levels"),
        ("model.py:Modle", "nothing named 'Modle'; did you mean 'Model'"),
        ("model.py:SCALE", "this int has no lower"),
        ("zdt11", "'zdt11' is not a file, a folder or a built-in problem; did you mean 'zdt1'"),
    ],
)
def test_a_wrong_name_gets_a_clear_message(folder, monkeypatch, name, message):
    monkeypatch.chdir(folder)
    (folder / "loop.py").symlink_to("loop.py")
    with pytest.raises(InputError, match=message):
        load(name)


def test_a_policys_path_is_checked_as_a_problems_is():
    with pytest.raises(InputError, match="it holds a NUL"):
        Settings(selection="a\0.py:it")


@pytest.mark.parametrize("text", ["def broken(:", "import absent_library", "it = lambda: 1 + ()"])
def test_a_file_that_raises_shows_why(folder, text):
    (folder / "model.py").write_text(text, encoding="utf-8")
    with pytest.raises(UserCodeError, match=r"(Syntax|ModuleNotFound|Type)Error"):
        load(f"{folder}/model.py:it")
