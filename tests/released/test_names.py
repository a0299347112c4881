"""Programs written against version 0.1.0. They pass there too: never adapt them to a change."""

import shutil
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from cli.report import write_report
from islands import optimize
from problem import load
from problem.mine import catalogue, checks, exports, files, flow, review, stress, verifier

KEPT = Path(__file__).with_name("format-1")
NAMES = {
    "cli.report": "write_report",
    "islands": "Result RunFailedError optimize",
    "islands.algorithms": "ALGORITHMS Algorithm",
    "islands.runtime": "Runtime open_runtime",
    "problem": "load",
    "problem.errors": "InputError UserCodeError",
    "problem.mine.catalogue": "BUILT_IN_MINES load_scenario template_mine",
    "problem.mine.checks": "conflicts",
    "problem.mine.exports": "Handout export is_export read_export",
    "problem.mine.files": "read_scenario read_schedule refuse_to_overwrite write_scenario "
    "write_schedule",
    "problem.mine.flow": "Flows bounds trade_offs why_infeasible",
    "problem.mine.review": "Account Roadbook Site Work account diesel_account diesel_twins",
    "problem.mine.stress": "Noise Outlook Spread stress",
    "problem.mine.verifier": "Verdict Violation verify",
    "problem.tables": "write_csv",
}


@pytest.fixture(scope="module")
def plan():
    mine = load("paper")
    result = optimize(mine, population=30, generations=10, warm_start=False, actors=0)
    plan = mine.plan(result.variables[0])
    assert [plan.kpis[name] for name in mine.objective_names] == pytest.approx(result.objectives[0])
    return plan


@pytest.mark.parametrize("module", NAMES)
def test_every_name_imports(module):
    assert [
        name for name in NAMES[module].split() if not hasattr(import_module(module), name)
    ] == []


def test_files_are_written_and_read_back(plan, tmp_path):
    scenario, schedule = plan.scenario, plan.schedule()
    files.write_scenario(scenario, tmp_path / "mine.toml")
    assert files.read_scenario(tmp_path / "mine.toml") == catalogue.load_scenario("paper")
    assert checks.conflicts(scenario.model_dump()) == []
    files.write_schedule(schedule, tmp_path / "plan.csv")
    assert verifier.verify(scenario, files.read_schedule(tmp_path / "plan.csv", scenario)).valid
    exports.export(exports.Handout(scenario, 0, plan.kpis, schedule, 360), tmp_path / "plan.json")
    assert exports.is_export(tmp_path / "plan.json")
    assert len(exports.read_export(tmp_path / "plan.json", scenario)) == len(schedule)


def test_the_flows_bound_a_plan(plan):
    assert 0 < flow.bounds(plan.scenario, ["km"])["km"] <= plan.kpis["km"]
    assert isinstance(flow.trade_offs(plan.scenario, ["km"])[0], flow.Flows)
    assert not flow.why_infeasible(plan.scenario)


def test_a_review_adds_up_to_the_kpis(plan):
    scenario, kpis, roadbook = plan.scenario, plan.kpis, review.Roadbook(plan.scenario)
    work = roadbook.work(plan.trips)
    assert isinstance(work, review.Work)
    assert [work.km.sum(), work.tonnes.sum(), work.unload_end.max()] == pytest.approx(
        [kpis["km"], kpis["tonnes"], kpis["makespan_min"]]
    )
    assert review.Site(scenario).usage(work=work).dump_t.sum() == pytest.approx(kpis["tonnes"])
    assert sum(review.account(scenario, work=work, kpis=kpis)[:5]) == pytest.approx(kpis["cost"])
    twins = review.diesel_twins(scenario)
    as_diesel = roadbook.work(plan.trips, driven_by=np.array([twins[row] for row in work.kind]))
    energy = as_diesel.litres.sum() * scenario.prices.diesel_per_l
    assert review.diesel_account(roadbook, work, twins).energy == pytest.approx(energy)


def test_a_plan_is_stressed(plan):
    outlook = stress.stress(
        plan.scenario, plan.schedule(), replays=200, seed=1, noise=stress.Noise()
    )
    assert outlook.kpis["cost"].planned == pytest.approx(plan.kpis["cost"])
    assert outlook.kpis["cost"].p10 < outlook.kpis["cost"].p90


def test_a_report_is_written(tmp_path):
    folder = shutil.copytree(KEPT / "zdt1", tmp_path / "run")
    assert write_report(folder) == folder / "report.html"
    assert "zdt1" in (folder / "report.html").read_text(encoding="utf-8")
