import importlib.util
import multiprocessing
import sys
import tempfile

import pytest
from numba.core import config

from problem.code_cache import runs_from_cache

SOURCE = """
from problem.compiled import entry_point

@entry_point
def doubled(number):
    return 2 * number
"""


@pytest.fixture
def compiles(tmp_path, monkeypatch):
    """Calls a function as a new process would, and says whether it had to be compiled."""
    source = tmp_path / "installed" / "doubling.py"
    source.parent.mkdir()
    source.write_text(SOURCE, encoding="utf-8")
    monkeypatch.setattr(config, "CACHE_DIR", "")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home" / ".cache"))

    def call(number=21):
        spec = importlib.util.spec_from_file_location("doubling", source)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "doubling", module)
        spec.loader.exec_module(module)
        assert module.doubled(number) == 2 * number
        return bool(module.doubled.stats.cache_misses)

    return call


def block(folder):
    """A file in a folder's place stops even root."""
    folder.touch()


def test_a_job_can_be_tried_without_compiling(compiles):
    assert not runs_from_cache(compiles)
    assert compiles()
    assert runs_from_cache(compiles)


def test_each_signature_is_compiled_once(compiles):
    assert [compiles(1), compiles(1.5), compiles(2), compiles(2.5)] == [True, True, False, False]


@pytest.mark.parametrize("kept", [0, 10, 2000, -1])
def test_an_empty_or_cut_file_is_compiled_again(compiles, tmp_path, kept):
    compiles()
    [file] = tmp_path.rglob("*.nbc")
    file.write_bytes(file.read_bytes()[:kept])
    assert [compiles(), compiles()] == [True, False]


def test_a_read_only_install_with_no_home_uses_the_temporary_folder(compiles, tmp_path):
    block(tmp_path / "installed" / "__pycache__")
    block(tmp_path / "home")
    assert [compiles(), compiles()] == [True, False]


def test_a_temporary_folder_that_others_can_write_to_is_not_used(compiles, tmp_path):
    block(tmp_path / "installed" / "__pycache__")
    block(tmp_path / "home")
    compiles()
    [file] = tmp_path.rglob("*.nbc")
    file.parent.chmod(0o777)
    assert [compiles(), compiles()] == [True, True]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_of_processes_that_start_together_one_compiles(compiles):
    context = multiprocessing.get_context("fork")
    barrier, answers = context.Barrier(3), context.SimpleQueue()

    def start():
        barrier.wait()
        answers.put(compiles())

    processes = [context.Process(target=start) for _ in range(barrier.parties)]
    for process in processes:
        process.start()
    for process in processes:
        process.join(60)
        assert process.exitcode == 0
    assert sorted(answers.get() for _ in processes) == [False, False, True]
