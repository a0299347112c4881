"""The KPIs, and equations 2 to 5, on cases worked out on paper."""

import pytest

from problem.mine.kpis import KPIS
from problem.mine.scenario import Tariff
from problem.mine.verifier import verify
from tests.problem.mine.verifier.cases import (
    LOOSE,
    MIXED,
    MIXED_ROWS,
    WORKED,
    WORKED_ROWS,
    altered,
    delayed,
    down,
)
from tests.problem.mine.verifier.working_cases import (
    DRIVING_BACK,
    SWAP,
    charging,
    connecting,
    last_charge,
    lunching,
    two_charging,
    with_lunch,
)

# The EV draws -2 (regeneration stops at full), then 6, 4, 1, 1, 4 and 4 kWh: 18 in all.
# The diesel truck burns 1, 2, 2 and 2 litres, and none on its two legs downhill: 7 in all.
# The crusher gets 130 t from each face: fe 32 and 27 against 30, si 4 and 7 against 5.
ON_PAPER = {
    "energy_kwh": 18,
    "energy_cost": 18 * 0.8 + 7 * 5,
    "co2_kg": 18 * 0.5 * 1 + 7 * 3,
    "carbon_cost": 30 * 0.1,  # eq. 2
    "cost": 49.4 + 3 + (42 * 1 + 60.5 * 2) + (100 + 50) + (8.5 * 1 + 8 * 2),  # eq. 3
    "wait_min": (8 + 1) + 3 + 10,  # eq. 4
    "idle_min": (100 - 21 - 3) + (100 - 18.5 - 10),  # eq. 4 as printed
    "grade_dev": (abs(130 * 2 - 130 * 3) + abs(-130 * 1 + 130 * 2)) / 260,  # eq. 5
    "grade_spread": (130 * 2 + 130 * 3 + 130 * 1 + 130 * 2) / 260,  # eq. 5 as printed
    "trucks": 2,
    "km": 8.5 + 8,
    "makespan_min": 60.5,
    "tonnes": 390,
    "ore_t": 260,
    "waste_t": 130,
    "tonne_km": 50 * 4 + 80 * 4,
    "peak_kw": 120,
    "shovel_changes": 2 + 2,  # S1, S2, S1 and S2, S3, S1
    "shortfall_t": 0,
}


def test_the_worked_example_gives_its_published_kpis():
    verdict = verify(WORKED, WORKED_ROWS)
    assert verdict.violations == []
    assert list(verdict.kpis) == list(KPIS)
    published = [276.75, 9, 1 / 3, 2, 7.5, 150, 150, 0, 250, 32, 25, 20, 12.5, 1.25, 7 / 3, 215]
    assert list(verdict.kpis.values()) == pytest.approx([*published, 120, 1, 0])


@pytest.mark.parametrize("kpi", KPIS)
def test_the_mixed_mine_gives_what_was_worked_out_on_paper(kpi):
    assert verify(MIXED, MIXED_ROWS).kpis[kpi] == pytest.approx(ON_PAPER[kpi])


def test_no_kpi_trusts_the_columns():
    lying = [row._replace(tonnes=1, km=99, battery_kwh=0) for row in MIXED_ROWS]
    assert verify(MIXED, lying).kpis == pytest.approx(ON_PAPER)


def test_labour_is_paid_from_a_trucks_first_row():
    assert verify(WORKED, delayed(WORKED_ROWS, 30)).kpis["cost"] == pytest.approx(276.75)


def test_grades_count_for_nothing_without_a_target():
    untargeted = altered(WORKED, "dumps", grade_target={}, grade_tolerance={})
    kpis = verify(untargeted, WORKED_ROWS).kpis
    assert (kpis["grade_dev"], kpis["grade_spread"]) == (0, 0)


def assert_kpis(scenario, rows, **expected):
    verdict = verify(scenario, rows)
    assert verdict.violations == []
    assert {kpi: verdict.kpis[kpi] for kpi in expected} == pytest.approx(expected)


# Driving takes 17 kWh, at 0.8 and 0.05 for carbon. Then 32 min of labour, the truck and 5.5 km.
FIRST_COST = 17 * 0.85 + 32 + 100 + 5.5


@pytest.mark.parametrize(
    ("mine", "tariffs", "surcharge"),
    [
        # A pile gives 2 kWh a minute from 13 to 18, and the base price is 0.8.
        (LOOSE, [(0, 120, 1.8)], 10),
        (LOOSE, [(0, 13, 1.8), (18, 120, 1.8)], 0),
        (LOOSE, [(16, 17, 0.3), (0, 14, 1.8), (14, 15, 2.8)], 2 * -0.5 + 2 * 1 + 2 * 2),
        (connecting(2), [(0, 16, 1.8)], 2),
        # A swap adds 40 - 11 kWh, all at minute 13.
        (SWAP, [(13, 13.001, 1.8)], 29),
        (SWAP, [(0, 13, 1.8), (13.001, 120, 1.8)], 0),
        (SWAP, [(0, 13.0000005, 1.8), (13.0000005, 120, 0.3)], 29 * -0.5),
    ],
)
def test_a_tariff_reprices_what_is_charged_within_it(mine, tariffs, surcharge):
    rows = [Tariff(start_min=a, end_min=b, electricity_per_kwh=price) for a, b, price in tariffs]
    priced = altered(mine, tariffs=tuple(rows))
    assert_kpis(priced, charging(5), energy_cost=17 * 0.8 + surcharge, cost=FIRST_COST + surcharge)


@pytest.mark.parametrize(("mine", "peak_kw"), [(connecting(2), 120), (SWAP, 0)])
def test_connecting_and_swapping_count_as_charging(mine, peak_kw):
    assert_kpis(mine, charging(5), wait_min=5, idle_min=120 - 14 - 5, peak_kw=peak_kw)


@pytest.mark.parametrize(
    ("behind_min", "mine", "peak_kw"),
    [(4.999, LOOSE, 240), (4.9999, LOOSE, 120), (4, connecting(1), 120)],
)
def test_the_peak_is_of_the_piles_that_draw_at_once(behind_min, mine, peak_kw):
    assert_kpis(*two_charging(behind_min, 240, mine), peak_kw=peak_kw)


def test_a_last_charge_is_paid_and_waited_but_is_no_part_of_the_makespan():
    cost = 9 * 0.85 + 18 + 100 + 2.5
    assert_kpis(LOOSE, last_charge(5), cost=cost, wait_min=5, makespan_min=12)


def test_a_break_is_paid_and_idle_but_is_no_wait():
    mine = with_lunch(0, 30)
    assert_kpis(mine, lunching(3), cost=FIRST_COST + 10, wait_min=5, idle_min=120 - 14 - 5)


def test_the_drive_back_is_the_roads_return_leg():
    # Each way between the crusher and South now takes 1.5 km x 2 kWh x 0.5.
    mine = altered(down("South", 0, 60), "roads", 1, empty_energy_factor=0.5, haul_min=9)
    kwh = 8 + 1 + 1 + 1.5 + 1.5 + 4 + 8
    assert_kpis(mine, DRIVING_BACK, energy_kwh=kwh, km=10, tonne_km=200, shovel_changes=0)


def test_one_dumps_surplus_makes_up_for_no_others_shortfall():
    mine = altered(altered(MIXED, "dumps", 1, min_t=150), "dumps", 2, min_t=7)
    assert verify(altered(mine, "dumps", min_t=200), MIXED_ROWS).kpis["shortfall_t"] == 20 + 7
