"""Each rule of a working mine is searched for. The best plans here are worked out on paper.

A trip takes 4 min to load, 6 to haul and 2 to unload, and 4 to return. It draws 8 kWh, and 4 back.
"""

from math import inf

import pytest

import pitwolf
from problem.mine.construction.simulator import Simulator
from problem.mine.local_search.rooms import tariffs_foreseen
from tests.problem.mine.construction.mines import BATTERY, TRUCK, pit

PAID = {"labour_per_h": 60, "cost_per_shift": 100}
CHARGER = {"name": "C", "dump": "Dump", "piles": 2, "power_kw": 120}


def best_plan(mine, objective="cost", **options):
    run = pitwolf.run(
        mine, objectives=[objective], islands=2, population=20, generations=80, actors=0, **options
    )
    return run.plan()


def mine_for(loads, truck=None, dump=None, **rest):
    return pit(
        dumps=[{"name": "Dump", "min_t": 50 * loads} | (dump or {})],
        truck=PAID | (truck or {}),
        **rest,
    )


def rows(plan, activity):
    return [row for row in plan.schedule if row.activity == activity]


def test_a_battery_is_handed_over_full_by_a_final_charge():
    """Two loads take 28 min and 20 kWh, which take 10 min after 3 to connect."""
    mine = mine_for(2, BATTERY | {"end_kwh": 40}, chargers=[CHARGER | {"connect_min": 3}])
    plan = best_plan(mine)
    last = plan.schedule[-1]
    assert (last.activity, last.end_min, last.battery_kwh) == ("charge", 41, pytest.approx(40))
    assert [plan.kpis[kpi] for kpi in ("cost", "wait_min", "makespan_min")] == [141, 13, 28]


def test_a_swap_is_taken_where_it_is_quicker_than_a_pile():
    """Four loads take 60 min and 14 kWh more than the battery has: 7 min at the pile."""
    swap = {"name": "Swap", "dump": "Dump", "swap_min": 3}
    plan = best_plan(mine_for(4, BATTERY, chargers=[CHARGER, swap]))
    assert [(row.origin, row.battery_kwh) for row in rows(plan, "charge")] == [("Swap", 40)]
    assert (plan.kpis["cost"], plan.kpis["peak_kw"]) == (163, 0)


@pytest.mark.parametrize("limit", [{"grid_kw": 200}, {"max": {"peak_kw": 200}}])
def test_two_trucks_take_turns_on_a_grid_that_feeds_one(limit):
    """Each has the time for two loads and a charge of 10 min, and they end 4 min apart."""
    truck = BATTERY | {"end_kwh": 40, "count": 2}
    mine = mine_for(4, truck, chargers=[CHARGER], shift_min=48, grid_kw=limit.get("grid_kw", 999))
    plan = best_plan(mine, max=limit.get("max"))
    assert (plan.kpis["trucks"], plan.kpis["peak_kw"]) == (2, 120)


def test_a_break_at_a_fixed_time_is_waited_for():
    """Three loads end at 44 and the truck is back at 48. It waits 2 min, and three more take 44."""
    lunch = {"name": "Lunch", "minutes": 20, "earliest_min": 50, "latest_min": 50}
    plan = best_plan(mine_for(6, breaks=[lunch], shift_min=114))
    assert [(row.slot, row.start_min, row.end_min) for row in rows(plan, "break")] == [
        ("Lunch", 50, 70)
    ]
    assert (plan.kpis["cost"], plan.kpis["wait_min"]) == (214, 2)


def test_a_truck_that_is_down_gives_way_to_one_that_is_not():
    down = [{"where": "Anna", "start_min": 10, "end_min": 60}]
    plan = best_plan(
        mine_for(4, {"count": 2, "units": ["Anna", "Bo"]}, downtime=down, shift_min=90)
    )
    assert ({row.truck for row in plan.schedule}, plan.kpis["cost"]) == ({"Bo"}, 160)


def test_a_truck_sits_its_downtime_out():
    """Two loads end at 28, and the next would not by 30. From 60 it returns and makes two more."""
    down = [{"where": "T", "start_min": 30, "end_min": 60}]
    assert (
        best_plan(mine_for(4, downtime=down, shift_min=100), "makespan_min").kpis["makespan_min"]
        == 92
    )


