from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from problem.mine.io.catalogue import load_scenario
from problem.mine.kpis import KPIS, Limit
from problem.mine.payloads import round_down, round_up
from problem.mine.relaxation import bounds
from tests.problem.mine.relaxation.mines import BATTERY, TRUCK, down, edited, shuttle

NORTH_PIT = Path(__file__).parents[5] / "shared/data/openmines/north_pit_mine.json"
MANY = {"count": 20}


def bound(mine, kpi):
    return bounds(mine, [kpi])[kpi]


@pytest.mark.parametrize(
    ("mine", "kpi", "expected"),
    [
        ("electric-pit", "cost", 9773.03),
        ("paper", "cost", 3086.50),
        ("cumcm-2003b", "tonne_km", 85704.08),
        ("cumcm-2003b", "trucks", 12),
    ],
)
def test_built_in_mines(mine, kpi, expected):
    assert bound(load_scenario(mine), kpi) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(("mine", "expected"), [("electric-pit", 9768.96), ("paper", 3084.75)])
def test_cost_without_the_detours_to_chargers(mine, expected):
    no_detours = edited(load_scenario(mine), "chargers", km=0)
    assert bound(no_detours, "cost") == pytest.approx(expected, abs=0.005)


@pytest.mark.skipif(not NORTH_PIT.exists(), reason="OpenMines' North Pit file is absent")
def test_north_pit():
    assert 22_700 < bound(load_scenario(NORTH_PIT), "tonnes") <= 22_807


def test_every_kpi_of_three_trips_by_one_truck():
    prices = {
        "electricity_per_kwh": 0.5,
        "carbon_per_kg": 0.1,
        "thermal_share": 0.5,
        "thermal_kg_per_kwh": 1,
    }
    truck = BATTERY | {"battery_kwh": 100, "labour_per_h": 60, "cost_per_shift": 100}
    mine = shuttle(
        dump={"min_t": 101, "grade_target": {"fe": 28}},
        truck=truck | {"maintenance_per_km": 1, "maintenance_min": 5},
        prices=prices,
    )
    # Three hauls and two returns: 10 km, 32 kWh, 26 min of driving and a span of 49 min.
    expected = [16 + 1.6 + 49 + 100 + 10, 5, 2, 1, 10, 150, 150, 0, 300, 49, 32, 16, 16, 1.6, 2, 29]
    assert bounds(mine) == pytest.approx(dict(zip(KPIS, [*expected, 0, 0, 0], strict=True)))


@pytest.mark.parametrize(
    ("mine", "loads"),
    [
        pytest.param(shuttle(), 4, id="no return after the last unload"),
        pytest.param(shuttle(shift_min=59.9), 3, id="the last unload must end"),
        pytest.param(shuttle(face={"start_km": 0.5}), 3, id="from the depot"),
        pytest.param(shuttle(road={"haul_min": 1, "return_min": 1}), 7, id="measured times"),
        pytest.param(shuttle(truck={"count": 2}), 7, id="the second truck starts at 4"),
        pytest.param(shuttle(truck=MANY), 13, id="the shovel stops at 52"),
        pytest.param(shuttle(truck=MANY, downtime=[down("S", 52, 99)]), 13, id="down while idle"),
        pytest.param(shuttle(truck=MANY, downtime=[down("F", 7, 9)]), 1 + 10, id="whole loads"),
        pytest.param(
            shuttle(truck=MANY, downtime=[down("F", 0, 12), down("S", 8, 20)]), 8, id="overlapping"
        ),
        pytest.param(shuttle(truck=MANY, downtime=[down("D", 40, 60)]), 8, id="dump shuts early"),
        pytest.param(shuttle(truck=MANY, dump={"unload_min": 10}), 5, id="the bay opens at 10"),
        pytest.param(shuttle(face={"max_loads": 2}), 2, id="max_loads"),
        pytest.param(shuttle(face={"ore_t": 149}), 2, id="ore_t"),
        pytest.param(shuttle(dump={"max_t": 99}), 1, id="max_t"),
        pytest.param(shuttle(truck=BATTERY), 2, id="no charger"),
        pytest.param(shuttle(truck=BATTERY | {"start_kwh": 29}), 1, id="start_kwh"),
    ],
)
def test_most_loads(mine, loads):
    assert bound(mine, "tonnes") == 50 * loads


def test_maintenance_can_fill_the_wait_for_the_first_load():
    # The second truck is maintained from 0 to 4, and the first after its first unload.
    assert bound(shuttle(truck={"count": 2, "maintenance_min": 4}, shift_min=66), "tonnes") == 400


