"""The command on real Ray, with its processes killed. The problem is the user's own problem.py."""

import json
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli.runs import record, repeatable, rows
from tests.cli.watched import run_watched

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


def run_with_faults(folder, faults):
    prepare(folder)
    return run_watched(folder, f"{RUN} --actors 1", SABOTAGE=json.dumps(faults))


def test_killing_an_island_the_coordinator_and_the_driver_changes_nothing(
    tmp_path, unbroken, command
):
    first, second = MOMENTS.sample(range(5, 40), 2)
    faults = [
        [first, "island", "SIGKILL"],
        [second, "coordinator", "SIGKILL"],
        [60, "nobody", None],  # so that the checkpoint holds what the replacements did
        [MOMENTS.randrange(85, 110), "driver", "SIGKILL"],
    ]
    status, said = run_with_faults(tmp_path, faults)
    assert status == -9, said
    assert "Replacing island actor 0" in said
    assert "Replacing the coordinator" in said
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
