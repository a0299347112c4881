"""The one search, as the command, `pitwolf.run` and studies get it."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import pitwolf
from islands import defaults
from problem.cores import usable_cores
from problem.local_search import Progress
from problem.mine.haulage import MineProblem
from tests.cli.runs import SMALL, record, repeatable, rows
from tests.islands.test_local_search import FOUND, Scripted, salesman
from tests.pitwolf.test_launch import QUICK


@pytest.fixture
def mine():
    return pitwolf.init("mine.toml")


@pytest.mark.parametrize(
    ("flags", "is_on"),
    [
        ("", True),
        ("--no-local-search", False),
        ("--no-warm-start", False),
        ("--no-warm-start --local-search", True),
    ],
)
def test_local_search_goes_with_the_warm_start_unless_it_is_named(command, mine, flags, is_on):
    assert (
        command(
            f"run mine.toml --out run {SMALL} --generations 150 --interval 25 {flags}"
        ).returncode
        == 0
    )
    origins = rows(Path("run/origins.csv"))
    assert list(origins[0]) == ["id", "island", "algorithm", "move"]
    assert record(Path("run"))["settings"]["local_search"] == is_on
    assert ({row["move"] for row in origins} != {"bred"}) == is_on
    assert ('id="moves"' in Path("run/report.html").read_text(encoding="utf-8")) == is_on


def test_every_plan_of_the_front_verifies_with_its_figures(mine):
    run = pitwolf.run(mine, **QUICK)
    for row in run.rows:
        verdict = pitwolf.verify(mine, run.plan(row["id"]).schedule)
        assert verdict.valid
        assert verdict.kpis | {"id": row["id"]} == pytest.approx(row, abs=1e-3)


def test_an_interrupted_search_resumes_to_the_same_folder(mine):
    def stop(result):
        if result.evaluations > 200:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pitwolf.run(mine, out="stopped", observer=stop, **QUICK)
    assert pitwolf.open_run("stopped").plan().schedule
    pitwolf.resume("stopped")
    pitwolf.run(mine, out="whole", **QUICK)
    assert repeatable(Path("stopped")) == repeatable(Path("whole"))


@pytest.mark.parametrize(("quick_trips", "has_report"), [(1500, True), (10, False)])
def test_whoever_stops_a_large_mine_is_not_kept_for_its_report(
    mine, monkeypatch, quick_trips, has_report
):
    def stop(result):
        raise KeyboardInterrupt

    monkeypatch.setattr("pitwolf.reports.prospects._QUICK_TRIPS", quick_trips)
    with pytest.raises(KeyboardInterrupt):
        pitwolf.run(mine, out="stopped", observer=stop, **QUICK)
    assert Path("stopped/schedule.csv").exists()
    assert Path("stopped/report.html").exists() == has_report


def test_a_plan_that_fails_verification_is_left_out_with_a_warning(mine, monkeypatch, caplog):
    longer = QUICK | {"generations": 150, "interval": 25}  # for local search to lead
    cheapest, plan_of = pitwolf.run(mine, **longer).rows[0]["cost"], MineProblem.plan_of

    def spoiled(self, solution):
        plan = plan_of(self, solution)
        trips = plan.trips.copy()
        trips["unload_start"][-1] += 999 * (plan.kpis["cost"] == cheapest)
        return replace(plan, solution=replace(plan.solution, trips=trips))

    monkeypatch.setattr(MineProblem, "plan_of", spoiled)
    assert pitwolf.run(mine, **longer).rows[0]["cost"] > cheapest
    assert "A plan is left out" in caplog.text


def test_the_recommended_plan_is_set_against_the_bound_at_its_blend(command, mine):
    summary = command(f"run mine.toml --out run {SMALL}").stdout
    run = pitwolf.open_run("run")
    plan, bound = run.plan(), run.record["bound_at_blend"]
    within = pitwolf.bound(mine, ["cost"], max={"grade_dev": plan.kpis["grade_dev"] + 1e-6})
    assert bound == within["cost"] <= plan.kpis["cost"] <= 1.03 * run.rows[0]["cost"]
    for text in (summary, Path("run/report.html").read_text(encoding="utf-8")):
        assert "No plan with as good a blend can" in text


def test_a_deadline_that_is_over_at_once_still_gives_a_whole_folder(command, mine):
    done = command("run mine.toml --out run --seconds 0.000001 --actors 0")
    assert done.returncode == 0
    lost = "No bound on wait_min was sought: --seconds leaves no time for it."
    assert lost in done.stdout
    assert lost in record(Path("run"))["losses"]
    assert record(Path("run"))["generations"] == 1
    assert Path("run/report.html").is_file()
    assert "has finished" in command("resume run").stdout


@pytest.mark.parametrize(("islands", "count"), [("6", 6), ("auto", usable_cores())])
def test_islands_may_be_counted_and_are_then_recorded_by_name(command, islands, count):
    assert command(f"run zdt1 --out run {SMALL} --islands {islands}").returncode == 0
    assert record(Path("run"))["settings"]["islands"] == list(defaults.ISLANDS * count)[:count]


def test_another_problems_solutions_are_kept_with_its_front():
    problem = salesman()
    run = pitwolf.run(problem, out="run", **QUICK)
    assert any(run.improved)
    assert pitwolf.open_run("run").improved == run.improved
    for row, solution in zip(run.rows, run.improved, strict=True):
        if solution:
            assert problem.lengths(np.frombuffer(solution, np.int64))[0] == pytest.approx(row["f1"])


def test_local_search_gets_the_credit_even_if_it_calls_its_move_bred():
    problem = Scripted(lambda task: Progress([FOUND._replace(move="bred")], task.effort))
    pitwolf.run(problem, out="run", **QUICK)
    assert [row["move"] for row in rows(Path("run/origins.csv"))] == ["bred and improved"]


@pytest.mark.parametrize(
    ("key", "is_on"), [("", True), ("local_search = false", False), ("warm_start = false", False)]
)
def test_a_study_of_a_mine_runs_the_same_search(mine, key, is_on):
    study = "problems = ['mine.toml']\nseeds = 1\nevaluations = 96\npopulation = 8\nbaselines = []"
    Path("study.toml").write_text(f"{study}\n{key}", encoding="utf-8")
    for _ in range(2):
        found = pitwolf.study("study.toml", out="study", actors=0)
        assert found.tables["runs"]["error"] == [None]
    [facts] = json.loads(Path("study/study.json").read_bytes())["configurations"].values()
    assert facts.get("local_search", False) == facts["warm_start"] == is_on