def test_charging_takes_whole_visits():
    charger = {"name": "C", "dump": "D", "km": 0.25, "power_kw": 120}
    mine = shuttle(dump={"min_t": 150}, truck=BATTERY, chargers=[charger])
    # 32 kWh and 1 for the detour, of which the battery starts with 20.
    assert bounds(mine, ["km", "wait_min"]) == pytest.approx({"km": 10.5, "wait_min": 6.5})


@pytest.mark.parametrize(
    ("truck", "kwh_or_litres"),
    [
        (BATTERY, 0),
        (BATTERY | {"start_kwh": 27}, -3),
        (BATTERY | {"start_kwh": 15}, -8),
        ({"power": "diesel", "loaded_per_km": 4}, 0),
    ],
)
def test_regeneration_stops_at_a_full_battery(truck, kwh_or_litres):
    mine = shuttle(
        face={"max_loads": 1},
        road={"loaded_energy_factor": -1},
        truck=truck,
        prices={"electricity_per_kwh": 1, "diesel_per_l": 1},
    )
    assert bound(mine, "energy_cost") == pytest.approx(kwh_or_litres)


def two_faces(far=(), **changes):
    faces = [
        {"name": "F", "grade": {"fe": 31}, "ore_t": 50},
        {"name": "G", "grade": {"fe": 33}, **dict(far)},
    ]
    return shuttle(
        faces=faces,
        shovels=[{"name": f"S{face}", "face": face, "load_min": 4} for face in "FG"],
        roads=[{"face": face, "dump": "D", "km": 2} for face in "FG"],
        **changes,
    )


def test_a_face_far_from_the_depot_is_reached_by_way_of_another():
    assert bound(two_faces(far={"start_km": 100}), "tonnes") == 200


def test_max_active_faces():
    assert bound(two_faces(truck=MANY), "tonnes") == 50 * 14
    assert bound(two_faces(truck=MANY, max_active_faces=1), "tonnes") == 50 * 13


def test_grade_dev_is_the_least_ratio():
    mine = two_faces(dump={"min_t": 100, "grade_target": {"fe": 30}})
    assert bound(mine, "grade_dev") == pytest.approx(2)
    mine = two_faces(far={"grade": {"fe": 30.5}}, dump={"grade_target": {"fe": 30}})
    assert bound(mine, "grade_dev") == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("grade_dev", "proven"),
    [(0.75, 9811.69), (0.5, 9926.52), (0.25, 10208.70), (0.1, 10689.83), (0.02, 10797.69)],
)
def test_a_closer_blend_costs_more(grade_dev, proven):
    found = bounds(load_scenario("electric-pit"), ["cost"], [Limit("grade_dev", grade_dev, True)])
    assert proven <= found["cost"] <= 1.002 * proven


@pytest.mark.parametrize(
    ("limit", "kpi", "expected"),
    [
        (Limit("trucks", 1, is_most=True), "tonnes", 200),
        (Limit("km", 9, is_most=True), "tonnes", 150),
        (Limit("tonnes", 201, is_most=False), "trucks", 2),
        (Limit("trucks", 2, is_most=False), "tonne_km", 200),
        (Limit("tonnes", 149, is_most=True), "ore_t", 100),
        (Limit("tonne_km", 250, is_most=False), "km", 8),
        pytest.param(Limit("wait_min", 30, is_most=False), "km", 2, id="any truck can wait"),
    ],
)
def test_bounds_within_a_limit(limit, kpi, expected):
    assert bounds(shuttle(truck={"count": 2}), [kpi], [limit]) == {kpi: expected}


def test_limits_that_no_plan_keeps_leave_no_bounds():
    assert bounds(shuttle(), limits=[Limit("tonnes", 201, is_most=False)]) == {}


def test_whole_loads_can_make_another_fleet_the_cheapest():
    small = TRUCK | {"cost_per_shift": 100, "maintenance_per_km": 10}
    large = small | {"name": "U", "payload_t": 60, "cost_per_shift": 130}
    mine = shuttle(dump={"min_t": 110}, trucks=[small, large])
    # In fractions, 2.2 small loads drive 6.8 km and cost 168. Three drive 10 km, and two large 6.
    assert bound(mine, "cost") == 130 + 60


def test_an_infeasible_mine_has_no_bounds():
    assert bounds(shuttle(dump={"min_t": 201})) == {}


@given(st.sets(st.integers(200, 900), min_size=1, max_size=3), st.integers(0, 3000))
def test_tonnages_round_to_sums_of_payloads(tenths, limit):
    sums = {
        sum(count * payload for count, payload in zip(counts, tenths, strict=True))
        for counts in product(range(17), repeat=len(tenths))
    }
    payloads = [payload / 10 for payload in tenths]
    below, above = max(s for s in sums if s <= limit), min(s for s in sums if s >= limit)
    assert round_down(limit / 10, payloads) == pytest.approx(below / 10)
    assert round_up(limit / 10, payloads) == pytest.approx(above / 10)
