"""A bound for each rule of a working mine, worked out on paper."""

import pytest

from benchmarks.working_mines import working_mine
from problem.mine.io.catalogue import load_scenario
from problem.mine.kpis import Limit
from problem.mine.relaxation import bounds
from problem.mine.relaxation.periods import MOST_PERIODS, price_periods
from tests.problem.mine.relaxation.mines import BATTERY, TRUCK, down, lunch, shuttle, two_faces

CHARGER = {"name": "C", "dump": "D", "km": 0.25, "power_kw": 120}  # 0.5 kWh away
BESIDE = CHARGER | {"km": 0}
SWAP = CHARGER | {"power_kw": None, "swap_min": 3}
THREE_TRIPS = {"min_t": 150}  # 44 min and 32 kWh
PRICES = {"electricity_per_kwh": 1}


def bound(mine, kpi, *limits):
    return bounds(mine, [kpi], limits)[kpi]


def tariff(start_min, end_min, price):
    return {"start_min": start_min, "end_min": end_min, "electricity_per_kwh": price}


LOADS = {
    "a break": (shuttle(breaks=lunch(1, 20, 30)), 3),
    "a late start escapes a break": (shuttle(breaks=lunch(20, 12, 30)), 3),
    "so does an early end": (shuttle(breaks=lunch(20, 20, 45)), 3),
    "a break that opens with the shift": (shuttle(breaks=lunch(20, 0, 30), shift_min=61), 4),
    "a truck's downtime": (shuttle(downtime=[down("T", 20, 40)]), 2),
    "which adds to a break": (shuttle(downtime=[down("T", 30, 40)], breaks=lunch(7, 20, 22)), 2),
    "one truck of two is down": (shuttle(truck={"count": 2}, downtime=[down("T-1", 0, 60)]), 4),
    "downtime before the second truck's turn": (
        shuttle(truck={"count": 2}, downtime=[down("T-1", 0, 4)], shift_min=64),
        8,
    ),
    "end_kwh": (shuttle(truck=BATTERY | {"end_kwh": 11}), 1),
    "a pile too strong for the grid": (shuttle(truck=BATTERY, chargers=[CHARGER], grid_kw=119), 2),
    "a swap is outside the grid": (shuttle(truck=BATTERY, chargers=[SWAP], grid_kw=0), 3),
    "hourly_max_t": (shuttle(dump={"hourly_max_t": 149}), 2),
    "a part of an hour has only its bay": (
        shuttle(dump={"hourly_max_t": 50, "unload_min": 10}, truck={"count": 9}, shift_min=90),
        1 + 3,
    ),
    "grade_max": (two_faces(dump={"grade_max": {"fe": 32}}), 2),
    "grade_min": (two_faces(far={"grade": {"fe": 28}}, dump={"grade_min": {"fe": 29}}), 3),
    "a shovel's trucks": (
        shuttle(shovel={"trucks": ["T"]}, trucks=[TRUCK, TRUCK | {"name": "U"}]),
        4,
    ),
    "the drive back is the only way to a face": (
        two_faces(far={"start_km": 100}, downtime=[down("F", 0, 60)]),
        3,
    ),
}


@pytest.mark.parametrize("case", LOADS)
def test_most_loads(case):
    mine, loads = LOADS[case]
    assert bound(mine, "tonnes") == 50 * loads


def test_a_break_is_paid_and_idle_and_downtime_is_waiting_too():
    paid = {"dump": THREE_TRIPS, "truck": {"labour_per_h": 60}}
    kpis = ["cost", "wait_min", "makespan_min"]
    assert [*bounds(shuttle(**paid, breaks=lunch(5, 20, 30)), kpis).values()] == [49, 0, 49]
    assert [*bounds(shuttle(**paid, downtime=[down("T", 20, 25)]), kpis).values()] == [49, 5, 49]


def test_hourly_min_t_takes_whole_loads_in_whole_hours():
    assert bound(shuttle(dump={"hourly_min_t": 101}, shift_min=150), "tonne_km") == 2 * 150 * 2


@pytest.mark.parametrize(
    ("charger", "wait_min", "peak_kw"),
    [(CHARGER | {"connect_min": 2}, 2 + 6.5, 13), (SWAP | {"connect_min": 2}, 3, 0)],
)
def test_a_visit_for_13_kwh(charger, wait_min, peak_kw):
    mine = shuttle(dump=THREE_TRIPS, truck=BATTERY, chargers=[charger])
    assert [*bounds(mine, ["wait_min", "peak_kw"]).values()] == [wait_min, peak_kw]


def test_a_last_charge_is_one_way_and_comes_too_late_for_the_trips():
    full = {"truck": BATTERY | {"end_kwh": 30}, "chargers": [CHARGER], "shift_min": 90}
    kpis = ["km", "wait_min", "makespan_min"]
    assert [*bounds(shuttle(**full), kpis).values()] == [2.25, 8.5 / 2, 12]
    assert bound(shuttle(**full, dump=THREE_TRIPS), "km") == 10 + 0.5 + 0.25


def test_maintenance_comes_before_the_last_unload():
    mine = shuttle(truck=BATTERY | {"maintenance_min": 5}, chargers=[CHARGER])
    assert bound(mine, "makespan_min") == 17


