"""The tutorial's commands work as they stand, and the manual agrees with the commands."""

import re
import shutil
from dataclasses import asdict
from itertools import count
from pathlib import Path

import openpyxl
import pytest
from typer.main import get_command

import pitwolf
from cli.main import app
from islands import defaults
from problem.mine.evaluation.noise import Noise
from tests.cli.runs import SMALL, rows

DOCS = Path(__file__).parents[2] / "docs"
PLANS = (DOCS / "plans.md").read_text(encoding="utf-8")
STOPS = (DOCS / "replanning.md").read_text(encoding="utf-8")
RUNNING = (DOCS / "running.md").read_text(encoding="utf-8")
STEPS, QUESTION = (DOCS / "tutorial.md").read_text(encoding="utf-8").split("## Chargers or")


def test_the_tutorial_gives_lists_that_hold_and_new_ones_after_a_stop(command, monkeypatch):
    monkeypatch.setattr(defaults, "LOCAL_SEARCH_GENERATIONS", 60)
    monkeypatch.setattr("pitwolf.replanning._EVALUATIONS", 4000)
    shutil.copy(DOCS / "synthetic-log.csv", ".")
    for line in "".join(re.findall(r"```sh\n(.*?)```", STEPS, re.DOTALL)).splitlines():
        done = command(line.removeprefix("pitwolf "))
        assert done.returncode == 0, (line, done.stdout, done.stderr)
    lists = openpyxl.load_workbook("drivers.xlsx").worksheets[1:-1]
    assert len(lists) == 3
    assert pitwolf.stress("tight").on_target < 0.5
    assert pitwolf.stress("mine.xlsx", "drivers.xlsx").on_target > 0.88
    assert pitwolf.verify("monday-1000/scenario.toml", "drivers-1000.xlsx").valid


def test_the_tutorials_question_has_the_bounds_that_it_states(command):
    assert command("convert working-pit swap").returncode == 0
    [station] = re.findall(r"```csv\n(.*?)```", QUESTION, re.DOTALL)
    Path("swap/chargers.csv").write_text(station, encoding="utf-8")
    found = [f"{pitwolf.bound(mine, ['cost'])['cost']:,.0f}" for mine in ("working-pit", "swap")]
    assert found == re.findall(r"\| ([\d,]+) \|$", QUESTION, re.MULTILINE)


@pytest.mark.parametrize(
    ("name", "page"), [("plan", PLANS), ("stress", PLANS), ("replan", STOPS)], ids=count()
)
def test_every_flag_is_documented(name, page):
    flags = {flag for each in get_command(app).commands[name].params for flag in each.opts}
    assert {flag for flag in flags if flag.startswith("--")} <= set(re.findall(r"--[a-z-]+", page))


def test_the_default_noise_is_as_documented():
    stated = re.findall(r"^\| `--([a-z-]+)` \| ([\d.]+) \|", PLANS, re.MULTILINE)
    assert {flag.replace("-", "_"): float(value) for flag, value in stated} == asdict(Noise())


def test_the_own_problem(command):
    source = re.findall(r"```python\n(.*?)```", RUNNING, re.DOTALL)[-1]
    Path("beam.py").write_text(source, encoding="utf-8")
    assert command(f"run beam.py:Beam {SMALL} --out run").returncode == 0
    slack = [4 * float(row["x1"]) - float(row["x2"]) for row in rows(Path("run/front.csv"))]
    assert min(slack) >= 0


def test_every_flag_of_run_is_documented():
    options = get_command(app).commands["run"].params[1:]
    flags = {
        (option.opts if option.default is False else option.secondary_opts or option.opts)[0]
        for option in options
    }
    first_cells = " ".join(re.findall(r"^\| (`--.*?) \|", RUNNING, re.MULTILINE))
    assert set(re.findall(r"--[a-z-]+", first_cells)) == flags
