"""Shifts small enough to work on paper."""

import pytest

from problem.mine.verifier import verify
from tests.problem.mine.construction.mines import BATTERY, loads_by_face, pit, plan_of

ROUTE = ("Face", "Dump")
CHARGER = {"name": "Charger", "dump": "Dump", "km": 0.5, "power_kw": 120}


def timeline(plan, truck="T"):
    """Of that truck. In a fleet of one, it has no number."""
    rows = (row for row in plan.schedule() if row.truck == truck)
    return [(row.activity, round(row.start_min, 6), round(row.end_min, 6)) for row in rows]


def test_a_truck_shuttles_and_ends_with_an_unload():
    plan = plan_of(pit(), {ROUTE: 2})
    assert timeline(plan) == [
        *[("load", 0, 4), ("haul", 4, 10), ("unload", 10, 12), ("empty", 12, 16)],
        *[("load", 16, 20), ("haul", 20, 26), ("unload", 26, 28)],
    ]


def test_cost_adds_energy_carbon_labour_and_upkeep():
    prices = {"electricity_per_kwh": 0.8, "carbon_per_kg": 0.1}
    prices |= {"thermal_share": 0.5, "thermal_kg_per_kwh": 1}
    truck = BATTERY | {"labour_per_h": 60, "cost_per_shift": 100, "maintenance_per_km": 1}
    kpis = plan_of(pit(truck=truck, prices=prices), {ROUTE: 2}).kpis
    assert (kpis["energy_kwh"], kpis["co2_kg"], kpis["carbon_cost"]) == (8 + 4 + 8, 10, 1)
    assert kpis["cost"] == 16 + 1 + 28 + 100 + 6
    assert kpis["idle_min"] == 480 - 16


def test_blending_cancels_in_grade_dev_but_not_in_grade_spread():
    faces = [{"name": "Rich", "grade": {"fe": 32}}, {"name": "Poor", "grade": {"fe": 27}}]
    mine = pit(faces, [{"name": "Dump", "grade_target": {"fe": 30}}])
    kpis = plan_of(mine, {("Rich", "Dump"): 2, ("Poor", "Dump"): 1}).kpis
    assert (kpis["grade_dev"], kpis["grade_spread"]) == pytest.approx((1 / 3, 7 / 3), abs=1e-6)


def test_a_truck_starts_late_rather_than_queue_for_its_first_load():
    plan = plan_of(pit(truck={"count": 2}), {ROUTE: 2}, trucks=2)
    assert timeline(plan, "T-2")[0] == ("load", 4, 8)
    assert plan.kpis["wait_min"] == 0


def test_trucks_queue_for_a_slow_bay():
    mine = pit(dumps=[{"name": "Dump", "unload_min": 7}], truck={"count": 2})
    plan = plan_of(mine, {ROUTE: 2}, trucks=2)
    assert timeline(plan, "T-2")[2:] == [("wait", 14, 17), ("unload", 17, 24)]


def test_a_load_that_would_run_into_downtime_waits_for_its_end():
    mine = pit(downtime=[{"where": "Face", "start_min": 18, "end_min": 30}])
    assert timeline(plan_of(mine, {ROUTE: 2}))[4:6] == [("wait", 16, 30), ("load", 30, 34)]


def test_a_trip_that_cannot_end_within_the_shift_is_not_begun():
    mine = pit(dumps=[{"name": "Dump", "min_t": 150}], shift_min=43.9)
    plan = plan_of(mine, {ROUTE: 3})
    assert timeline(plan)[-1] == ("unload", 26, 28)
    assert len(plan.missed) == 1
    assert "50 t" in plan.missed[0]


def test_a_truck_charges_only_as_much_as_its_work_needs():
    mine = pit(truck=BATTERY, chargers=[CHARGER])
    plan = plan_of(mine, {ROUTE: 3}, charge_below=0, charge_margin=0)
    # Two trips leave 20 kWh. The third takes 12 and the detour 2. It keeps 1 to reach the charger
    # again, and a cushion of 0.9.
    assert ("charge", 29, 31.95) in timeline(plan)
    assert plan.schedule()[-1].battery_kwh == pytest.approx(10 + 1 + 0.9)


