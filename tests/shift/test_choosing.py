import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cli.stored_run import open_run
from problem.mine.analysis.choosing import Limit, balanced, preferred

FRONT = [
    {"cost": 100, "tonnes": 10, "trucks": 3},
    {"cost": 120, "tonnes": 15, "trucks": 4},
    {"cost": 140, "tonnes": 17, "trucks": 5},
    {"cost": 200, "tonnes": 20, "trucks": 6},
]
EQUAL = {"cost": 1, "tonnes": 1}


@pytest.mark.parametrize(
    ("weights", "limits", "expected"),
    [
        (EQUAL, [], 2),  # regrets 0.4 and 0.3, against 0.2 and 0.5
        ({"cost": 2, "tonnes": 1}, [], 1),
        ({"cost": 2e300, "tonnes": 1e300}, [], 1),
        ({"cost": 0, "tonnes": 1}, [], 3),
        (EQUAL, [Limit("trucks", 4, is_most=True)], 1),
        (EQUAL, [Limit("tonnes", 20, is_most=False)], 3),
        (EQUAL, [Limit("trucks", 1, is_most=True)], 0),
    ],
)
def test_on_paper(weights, limits, expected):
    assert preferred(FRONT, weights, limits) == expected


def test_balanced_is_equal_weights():
    assert balanced(FRONT, ["cost", "tonnes"]) == 2


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1), st.integers(0, 9))
def test_a_limit_is_kept_whenever_it_can_be(points, most):
    front = [{"cost": cost, "tonnes": tonnes} for cost, tonnes in points]
    taken = front[preferred(front, EQUAL, [Limit("cost", most, is_most=True)])]
    assert taken["cost"] <= max(most, min(points)[0])


def picked(answer):
    return int(re.search(r"^Plan (\d+)", answer.stdout, re.MULTILINE)[1])


def test_the_command_chooses(command, run):
    stored = open_run(run)
    costs = [plan["cost"] for plan in stored.front]
    assert picked(command("plan run")) == picked(command("plan run --weight cost=1"))
    assert picked(command("plan run")) == stored.chosen
    assert costs[picked(command("plan run --weight wait_min=0,grade_dev=0"))] == min(costs)
    assert costs[picked(command(f"plan run --min cost={max(costs)}"))] == max(costs)
    assert f"{costs[3]:,.2f}" in command("plan run --id 3").stdout


def test_no_plan_within_the_limits(command, run):
    front = open_run(run).front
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
