"""What the verifier forgives, the bound allows for."""

import pytest

from problem.mine.relaxation import bounds
from problem.mine.schedule import Activity
from problem.mine.verifier import verify
from tests.problem.mine.relaxation.mines import TRUCK, shuttle


def four_trips(shortened_by=0.0):
    """They end at minute 60, unless each row is shortened."""
    steps = [("load", 4, "FF", "S"), ("haul", 6, "FD", ""), ("unload", 2, "DD", "1")]
    rows, clock = [], 0.0
    for activity, minutes, places, slot in [*steps, ("empty", 4, "DF", "")] * 3 + steps:
        cargo = ("", 0) if activity == "empty" else ("ore", 50)
        end, km = clock + minutes - shortened_by, 2 * (places[0] != places[1])
        rows.append(Activity("T-1", "T", activity, clock, end, *places, slot, *cargo, km))
        clock = end
    return rows


TWO_TYPES = [TRUCK | {"count": 2, "payload_t": 50}, TRUCK | {"name": "U", "payload_t": 0.1}]


@pytest.mark.parametrize(
    "changes",
    [
        {"shift_min": 60 - 9e-5},
        {"shift_min": 60 - 9e-5, "dump": {"hourly_max_t": 200}},
        {"dump": {"max_t": 200 - 9e-7}, "trucks": TWO_TYPES},
        {"face": {"ore_t": 200 - 9e-7}, "trucks": TWO_TYPES},
        {"dump": {"min_t": 200 + 9e-7, "max_t": 200.05}, "trucks": TWO_TYPES},
        {"dump": {"grade_max": {"fe": 30 - 9e-7}}},
        {"dump": {"grade_target": {"fe": 29}, "grade_tolerance": {"fe": 1 - 9e-7}}},
    ],
)
def test_a_limit_that_is_only_just_missed(changes):
    mine = shuttle(**{"truck": {"count": 2}} | changes)
    assert verify(mine, four_trips()).violations == []
    assert bounds(mine, ["tonnes"])["tonnes"] >= 200


def test_one_truck_still_does_when_the_shift_is_only_just_missed():
    mine = shuttle(shift_min=60 - 9e-5, truck={"count": 2}, dump={"min_t": 200})
    assert verify(mine, four_trips()).valid
    assert bounds(mine, ["trucks"]) == {"trucks": 1}


def test_rounding_each_row_down_makes_the_shift_no_longer():
    hurried = four_trips(shortened_by=9e-5)
    assert verify(shuttle(truck={"count": 2}), hurried).valid
    [late] = verify(shuttle(truck={"count": 2}, shift_min=59.999), hurried).violations
    assert late.rule == "shift"