@pytest.mark.parametrize(
    ("tariffs", "energy_cost"),
    [
        pytest.param([tariff(0, 90, 3)], 32 + 2 * 12, id="12 kWh have to be charged"),
        pytest.param([tariff(0, 90, 0.25)], 32 / 4, id="it pays to end full"),
        pytest.param([tariff(0, 12, 0)], 32, id="no truck is there yet"),
        pytest.param([tariff(86, 90, 0)], 32 - 8, id="the pile gives 8 kWh in 4 min"),
        # A round trip draws 0.75 kWh a minute, and a kWh takes 0.5 min to charge.
        pytest.param([tariff(0, 22, 0)], 32 - 22 / (1 / 0.75 + 0.5), id="no room yet"),
    ],
)
def test_tariffs(tariffs, energy_cost):
    mine = shuttle(
        dump=THREE_TRIPS,
        truck=BATTERY,
        chargers=[BESIDE],
        prices=PRICES,
        tariffs=tariffs,
        shift_min=90,
    )
    assert bound(mine, "energy_cost") == pytest.approx(energy_cost)


def test_an_early_swap_gives_only_what_one_truck_can_have_drawn():
    """Two trucks draw 64 kWh. By minute 20 each has room for 15 at most, though 990 would fit."""
    mine = shuttle(
        dump={"min_t": 300},
        truck=BATTERY | {"count": 2, "battery_kwh": 1000},
        chargers=[SWAP | {"km": 0, "piles": 2}],
        prices=PRICES,
        tariffs=[tariff(0, 20, 0)],
    )
    one_swap = Limit("wait_min", 3, is_most=True)
    assert bound(mine, "energy_cost", one_swap) == pytest.approx(64 - 15)


def test_a_truck_cannot_swap_for_what_another_has_drawn():
    """As above, but one load on a steep road could draw 16 kWh more, which saves nothing."""
    mine = two_faces(
        dump={"min_t": 300},
        truck=BATTERY | {"count": 2, "battery_kwh": 1000},
        chargers=[SWAP | {"km": 0, "piles": 2}],
        prices=PRICES,
        tariffs=[tariff(0, 20, 0)],
    )
    steep, level = mine.roads
    roads = steep.model_copy(update={"loaded_energy_factor": 3}), level
    mine, one_swap = mine.model_copy(update={"roads": roads}), Limit("wait_min", 3, is_most=True)
    assert bound(mine, "energy_cost", one_swap) == pytest.approx(64 - 15)


@pytest.mark.parametrize(("shift_min", "free_kwh"), [(63, 0), (66, 15)])
def test_a_last_swap_cannot_also_be_an_early_one(shift_min, free_kwh):
    """Four trips take 60 min and 44 kWh, and the truck must end full. A swap takes 3 min."""
    mine = shuttle(
        dump={"min_t": 200},
        truck=BATTERY | {"battery_kwh": 1000, "end_kwh": 1000},
        chargers=[SWAP | {"km": 0}],
        prices=PRICES,
        tariffs=[tariff(0, 20, 0)],
        shift_min=shift_min,
    )
    assert bound(mine, "energy_cost") == pytest.approx(44 - free_kwh, abs=0.01)


def test_a_lane_has_the_time_for_few_swaps_at_one_price():
    """Two can start from minute 21 to 24, when each of three trucks has drawn 18 kWh at most."""
    mine = shuttle(
        dump={"min_t": 450},
        truck=BATTERY | {"count": 3, "battery_kwh": 1000},
        chargers=[SWAP | {"km": 0}],
        prices=PRICES,
        tariffs=[tariff(21, 24, 0)],
    )
    assert bound(mine, "energy_cost") == pytest.approx(96 - 2 * 18)


def test_the_grid_feeds_whole_piles_and_a_most_on_peak_kw_acts_alike():
    """Each pile gives 8 kWh in the free minutes."""
    piles = {"chargers": [BESIDE | {"piles": 3}], "prices": PRICES, "tariffs": [tariff(56, 60, 0)]}
    three = {"dump": THREE_TRIPS, "truck": BATTERY | {"count": 3}, **piles}
    assert bound(shuttle(**three), "energy_cost") == 24 - 24
    assert bound(shuttle(**three, grid_kw=359), "energy_cost") == 24 - 16
    assert bound(shuttle(**three), "energy_cost", Limit("peak_kw", 239, is_most=True)) == 24 - 8


def test_many_tariffs_are_joined_at_their_lower_price():
    tariffs = [tariff(minute, minute + 1, minute % 7) for minute in range(60)]
    periods = price_periods(shuttle(tariffs=tariffs))
    assert len(periods) <= MOST_PERIODS
    assert sum(period.window.minutes for period in periods) == 60
    for (start, end), surcharge in periods:
        assert surcharge == min(minute % 7 for minute in range(int(start), int(end)))


def test_working_pit():
    found = bounds(load_scenario("working-pit"), ["cost", "trucks"])
    assert found == pytest.approx({"cost": 9400.16, "trucks": 14}, abs=0.005)


def test_a_random_working_mine_has_rules_and_is_always_the_same():
    mine = working_mine(6)
    assert mine == working_mine(6)
    assert mine.tariffs
