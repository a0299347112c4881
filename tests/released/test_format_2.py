"""Stored runs with local search. Never rewrite them.

`mine` has limits and pooled trucks, and was stopped half way. `timed-rules` has format 2 of trips.
"""

import shutil
from pathlib import Path

import pytest

import pitwolf
from tests.cli.runs import rows


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format-2") / "mine", tmp_path / "mine")


def test_its_plans_open_under_their_trucks_names(folder, tmp_path):
    run = pitwolf.open_run(folder)
    assert all(run.plan(row["id"]).schedule for row in run.rows)
    assert rows(run.plan().save(tmp_path / "plan.csv")) == rows(folder / "schedule.csv")
    assert "101" in {row.truck for row in run.plan().schedule}
    assert pitwolf.report(run).is_file()


def test_it_goes_on_within_its_limits(folder):
    cheapest = pitwolf.open_run(folder).rows[0]["cost"]
    run = pitwolf.resume(folder)
    assert (run.record["status"], run.record["evaluations"]) == ("finished", 640)
    assert run.rows[0]["cost"] <= cheapest
    assert run.front["grade_dev"].max() <= 0.5


def test_breaks_and_final_charges_are_kept_and_searched_on(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format-2") / "timed-rules", tmp_path / "run")
    run = pitwolf.open_run(folder)
    assert rows(run.plan().save(tmp_path / "plan.csv")) == rows(folder / "schedule.csv")
    assert "break" in {row.activity for row in run.plan().schedule}
    assert run.plan().schedule[-1].activity == "charge"
    assert pitwolf.resume(folder, generations=320).rows[0]["cost"] <= run.rows[0]["cost"]
