import json
from pathlib import Path

import pytest

from pitwolf.runs import open_run
from problem.mine.io.schedules import read_schedule, write_schedule


def test_the_command_repeats_with_the_runs_seed(command, run):
    first, again, other = (
        json.loads(command(f"stress run --json {flags}").stdout)
        for flags in ("", "--seed 7", "--seed 8")
    )
    assert first == again
    assert first["kpis"] != other["kpis"]
    assert first["id"] == open_run(run).chosen
    cost = first["kpis"]["cost"]
    assert cost["p10"] < cost["p50"] < cost["p90"]
    assert f"{cost['p90']:,.1f}  cost" in command("stress run").stdout


def test_the_command_without_noise(command, run):
    command("plan run --id 2 --out plan.json")
    for source in ("run --id 2", "run/scenario.toml plan.json"):
        found = json.loads(command(f"stress {source} --no-noise --json").stdout)
        for kpi, spread in found["kpis"].items():
            assert list(spread.values()) == pytest.approx([open_run(run).rows[2][kpi]] * 4)


def test_an_invalid_schedule_is_a_no(command, run):
    write_schedule(read_schedule(run / "schedule.csv")[:-1], Path("cut.csv"))
    answer = command("stress run/scenario.toml cut.csv")
    assert answer.returncode == 1
    assert "breaks a rule" in answer.stderr


@pytest.mark.parametrize(
    "flag", ["--replays 0", "--seed -1", "--load-cv 15", "--travel-cv nan", "--repair-min -1"]
)
def test_a_bad_flag_is_named_with_its_value(command, run, flag):
    answer = command(f"stress run {flag}")
    assert answer.returncode == 2
    assert flag in answer.stderr
