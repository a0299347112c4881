"""`--max` and `--min`, for `run` and `bound`."""

import json
from pathlib import Path

import pytest

import pitwolf
from tests.cli.runs import SMALL, record, rows


def test_a_run_keeps_its_limits_through_a_resume_and_bounds_within_them(command):
    pitwolf.init("mine.toml")
    limits = "--max grade_dev=0.2 --min ore_t=3600"
    assert command(f"run mine.toml --out run {limits} {SMALL}").returncode == 0
    assert command("resume run --generations 18").returncode == 0
    front, run = rows(Path("run/front.csv")), record(Path("run"))
    assert all(float(row["grade_dev"]) <= 0.2 and float(row["ore_t"]) >= 3600 for row in front)
    assert (run["settings"]["max"], run["settings"]["min"]) == ({"grade_dev": 0.2}, {"ore_t": 3600})
    within = json.loads(command(f"bound mine.toml --json {limits}").stdout)["cost"]
    assert pitwolf.bound("mine.toml")["cost"] < within == run["bounds"]["cost"]
    assert within <= min(float(row["cost"]) for row in front)
    words = "grade_dev at most 0.2 and ore_t at least 3,600"
    assert words in Path("run/report.html").read_text(encoding="utf-8")
    assert words in command("plan run --max ore_t=3000").stdout


@pytest.mark.parametrize(
    ("limits", "reason"),
    [
        ("--max trucks=9", "No plan has trucks at most 9: trucks cannot get below 12."),
        ("--max cost=10000,grade_dev=0.1", "with grade_dev at most 0.1, cost cannot get below 10,"),
        ("--max trucks=13 --min trucks=14", "No plan has trucks at most 13 and trucks at least 14"),
        ("--min trucks=99", "No plan has trucks at least 99."),
    ],
)
@pytest.mark.parametrize("start", ["bound electric-pit", "run --out run --actors 0"])
def test_a_limit_out_of_reach_is_explained(command, start, limits, reason):
    done = command(f"{start} {limits}")
    assert done.returncode == 1
    assert reason in done.stdout
    assert not Path("run").exists()


def test_a_limit_that_the_search_misses_is_named():
    quick = {"population": 20, "generations": 10, "actors": 0}
    run = pitwolf.run(pitwolf.init("mine.toml"), min={"wait_min": 1e6}, **quick)
    assert run.record["missed"][-1].startswith("wait_min at least 1,000,000, by 99")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run zdt1 --max cost=3", "--max cost is for mines"),
        ("run --min trcks=3", "--min: 'trcks' is not a KPI"),
        ("bound paper --max cost", "--max 'cost' must be KPI=NUMBER"),
        ("run zdt1 --local-search", "--local-search True needs a problem with the method improve"),
        ("run zdt1 --islands 0", "--islands 0 must be at least 1"),
    ],
)
def test_a_bad_flag_is_refused(command, line, message):
    done = command(line)
    assert done.returncode == 2
    assert message in done.stderr
