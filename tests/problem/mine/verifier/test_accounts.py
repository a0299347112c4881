"""The KPIs, and equations 2 to 5, on cases worked out on paper."""

import pytest

from problem.mine.kpis import KPIS
from problem.mine.verifier import verify
from tests.problem.mine.verifier.cases import (
    MIXED,
    MIXED_ROWS,
    WORKED,
    WORKED_ROWS,
    altered,
    delayed,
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
}


def test_the_worked_example_gives_its_published_kpis():
    verdict = verify(WORKED, WORKED_ROWS)
    assert verdict.violations == []
    assert list(verdict.kpis) == list(KPIS)
    published = [276.75, 9, 1 / 3, 2, 7.5, 150, 150, 0, 250, 32, 25, 20, 12.5, 1.25, 7 / 3, 215]
    assert list(verdict.kpis.values()) == pytest.approx(published)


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
