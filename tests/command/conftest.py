import sys
from types import SimpleNamespace

import pytest

from cli.main import main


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
