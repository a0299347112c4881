"""The flows that the search starts from, on mines that can be worked out on paper."""

import numpy as np
import pytest

from benchmarks.working_mines import working_mine
from problem.mine.kpis import Limit
from problem.mine.relaxation import Caution, circuits_for, flows_for, rough_bound, suits_circuits
from tests.problem.mine.relaxation.mines import BATTERY, TRUCK, down, lunch, shuttle, two_faces

LANE = ("S", "D", "T")
# In 60 min one truck can make four trips, which is just what the dump needs.
FULL = {"dump": {"min_t": 200}, "truck": {"count": 3, "cost_per_shift": 60}}


def flows(mine, caution, limits=(), **keywords):
    return flows_for(mine, {"cost": 1}, limits, caution, np.random.default_rng(1), **keywords)


@pytest.mark.parametrize(
    ("caution", "trucks"),
    [(Caution(queues=0), 1), (Caution(0.9, queues=0), 2), (Caution(queues=0, fleet=1), 2)],
)
def test_caution_takes_a_truck_more_where_the_best_fleet_is_full(caution, trucks):
    found = flows(shuttle(**FULL), caution)
    assert (found.trips, found.trucks) == ({LANE: 4}, {"T": trucks})


@pytest.mark.parametrize(
    "rule",
    [
        {"breaks": lunch(5, 20, 30)},
        {"downtime": [down(f"T-{number}", 20, 25) for number in (1, 2, 3)]},
        {
            "truck": FULL["truck"] | BATTERY | {"battery_kwh": 100, "end_kwh": 60},
            "chargers": [{"name": "C", "dump": "D", "power_kw": 600}],
        },
    ],
)
def test_a_full_fleet_needs_a_truck_more_for_its_stops(rule):
    assert flows(shuttle(**FULL | rule), Caution(queues=0)).trucks == {"T": 2}


def test_flows_never_drive_back_from_a_face():
    mine = two_faces(far={"start_km": 100}, downtime=[down("F", 0, 60)])
    assert not flows(mine, Caution()).trips


def test_caution_is_dropped_where_it_leaves_no_flows_or_no_hope():
    mine, cautious = shuttle(**FULL), Caution(0.9, queues=0)
    assert flows(mine, cautious, [Limit("trucks", 1, is_most=True)]).trucks == {"T": 1}
    assert flows(mine, cautious, to_beat=100).trucks == {"T": 1}
    assert flows(mine, cautious, to_beat=130).trucks == {"T": 2}


def test_an_impossible_mine_has_no_flows_but_its_work_is_counted():
    found = flows(shuttle(dump={"min_t": 250}), Caution(0.9))
    assert not found.trips
    assert found.work > 0


def test_a_rough_bound_has_the_sign_of_its_kpi():
    assert rough_bound(shuttle(**FULL), "cost", [])[0] == pytest.approx(60)
    assert rough_bound(shuttle(), "tonnes", [])[0] == pytest.approx(200)


def test_a_team_keeps_the_pace_of_its_slowest_truck():
    """Alone, the quick one would make five trips. Behind the other, it makes four."""
    quick = TRUCK | {"name": "Q", "loaded_kmh": 60}
    mine = shuttle(trucks=[TRUCK, quick])
    found = circuits_for(mine, {"tonnes": -1}, [], np.random.default_rng(1))
    assert found.circuits == {LANE: 1, ("S", "D", "Q"): 1}
    assert sum(found.trips.values()) == 8


@pytest.mark.parametrize(("to_beat", "trips"), [(-200, {LANE: 4}), (-201, {})])
def test_circuits_that_cannot_beat_the_best_plan_are_not_offered(to_beat, trips):
    found = circuits_for(shuttle(), {"tonnes": -1}, [], np.random.default_rng(1), to_beat)
    assert found.trips == trips


def test_circuits_suit_a_shovel_that_four_trucks_can_fill():
    assert suits_circuits(shuttle())
    assert not suits_circuits(shuttle(road={"km": 3}))


def test_a_fleet_that_the_dual_simplex_method_cannot_rule_out_loses_no_start(caplog):
    caution, rng = Caution(0.99, fleet=1), np.random.default_rng(7)
    assert flows_for(working_mine(101), {"cost": 0.5}, [], caution, rng).trips
    assert not caplog.records
