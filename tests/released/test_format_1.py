"""Folders that version 0.1.0 wrote, less what is rebuilt from them. Never rewrite them."""

import json
import shutil
from pathlib import Path

import pytest

from tests.cli.runs import record, rows

KEPT = Path(__file__).with_name("format-1")


@pytest.fixture
def kept(command):
    shutil.copytree(KEPT, Path.cwd(), dirs_exist_ok=True)
    return command


def test_every_stored_plan_is_exported_with_its_stored_figures(kept):
    front = rows(Path("mine/front.csv"))
    assert len(front) > 1
    for plan in front:
        assert kept(f"plan mine --id {plan.pop('id')} --out plan.csv").returncode == 0
        verdict = json.loads(kept("verify mine/scenario.toml plan.csv --json").stdout)
        assert verdict["valid"]
        assert verdict["kpis"] == pytest.approx({k: float(v) for k, v in plan.items()}, abs=1e-3)


def test_the_chosen_plan_is_the_stored_schedule(kept):
    kept("plan mine --out plan.csv")
    assert rows(Path("plan.csv")) == rows(Path("mine/schedule.csv"))


@pytest.mark.parametrize("name", ["mine", "zdt1"])
def test_a_report_is_built_and_the_run_goes_on(kept, name):
    assert kept(f"report {name}").returncode == 0
    assert Path(name, "report.html").is_file()
    before = record(Path(name))
    assert kept(f"resume {name} --generations {2 * before['generations']}").returncode == 0
    assert record(Path(name))["evaluations"] == 2 * before["evaluations"]


def test_a_study_is_analysed_again_from_its_stored_runs(kept):
    cells = {path: path.stat().st_mtime_ns for path in Path("study/cells").rglob("*.msgpack")}
    before = rows(Path("study/runs.csv"))
    assert kept("study study.toml --out study --actors 0").returncode == 0
    assert len(cells) == len(before) == 4
    assert {path: path.stat().st_mtime_ns for path in cells} == cells
    assert rows(Path("study/runs.csv")) == before
