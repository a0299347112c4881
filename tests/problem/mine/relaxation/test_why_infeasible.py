import json

import pytest

from benchmarks.random_mines import feasible_mine
from problem.mine.io.catalogue import load_scenario
from problem.mine.io.scenarios import write_scenario
from problem.mine.kpis import KPIS
from problem.mine.relaxation import why_infeasible
from problem.mine.relaxation.amendments import amended
from problem.mine.relaxation.conflicts import find_conflicts
from problem.mine.relaxation.remedies import remedies
from tests.problem.mine.random_mines import random_mine, working_mine
from tests.problem.mine.relaxation.mines import BATTERY, TRUCK, down, edited, lunch, shuttle

PIT = load_scenario("electric-pit")
SLOW_CHARGER = {"name": "C", "dump": "D", "power_kw": 60}
OFF_GRADE = {"min_t": 50, "grade_target": {"fe": 28}, "grade_tolerance": {"fe": 0.5}}
THIRSTY = {"shift_min": 120, "dump": {"min_t": 750}, "truck": BATTERY | {"count": 3}}
FULL = {"min_t": 200}  # what one truck can do

CASES = {
    "the shift needs 12 trucks of EV58, and its count is 9": edited(PIT, "trucks", count=9),
    "the shift needs 1 truck of T, and its count is 0": shuttle(truck={"count": 0}),
    "lower the min_t of D from 300 to 200": shuttle(dump={"min_t": 300}),
    "D's blend cannot get below 30% fe, so it needs a grade_tolerance of 2 for fe": shuttle(
        dump=OFF_GRADE
    ),
    "D's blend cannot get above 30% fe": shuttle(dump=OFF_GRADE | {"grade_target": {"fe": 31}}),
    "with whole loads of 58 t. One change would do: B2 must take 116 t": edited(
        PIT, "dumps", "B2", min_t=100, max_t=110
    ),
    "B1 needs 2 bays, and has 1": edited(PIT, "dumps", "B1", unload_min=8),
    "F must give 100 t, and its ore_t is 99": shuttle(face={"ore_t": 99}, dump={"min_t": 60}),
    "Not one load fits within the max_loads of F": shuttle(face={"max_loads": 0}),
    "F needs 2 shovels like S, and has 1": shuttle(dump={"min_t": 700}, truck={"count": 9}),
    "C needs 2 piles, and has 1": shuttle(**THIRSTY, chargers=[SLOW_CHARGER]),
    "5 faces must work, and max_active_faces is 4": load_scenario("cumcm-2003b").model_copy(
        update={"max_active_faces": 4}
    ),
    "These changes would do together: the shift needs 2 trucks": shuttle(
        dump=OFF_GRADE | {"min_t": 300}
    ),
    "No road leads to B3": PIT.model_copy(
        update={"roads": tuple(road for road in PIT.roads if road.dump != "B3")}
    ),
    "No face with a shovel and a road to D has any waste_t": shuttle(dump={"material": "waste"}),
    "No truck has the charge to take a load to D": shuttle(truck=BATTERY | {"battery_kwh": 17}),
    "has the charge to take a load to D": shuttle(
        truck=BATTERY | {"start_kwh": 11}, chargers=[SLOW_CHARGER]
    ),
    "too short to take a load to D: that needs a shift_min of 12, not 10": shuttle(shift_min=10),
    "given the downtime: that needs a shift_min of 82": shuttle(downtime=[down("S", 0, 70)]),
    "lower the end_kwh of T from 30 to 22": shuttle(truck=BATTERY | {"end_kwh": 30}),
    "the piles need 120 kW, and grid_kw is 119": shuttle(
        **THIRSTY, chargers=[SLOW_CHARGER | {"piles": 2}], grid_kw=119
    ),
    "the piles need 60 kW, and grid_kw is 50": shuttle(
        dump={"min_t": 150}, truck=BATTERY, chargers=[SLOW_CHARGER], grid_kw=50, shift_min=90
    ),
    "C needs 2 swap lanes, and has 1": shuttle(
        **THIRSTY | {"truck": BATTERY | {"count": 4}},
        chargers=[{"name": "C", "dump": "D", "swap_min": 25}],
    ),
    "and the breaks for Lunch. One change": shuttle(dump=FULL, breaks=lunch(5, 20, 30)),
    "shorten the break Lunch from 15 to 6 min": shuttle(
        dump=FULL, breaks=lunch(15, 20, 30), shift_min=66
    ),
    "have truck T back by minute 26, not 40": shuttle(
        dump=FULL, downtime=[down("T", 20, 40)], shift_min=66
    ),
    "keeps T trucks from S. One change would do: let S load T too": shuttle(
        shovel={"trucks": ["U"]}, trucks=[TRUCK, TRUCK | {"name": "U", "count": 0}]
    ),
    "lower the hourly_min_t of D from 210 to 200": shuttle(dump={"hourly_min_t": 210}),
    "with whole loads of 50 t. One change would do: D must take 100 t in an hour": shuttle(
        dump={"hourly_min_t": 60, "hourly_max_t": 90}
    ),
    "can get no load from minute 60 to 120: it is down": shuttle(
        dump={"hourly_min_t": 50}, downtime=[down("D", 60, 120)], shift_min=180
    ),
    "can get no load from minute 0 to 60: the first takes 72 min": shuttle(
        dump={"hourly_min_t": 50}, face={"start_km": 30}, shift_min=180
    ),
    "lower the fe grade_min of D from 31 to 30": shuttle(dump={"grade_min": {"fe": 31}}),
    "raise the fe grade_max of D from 28 to 30": shuttle(dump={"grade_max": {"fe": 28}}),
}


