import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from cli.main import main
from problem.mine.io.catalogue import template_mine
from problem.mine.io.scenarios import write_scenario
from tests.cli.names import AWKWARD_NAMES
from tests.pitwolf.reports.runs import command as run_command

# Ray starts its workers at a low priority, where they starve while other tests run.
os.environ.setdefault("RAY_worker_niceness", "0")
os.environ.pop("RAY_ADDRESS", None)  # or the tests would join that cluster
signal.signal(signal.SIGINT, signal.default_int_handler)  # which a shell's `&` turns off

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def pitwolf():
    """Runs the installed command, as a user would."""
    command = Path(sys.executable).with_name("pitwolf")

    def run(*arguments, cwd=None):
        words = [command, *map(str, arguments)]
        return subprocess.run(words, cwd=cwd, capture_output=True, encoding="utf-8", timeout=240)

    return run


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a command line in this process and in an empty folder, which is quick."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def run(line):
        monkeypatch.setattr(sys, "argv", ["pitwolf", *line.split()])
        with pytest.raises(SystemExit) as ending:
            main()
        stdout, stderr = capsys.readouterr()
        return SimpleNamespace(returncode=ending.value.code, stdout=stdout, stderr=stderr)

    return run


@pytest.fixture(scope="session")
def finished_run(tmp_path_factory):
    """A short search of the template mine, with names that spreadsheets and pages trip over."""
    folder = tmp_path_factory.mktemp("shift")
    mine = folder / "mine.toml"
    write_scenario(template_mine(), mine)
    text = mine.read_text(encoding="utf-8")
    for plain, awkward in AWKWARD_NAMES.items():
        text = text.replace(f'"{plain}"', f'"{awkward}"')
    mine.write_text(text, encoding="utf-8")
    flags = ["--population", 30, "--generations", 30, "--seed", 7, "--actors", 0]
    assert run_command("run", mine, "--out", folder / "run", *flags) == 0
    return folder / "run"


@pytest.fixture
def run(finished_run, tmp_path):
    """A copy, named run, in the folder where `command` works."""
    return shutil.copytree(finished_run, tmp_path / "run")
