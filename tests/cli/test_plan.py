import re

import pytest

from pitwolf.runs import open_run
from problem.mine.analysis.choosing import balanced


def picked(answer):
    return int(re.search(r"^Plan (\d+)", answer.stdout, re.MULTILINE)[1])


def test_the_command_chooses(command, run):
    stored = open_run(run)
    costs = [plan["cost"] for plan in stored.rows]
    assert picked(command("plan run --weight cost=1")) == balanced(stored.rows, stored.objectives)
    assert picked(command("plan run")) == stored.chosen
    assert costs[picked(command("plan run --weight wait_min=0,grade_dev=0"))] == min(costs)
    assert costs[picked(command(f"plan run --min cost={max(costs)}"))] == max(costs)
    assert f"{costs[3]:,.2f}" in command("plan run --id 3").stdout


def test_no_plan_within_the_limits(command, run):
    front = open_run(run).rows
    answer = command("plan run --max cost=1 --out plan.csv")
    assert answer.returncode == 1
    assert front[picked(answer)]["cost"] == min(plan["cost"] for plan in front)
    assert "not at most 1;" in answer.stdout
    assert not (run.parent / "plan.csv").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--id -1", "--id -1 is not on the front"),
        ("--id 9999", "--id 9999 is not on the front"),
        ("--id 0 --max trucks=3", "leave out"),
        ("--max truck=3", "did you mean 'trucks'"),
        ("--max trucks", "KPI=NUMBER"),
        ("--max cost=9,500", "KPI=NUMBER"),
        ("--min cost=nan", "not a finite number"),
        ("--max km=1 --max km=2", "'km' is listed twice"),
        ("--weight cost=-1", "0 or more"),
        ("--weight cost=0,wait_min=0,grade_dev=0", "at least one"),
        ("--out a.xlsx --start 24:00", "'24:00' must be a time"),
        ("--out a.csv --start 07:00", "must end in .xlsx"),
        ("--out a.pdf", ".csv, .json, .xlsx"),
        ("--out run/run.json/a.csv", "cannot be written"),
        (f"--out {'a' * 300}.csv", "too long"),
    ],
)
def test_bad_flags(command, run, flags, message):
    answer = command(f"plan run {flags}")
    assert (answer.returncode, answer.stdout) == (2, "")
    assert message in answer.stderr