def check_remedies(mine):
    conflicts = find_conflicts(mine)
    if not any(conflicts):
        return 0
    found = remedies(mine, conflicts[0])
    assert found
    for changes in found:
        assert why_infeasible(amended(mine, changes)) == [], changes
    return len(found)


@pytest.mark.parametrize("words", CASES)
def test_says_what_conflicts_and_what_would_do(words):
    assert words in " ".join(why_infeasible(CASES[words]))
    check_remedies(CASES[words])


def test_a_conflict_names_only_the_limits_that_take_part():
    mine = edited(PIT, "dumps", "B2", grade_target={"fe": 25})
    expected = "No plan meets the min_t of B2 within the fe grade_tolerance of B2."
    assert why_infeasible(mine)[0] == expected


def test_a_conflict_leaves_out_a_limit_that_would_bind_only_with_more_trucks():
    """However many T2 there were, D1's bays could not take their small loads. But they are few."""
    mine = feasible_mine(8)
    for dump in mine.dumps:
        mine = edited(mine, "dumps", dump.name, min_t=2.2 * dump.min_t, max_t=2.2 * dump.max_t)
    assert {limit.key for limit in find_conflicts(mine)[0]} == {"min_t", "count"}


@pytest.mark.parametrize(("seed", "least_t"), [(51, 10.52), (85, 110.82), (104, 26.966)])
def test_no_more_tonnes_are_cut_than_need_be(seed, least_t):
    """Another dump than the first in the conflict, or two dumps, can give up less."""
    mine = random_mine(seed)
    mended = amended(mine, remedies(mine, find_conflicts(mine)[0])[-1])
    cut_t = sum(old.min_t - new.min_t for old, new in zip(mine.dumps, mended.dumps, strict=True))
    assert cut_t == pytest.approx(least_t)


def test_tonnes_that_another_change_can_save_are_not_cut():
    """No road leads to D2. The other dumps only wait for a face that may give no load."""
    expected = (
        "F1 must give 9 loads, and its max_loads is 0; lower the min_t of D2 from 429.333 to 0."
    )
    assert why_infeasible(random_mine(23))[-1].endswith(f"together: {expected}")


def test_every_change_offered_for_random_mines_would_do():
    assert sum(check_remedies(random_mine(seed)) for seed in range(40)) >= 15
    assert sum(check_remedies(working_mine(seed)) for seed in range(51, 63)) >= 6


def test_a_feasible_mine_has_no_reasons():
    assert why_infeasible(PIT) == []


def test_command_prints_the_bounds(pitwolf, tmp_path):
    write_scenario(shuttle(), tmp_path / "mine.toml")
    as_json, as_text = (pitwolf("bound", tmp_path / "mine.toml", *f) for f in (["--json"], []))
    assert (as_json.returncode, as_text.returncode) == (0, 0)
    assert list(json.loads(as_json.stdout)) == list(KPIS)
    assert json.loads(as_json.stdout)["tonnes"] == 200
    assert "tonnes at most 200.00" in " ".join(as_text.stdout.split())


def test_command_says_why_not(pitwolf, tmp_path):
    write_scenario(shuttle(dump={"min_t": 300}), tmp_path / "mine.toml")
    as_json, as_text = (pitwolf("bound", tmp_path / "mine.toml", *f) for f in (["--json"], []))
    assert (as_json.returncode, as_text.returncode) == (1, 1)
    assert json.loads(as_json.stdout) == {}
    assert "needs 2 trucks of T" in as_json.stderr
    assert "needs 2 trucks of T" in as_text.stdout
