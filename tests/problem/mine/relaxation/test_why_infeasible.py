import json

import pytest

from problem.mine.io.catalogue import load_scenario
from problem.mine.io.scenarios import write_scenario
from problem.mine.kpis import KPIS
from problem.mine.relaxation import why_infeasible
from problem.mine.relaxation.diagnosis import find_conflicts
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.remedies import remedies
from problem.mine.shovels import shovel_groups
from tests.problem.mine.random_mines import random_mine
from tests.problem.mine.relaxation.mines import BATTERY, down, edited, shuttle

PIT = load_scenario("electric-pit")
SLOW_CHARGER = {"name": "C", "dump": "D", "power_kw": 60}
OFF_GRADE = {"min_t": 50, "grade_target": {"fe": 28}, "grade_tolerance": {"fe": 0.5}}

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
    "C needs 2 piles, and has 1": shuttle(
        shift_min=120, dump={"min_t": 750}, truck=BATTERY | {"count": 3}, chargers=[SLOW_CHARGER]
    ),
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
}


def applied(mine, change):
    (key, owner, element), value, _ = change
    value = value if key.endswith(("_t", "tolerance")) else int(value)
    if key == "max_active_faces":
        return mine.model_copy(update={key: value})
    if key == "shovels":
        group = shovel_groups(mine)[owner]
        extra = [group[0].model_copy(update={"name": f"{owner}+{n}"}) for n in range(value)]
        return mine.model_copy(update={key: (*mine.shovels, *extra[len(group) :])})
    for table in ("trucks", "faces", "dumps", "chargers"):
        for row in getattr(mine, table):
            if row.name == owner:
                new = row.grade_tolerance | {element: value} if element else value
                return edited(mine, table, owner, **{key: new})
    raise LookupError(owner)


def check_remedies(mine):
    model = Relaxation(mine)
    conflicts = find_conflicts(model)
    if not any(conflicts):
        return 0
    found = remedies(model, conflicts[0])
    assert found
    for changes in found:
        mended = mine
        for change in changes:
            mended = applied(mended, change)
        assert why_infeasible(mended) == [], changes
    return len(found)


@pytest.mark.parametrize("words", CASES)
def test_says_what_conflicts_and_what_would_do(words):
    assert words in " ".join(why_infeasible(CASES[words]))
    check_remedies(CASES[words])


def test_a_conflict_names_only_the_limits_that_take_part():
    mine = edited(PIT, "dumps", "B2", grade_target={"fe": 25})
    expected = "No plan meets the min_t of B2 within the fe grade_tolerance of B2."
    assert why_infeasible(mine)[0] == expected


def test_every_change_offered_for_random_mines_would_do():
    assert sum(check_remedies(random_mine(seed)) for seed in range(40)) >= 15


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
