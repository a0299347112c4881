import shutil

import pytest

from problem.mine.io.catalogue import template_mine
from problem.mine.io.scenarios import write_scenario
from tests.cli.names import AWKWARD_NAMES
from tests.report.runs import command as run_command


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
