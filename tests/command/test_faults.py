"""The command on real Ray, with its processes killed. The problem is the user's own problem.py."""

import json
import os
import random
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from tests.command.runs import COMMAND, record, repeatable, rows

RUN = "run problem.py:Problem --population 10 --generations 30 --interval 3 --out run"
MOMENTS = random.Random(1)  # of the run's 120 calls to evaluate


def prepare(folder):
    shutil.copy(Path(__file__).with_name("sabotaged.py"), folder / "problem.py")
    for name in ("islands", "cli", "migration"):
        (folder / f"{name}.py").write_text("raise SystemExit('not ours')", encoding="utf-8")


@pytest.fixture(scope="module")
def unbroken(pitwolf, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    prepare(folder)
    assert pitwolf(*RUN.split(), "--actors", 0, cwd=folder).returncode == 0
    return repeatable(folder / "run")


def run_with_faults(folder, faults, actors=1):
    """Also checks that the run leaves no process or temporary folder, with a long TMPDIR."""
    prepare(folder)
    long_name = folder / ("t" * 80)
    long_name.mkdir()
    with (folder / "said").open("wb") as said:
        driver = psutil.Popen(
            [COMMAND, *RUN.split(), "--actors", str(actors)],
            cwd=folder,
            env=os.environ | {"SABOTAGE": json.dumps(faults), "TMPDIR": str(long_name)},
            stdout=said,
            stderr=said,
            start_new_session=True,
        )
        started, temporary = watch(driver)
    assert len(started) > 3
    assert len(temporary) == 1
    assert still_running(started, patience=10 if driver.returncode < 0 else 0) == []
    assert not temporary.pop().exists()
    assert list(long_name.iterdir()) == []
    return driver.returncode, (folder / "said").read_text(encoding="utf-8")


def watch(driver):
    """The processes that the driver starts and the folders that they are given, until it ends."""
    started, temporary = set(), set()
    deadline = time.monotonic() + 240
    while driver.poll() is None:
        if time.monotonic() > deadline:
            driver.kill()
        with suppress(psutil.Error):
            started.update(driver.children(recursive=True))
            words = [word for child in driver.children() for word in child.cmdline()]
            temporary.update(Path(word[11:]) for word in words if word.startswith("--temp_dir="))
        time.sleep(0.2)
    return started, temporary


def still_running(processes, patience):
    deadline = time.monotonic() + patience
    while (running := list(filter(is_running, processes))) and time.monotonic() < deadline:
        time.sleep(0.1)
    return running


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def test_killing_an_island_and_the_coordinator_changes_nothing(tmp_path, unbroken):
    first, second = MOMENTS.sample(range(5, 110), 2)
    faults = [[first, "island", "SIGKILL"], [second, "coordinator", "SIGKILL"]]
    status, said = run_with_faults(tmp_path, faults)
    assert status == 0, said
    assert "Replacing island actor 0" in said
    assert "Replacing the coordinator" in said
    assert repeatable(tmp_path / "run") == unbroken


def test_a_killed_driver_resumes_to_the_same_end(tmp_path, unbroken, command):
    faults = [[20, "nobody", None], [MOMENTS.randrange(50, 110), "driver", "SIGKILL"]]
    assert run_with_faults(tmp_path, faults)[0] == -9
    assert record(tmp_path / "run")["status"] == "running"
    resumed = command("resume run --actors 0")
    assert "Resuming after generation 0" not in resumed.stdout
    assert repeatable(tmp_path / "run") == unbroken


@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", 143)])
def test_a_signal_to_the_whole_job_saves_the_front(tmp_path, unbroken, command, name, status):
    ended, said = run_with_faults(tmp_path, [[MOMENTS.randrange(20, 110), "group", name]])
    assert ended == status, said
    assert "pitwolf resume run" in said
    assert "Traceback" not in said
    assert rows(tmp_path / "run/front.csv")
    command("resume run --actors 0")
    assert repeatable(tmp_path / "run") == unbroken


TWICE_FROM_A_SCRIPT = """
import os, signal, psutil, ray
from islands import optimize

class Line:
    lower, upper, n_objectives = [0], [1], 1
    def evaluate(self, X):
        return X

def surroundings():
    return dict(os.environ), signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM)

before = surroundings()
for actors in (1, 1, 0):
    print(optimize(Line(), islands=["gwo"], generations=3, actors=actors).variables)
    assert surroundings() == before
    assert not ray.is_initialized() and not psutil.Process().children()
"""


def test_a_script_can_run_twice_and_is_left_as_it_was(tmp_path):
    command = [sys.executable, "-c", TWICE_FROM_A_SCRIPT]
    first, second, in_process = subprocess.check_output(command, cwd=tmp_path).splitlines()
    assert first == second == in_process