def test_a_crusher_is_fed_in_every_hour_with_no_more_loads_than_that_takes():
    plan = best_plan(mine_for(3, dump={"hourly_min_t": 50, "max_t": 150}, shift_min=180))
    assert [row.end_min // 60.001 for row in rows(plan, "unload")] == [0, 1, 2]


def test_a_full_hour_holds_the_next_load_back():
    plan = best_plan(mine_for(1, dump={"hourly_max_t": 100}, shift_min=120), "tonnes")
    assert plan.kpis["tonnes"] == 200


def test_loads_interleave_to_hold_the_blend_in_every_hour():
    faces = [{"name": "Rich", "grade": {"fe": 33}}, {"name": "Poor", "grade": {"fe": 27}}]
    blend = {"grade_min": {"fe": 29.9}, "grade_max": {"fe": 30.1}, "hourly_blend": True}
    plan = best_plan(mine_for(14, dump=blend, faces=faces, shift_min=240))
    hours = [row.end_min // 60.001 for row in rows(plan, "unload")]
    loads = list(zip(hours, (row.origin for row in rows(plan, "load")), strict=True))
    assert all(loads.count((hour, "Rich")) == loads.count((hour, "Poor")) for hour in hours)
    assert len(loads) == 14


def test_a_shovel_loads_only_the_trucks_that_it_can():
    faces, km = [{"name": "Near"}, {"name": "Far"}], {("Near", "Dump"): 1, ("Far", "Dump"): 3}
    shovels = [
        {"name": "Small", "face": "Near", "load_min": 4, "trucks": ["Other"]},
        {"name": "Large", "face": "Far", "load_min": 4},
    ]
    trucks = [TRUCK | PAID, TRUCK | {"name": "Other", "count": 0}]
    plan = best_plan(mine_for(3, faces=faces, km=km, shovels=shovels, trucks=trucks))
    assert {row.slot for row in rows(plan, "load")} == {"Large"}


def test_trucks_keep_to_one_of_two_shovels_that_are_as_good():
    plan = best_plan(mine_for(12, faces=[{"name": "East"}, {"name": "West"}]))
    assert (plan.kpis["cost"], plan.kpis["shovel_changes"]) == (288, 0)


@pytest.mark.parametrize("start", [0, 160, 320])
def test_charging_keeps_out_of_a_third_of_the_shift_that_costs_three_times_as_much(start):
    truck = BATTERY | {"count": 8, "battery_kwh": 160, "start_kwh": 130, "end_kwh": 60}
    tariff = {"start_min": start, "end_min": start + 160, "electricity_per_kwh": 3}
    prices, chargers = {"electricity_per_kwh": 1}, [CHARGER | {"piles": 6, "power_kw": 240}]
    charges = rows(
        best_plan(mine_for(66, truck, chargers=chargers, prices=prices, tariffs=[tariff])), "charge"
    )
    dear_min = sum(
        max(min(row.end_min, start + 160) - max(row.start_min, start), 0) for row in charges
    )
    assert dear_min < 0.1 * sum(row.end_min - row.start_min for row in charges)


def test_a_truck_saves_its_one_load_for_the_dump_with_a_swap_until_energy_is_free():
    """Twelve loads draw 140 kWh, and only a swap after the last gets all of that for nothing."""
    mine = pit(
        dumps=[{"name": "Dump", "min_t": 50, "max_t": 50}, {"name": "Tip", "min_t": 550}],
        truck=PAID | BATTERY | {"battery_kwh": 400},
        chargers=[{"name": "Swap", "dump": "Dump", "swap_min": 3}],
        prices={"electricity_per_kwh": 1},
        tariffs=[{"start_min": 180, "end_min": 195, "electricity_per_kwh": 0}],
        shift_min=195,
    )
    assert best_plan(mine).kpis["energy_cost"] == 0


@pytest.mark.parametrize(("price", "end_min"), [(3, inf), (0, 100)])
def test_a_last_charge_is_not_foreseen_to_gain_by_overrunning_the_shift(price, end_min):
    tariffs = [
        {"start_min": 0, "end_min": 40, "electricity_per_kwh": 2},
        {"start_min": 40, "end_min": 100, "electricity_per_kwh": price},
    ]
    scenario = mine_for(
        2, BATTERY, prices={"electricity_per_kwh": 1}, tariffs=tariffs, shift_min=100
    )
    mine = Simulator(scenario).mine
    assert tariffs_foreseen(mine)["end"].tolist() == [40, end_min]
    assert mine.tariffs["end"].tolist() == [40, 100]


def test_a_break_with_the_wider_window_is_taken_first_where_it_must_be():
    breaks = [
        {"name": "Meal", "minutes": 30, "earliest_min": 100, "latest_min": 120},
        {"name": "Tea", "minutes": 10, "earliest_min": 50, "latest_min": 125},
    ]
    plan = best_plan(mine_for(12, breaks=breaks, shift_min=240))
    assert [row.slot for row in rows(plan, "break")] == ["Tea", "Meal"]


def test_a_truck_that_is_down_for_good_hauls_until_then():
    down = [{"where": "T", "start_min": 50, "end_min": 1e11}]
    assert best_plan(mine_for(1, downtime=down), "tonnes").kpis["tonnes"] == 150


def test_a_final_charge_may_run_on_past_a_limit_on_the_makespan():
    mine = mine_for(2, BATTERY | {"end_kwh": 40}, chargers=[CHARGER])
    assert best_plan(mine, max={"makespan_min": 30}).schedule[-1].end_min == 38


def test_a_limit_on_the_peak_keeps_trucks_off_piles_that_are_too_strong():
    strong = CHARGER | {"name": "Strong", "power_kw": 400}
    plan = best_plan(mine_for(6, BATTERY, chargers=[strong, CHARGER]), max={"peak_kw": 300})
    assert {row.origin for row in rows(plan, "charge")} == {"C"}
