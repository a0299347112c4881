"""pitwolf as users install it, run from a folder that holds their own problem.py."""

import csv
import site
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
OWN_PROBLEM = """
import numpy as np

class Parabolas:
    lower, upper, n_objectives = [-4], [4], 2

    def evaluate(self, X):
        return np.hstack([X**2, (X - 2) ** 2])
"""
SMALL = ["--population", "8", "--generations", "3", "--actors", "1"]


@pytest.fixture(scope="module", autouse=True)
def only_what_is_installed():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        yield


def run(*words, cwd=None):
    done = subprocess.run(words, cwd=cwd, capture_output=True, encoding="utf-8", timeout=280)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(requirement, environment):
    """Into a new environment that borrows this one's libraries, but not its editable pitwolf."""
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    [packages] = environment.glob("lib/python*/site-packages")
    (packages / "libraries.pth").write_text("\n".join(site.getsitepackages()), encoding="utf-8")
    options = ["--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed"]
    run(environment / "bin/python", "-m", "pip", "install", *options, requirement)
    return packages


def files_of(packages):
    found = (
        path
        for name in ("cli", "islands", "migration", "pitwolf", "problem")
        for path in (packages / name).rglob("*")
    )
    return {
        path.relative_to(packages)
        for path in found
        if path.is_file() and "__pycache__" not in path.parts
    }


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, CHECKOUT)
    return install(*folder.glob("*.whl"), folder / "environment")


@pytest.fixture
def users_folder(tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "work/problem.py").write_text(OWN_PROBLEM, encoding="utf-8")
    return tmp_path / "work"


def test_a_wheel_runs_the_main_job(from_wheel, users_folder):
    command = from_wheel.parents[2] / "bin/pitwolf"
    flags = ["--islands", "hybrid", "--no-local-search", *SMALL]  # all is compiled afresh
    run(command, "run", *flags, "--out", "mine", cwd=users_folder)
    assert "Valid" in run(command, "verify", "electric-pit", "mine/schedule.csv", cwd=users_folder)
    assert (users_folder / "mine/report.html").is_file()
    assert list(from_wheel.glob("problem/mine/construction/__pycache__/*.nbc")), "another copy ran"


def test_a_wheel_holds_every_file_of_the_packages(from_wheel):
    assert files_of(from_wheel) == files_of(CHECKOUT)


@pytest.mark.skipif(not (CHECKOUT / ".git").exists(), reason="this is not a git checkout")
def test_a_git_install_has_the_command_and_its_mines(tmp_path):
    packages = install(f"git+{CHECKOUT.as_uri()}", tmp_path / "environment")
    assert "cost" in run(packages.parents[2] / "bin/pitwolf", "bound", "paper", cwd=tmp_path)


def test_a_wheel_runs_the_users_problem(from_wheel, users_folder):
    command = from_wheel.parents[2] / "bin/pitwolf"
    flags = ["--islands", "hybrid,hybrid", *SMALL]  # another algorithm would be compiled afresh
    run(command, "run", "problem.py:Parabolas", *flags, "--out", "own", cwd=users_folder)
    with (users_folder / "own/front.csv").open(encoding="utf-8") as file:
        front = list(csv.DictReader(file))
    assert front
    assert [float(row["f1"]) for row in front] == pytest.approx(
        [float(row["x1"]) ** 2 for row in front]
    )
