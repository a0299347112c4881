import pytest

import pitwolf
from problem.mine.confidence.trials import REPORT, SEARCH, Trial
from tests.problem.mine.construction.mines import BATTERY, pit, plan_of

CHARGERS = [{"name": "C", "dump": "Dump", "power_kw": 120}]


@pytest.mark.parametrize(
    ("noise", "truck"),
    [
        ({"truck_breakdowns": 0, "shovel_breakdowns": 0, "travel_cv": 0.6}, None),
        ({"truck_breakdowns": 60, "shovel_breakdowns": 200, "repair_min": 8}, None),
        ({"energy_cv": 0.2}, BATTERY),
    ],
)
def test_shared_shifts_give_the_chance_that_stress_does(noise, truck):
    dumps = [{"name": "Dump", "min_t": 200}]
    mine = pit(dumps=dumps, truck=truck, chargers=CHARGERS, shift_min=70, noise=noise)
    plan = plan_of(mine, {("Face", "Dump"): 4})
    expected = pitwolf.stress(mine, plan.schedule(), replays=8000).on_target
    found = [Trial(mine, plan.solution, 1, own).chance(0.9, False)[0] for own in (SEARCH, REPORT)]
    assert 0.1 < expected < 0.95
    assert found == pytest.approx([expected, expected], abs=0.035)
    assert found[0] != found[1]


def test_a_hopeless_plan_gets_few_replays():
    mine = pit(dumps=[{"name": "Dump", "min_t": 200}], shift_min=60)
    solution = plan_of(mine, {("Face", "Dump"): 4}).solution
    early, whole = (Trial(mine, solution, 1, SEARCH) for _ in range(2))
    early.chance(0.9, stops_early=True), whole.chance(0.9, stops_early=False)
    assert early.work_us < whole.work_us / 4
