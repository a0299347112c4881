"""Folders that version 0.1.0 wrote, less what is rebuilt from them. Never rewrite them."""

import json
import shutil
from pathlib import Path

import pytest

from islands.checkpoint import Checkpoints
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
        found = {kpi: verdict["kpis"][kpi] for kpi in plan}
        assert found == pytest.approx({k: float(v) for k, v in plan.items()}, abs=1e-3)


@pytest.mark.parametrize("name", ["mine", "polished", "interrupted"])
def test_the_chosen_plan_is_the_stored_schedule(kept, name):
    kept(f"plan {name} --out plan.csv")
    assert rows(Path("plan.csv")) == rows(Path(name, "schedule.csv"))


def test_an_interrupted_run_goes_on_with_local_search(kept):
    assert kept("resume interrupted").returncode == 0
    run = record(Path("interrupted"))
    assert (run["status"], run["evaluations"], run["reproducible"]) == ("finished", 1600, False)
    state, _ = Checkpoints(Path("interrupted")).read()
    assert all(island.memory or island.tasks_finished for island in state.islands)


def test_a_polished_plan_outlasts_resumes(kept):
    before = rows(Path("polished/front.csv"))[-1]
    assert kept("report polished").returncode == 0
    assert "has finished" in kept("resume polished").stdout
    for _ in range(2):
        Path("polished/schedule.csv").unlink()
        assert kept("resume polished").returncode == 0
        assert rows(Path("polished/origins.csv"))[-1]["move"] == "polish"
        after = rows(Path("polished/front.csv"))[-1]
        assert (after["km"], after["trucks"]) == (before["km"], before["trucks"])


@pytest.mark.parametrize("name", ["mine", "zdt1"])
def test_a_report_is_built_and_the_run_goes_on(kept, name):
    assert kept(f"report {name}").returncode == 0
    assert Path(name, "report.html").is_file()
    before = record(Path(name))
    assert kept(f"resume {name} --generations {2 * before['generations']}").returncode == 0
    assert record(Path(name))["evaluations"] == 2 * before["evaluations"]


def test_a_study_of_a_mine_goes_on_as_it_began(kept):
    min(Path("mine-study/cells").iterdir()).unlink()
    done = kept("study mine-study.toml --out mine-study --actors 0")
    assert (done.returncode, "with 1 done already" in done.stdout) == (0, True)
    assert "local_search" not in Path("mine-study/study.json").read_text(encoding="utf-8")


def test_a_study_is_analysed_again_from_its_stored_runs(kept):
    cells = {path: path.stat().st_mtime_ns for path in Path("study/cells").rglob("*.msgpack")}
    before = rows(Path("study/runs.csv"))
    assert kept("study study.toml --out study --actors 0").returncode == 0
    assert len(cells) == len(before) == 4
    assert {path: path.stat().st_mtime_ns for path in cells} == cells
    assert rows(Path("study/runs.csv")) == before
