from pathlib import Path

import pytest

from benchmarks.random_mines import feasible_mine
from problem.mine.io.scenarios import write_scenario
from tests.cli.runs import record, repeatable, rows

RUN = "run mine.toml --population 10 --generations 12 --archive 6 --actors 0"


@pytest.fixture(autouse=True)
def short_runs_are_polished(command, monkeypatch):
    monkeypatch.setattr("problem.mine.local_search.tasks.FEWEST_EVALUATIONS", 0)
    monkeypatch.setattr("problem.mine.local_search.tasks.SECONDS_PER_EVALUATION", 0.002)
    write_scenario(feasible_mine(106), Path("mine.toml"))


def test_a_polished_plan_leads_the_front_and_an_interrupted_polish_resumes(command, monkeypatch):
    assert "Polishing the best plan for cost" in command(f"{RUN} --out whole").stdout
    front, origins = rows(Path("whole/front.csv")), rows(Path("whole/origins.csv"))
    assert len(front) == len(origins) <= 6
    assert origins[0] == {"id": "0", "island": "", "algorithm": "polish"}
    searched = min(float(row["best_cost"] or "inf") for row in rows(Path("whole/history.csv")))
    assert record(Path("whole"))["bounds"]["cost"] <= float(front[0]["cost"]) < searched
    assert command("plan whole --id 0 --out plan.csv").returncode == 0
    assert command("verify mine.toml plan.csv").returncode == 0

    def interrupt(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("problem.mine.haulage.race", interrupt)
        assert command(f"{RUN} --out broken").returncode == 130
    assert float(rows(Path("broken/front.csv"))[0]["cost"]) == searched
    assert command("resume broken").returncode == 0
    assert repeatable(Path("broken")) == repeatable(Path("whole"))


def test_without_a_warm_start_the_front_is_the_islands_own(command):
    assert "Polishing" not in command(f"{RUN} --no-warm-start --out run").stdout
