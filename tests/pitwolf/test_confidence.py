import shlex

import pytest

import pitwolf
from problem.mine.io.scenarios import write_scenario
from tests.problem.mine.construction.mines import BATTERY, pit

QUICK = {"objectives": ["cost"], "islands": 1, "population": 20, "generations": 100, "actors": 0}
FLAGS = "--islands 1 --population 20 --generations 100 --actors 0"


def mine(trucks=4, **rest):
    """One truck could just deliver the minimum, and would charge no more than it needs."""
    return pit(
        dumps=[{"name": "Dump", "min_t": 500}],
        truck=BATTERY | {"count": trucks, "cost_per_shift": 100, "maintenance_per_km": 1},
        chargers=[{"name": "C", "dump": "Dump", "piles": 2, "power_kw": 600}],
        shift_min=168,
        objectives=["cost"],
        **rest,
    )


def test_the_summary_gives_the_chance_and_a_command_that_raises_it(command, tmp_path):
    write_scenario(mine(), tmp_path / "mine.toml")
    first = command(f"run mine.toml --out usual {FLAGS}").stdout
    chance = pitwolf.stress("usual").on_target
    assert chance < 0.85
    assert f"is on target in {chance:.0%} of shifts" in first
    [advice] = [line for line in first.splitlines() if "--confidence" in line]
    assert command(f"{' '.join(shlex.split(advice)[1:])} --out sure {FLAGS}").returncode == 0
    plan = pitwolf.plan("sure", min={"on_target": 0.9})
    assert plan.run.columns[-1] == "on_target"
    fresh = pitwolf.stress(plan, replays=4000, seed=77).on_target
    assert fresh == pytest.approx(plan.kpis["on_target"], abs=0.025)


def test_a_quiet_mine_pays_nothing_for_slack():
    noise = dict.fromkeys(["load_cv", "travel_cv", "energy_cv", "truck_breakdowns"], 0)
    quiet = mine(noise=noise | {"shovel_breakdowns": 0})
    sure, usual = (pitwolf.run(quiet, confidence=own, **QUICK).plan() for own in (0.9, None))
    assert sure.kpis["on_target"] == 1
    assert sure.kpis["cost"] == pytest.approx(usual.kpis["cost"])


def test_a_confidence_out_of_reach_says_how_near_the_search_came():
    run = pitwolf.run(mine(trucks=1), confidence=0.99, **QUICK)
    assert not run.rows
    assert "of noisy shifts, and 99.0% is asked" in run.record["missed"][-1]


def test_a_resumed_run_keeps_its_confidence():
    pitwolf.run(mine(), confidence=0.8, out="run", **QUICK | {"generations": 40})
    resumed = pitwolf.resume("run", generations=100)
    assert resumed.record["settings"]["confidence"] == 0.8
    assert min(resumed.front["on_target"]) >= 0.8


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"confidence": 90}, "confidence 90 must be a share"),
        ({"confidence": 0.9, "local_search": False}, "needs local search"),
        ({"confidence": 0.9, "best_effort": True}, "leave out best_effort"),
        ({"objectives": ["on_target"]}, "only measured in a run with a confidence"),
    ],
)
def test_what_cannot_work_is_refused(keywords, message):
    with pytest.raises(pitwolf.InputError, match=message):
        pitwolf.run(mine(), **keywords)
