import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from cli.main import main

# Ray starts its workers at a low priority, where they starve while other tests run.
os.environ.setdefault("RAY_worker_niceness", "0")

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