def test_a_truck_keeps_enough_to_drive_from_a_dump_without_a_charger_to_one():
    dumps = [{"name": "Dump"}, {"name": "Remote"}]
    mine = pit(dumps=dumps, truck=BATTERY | {"battery_kwh": 60}, chargers=[CHARGER])
    plan = plan_of(mine, {("Face", "Remote"): 10})
    assert plan.kpis["tonnes"] == 150  # a fourth load would leave 6 kWh above the reserve
    assert plan.schedule()[-1].battery_kwh - 10 >= 4 + 4 + 1


def test_a_truck_works_its_way_back_to_the_only_charger():
    dumps = [{"name": "Dump", "min_t": 500}, {"name": "Remote", "min_t": 500}]
    mine = pit(dumps=dumps, truck=BATTERY | {"battery_kwh": 60}, chargers=[CHARGER])
    plan = plan_of(mine, {("Face", "Remote"): 10, ROUTE: 10})
    assert verify(mine, plan.schedule()).valid


def test_regeneration_stops_at_a_full_battery():
    road = {"face": "Face", "dump": "Dump", "km": 2, "loaded_energy_factor": -1}
    plan = plan_of(pit(truck=BATTERY | {"start_kwh": 37}, roads=[road]), {ROUTE: 1})
    assert plan.kpis["energy_kwh"] == -3


def test_a_truck_held_back_relieves_a_drained_one():
    mine = pit(truck=BATTERY | {"count": 2}, chargers=[CHARGER])
    plan = plan_of(mine, {ROUTE: 4}, trucks=2, relief_share=1, charge_below=0)
    assert timeline(plan, "T-2")[0] == ("load", 28, 32)
    assert plan.kpis["wait_min"] == 0


def test_only_the_weightiest_faces_work():
    faces = [{"name": name} for name in "ABC"]
    mine = pit(faces, max_active_faces=2)
    plan = plan_of(mine, {("A", "Dump"): 6, ("B", "Dump"): 1, ("C", "Dump"): 2})
    assert loads_by_face(plan) == {"A": 7, "C": 2}


def test_what_a_face_cannot_supply_comes_from_another():
    mine = pit([{"name": "Small", "ore_t": 120}, {"name": "Large"}])
    assert loads_by_face(plan_of(mine, {("Small", "Dump"): 5})) == {"Small": 2, "Large": 3}


def test_trucks_can_be_made_to_start_where_that_saves_most_driving():
    """A first load needs no drive. Staffing alone would start two on the busier, short haul."""
    faces, dumps = [{"name": "Far"}, {"name": "Near"}], [{"name": "X"}, {"name": "Y"}]
    mine = pit(faces, dumps, {("Far", "X"): 5, ("Near", "Y"): 1}, {"count": 3})
    trips = {("Far", "X"): 2, ("Near", "Y"): 30}
    plan = plan_of(mine, trips, trucks=3, start_focus=1, stray_min=1)
    assert plan.kpis["km"] == 2 * 5 + 30 + 29


@pytest.mark.parametrize("closed", ["F0", "D0"])
def test_dispatch_looks_past_downtime_to_any_of_many_stations(closed):
    faces, dumps = ([{"name": f"{letter}{number}"} for number in range(11)] for letter in "FD")
    mine = pit(faces, dumps, downtime=[{"where": closed, "start_min": 0, "end_min": 60}])
    other = ("F10", "D0") if closed == "F0" else ("F0", "D10")
    plan = plan_of(mine, {("F0", "D0"): 5, other: 4}, pace_weight=0)
    hauls = [(row.origin, row.destination) for row in plan.schedule() if row.activity == "haul"]
    assert hauls == 4 * [other] + 5 * [("F0", "D0")]


def test_a_huge_demand_on_a_face_that_may_give_nothing_falls_to_another():
    faces = [{"name": "Shut", "max_loads": 0}, {"name": "Face"}]
    plan = plan_of(pit(faces, [{"name": "Dump", "min_t": 1e7}]), {("Shut", "Dump"): 1})
    assert loads_by_face(plan) == {"Face": 30}
