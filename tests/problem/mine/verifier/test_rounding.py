"""Honest rounding always passes, and errors of its size cannot be made to add up."""

from hypothesis import given
from hypothesis import strategies as st

from problem.mine.verifier import verify
from tests.problem.mine.verifier.cases import (
    WORKED,
    WORKED_ROWS,
    altered,
    delayed,
    end_to_end,
    lasting,
    rules,
)
from tests.problem.mine.verifier.working_cases import two_charging

LOAD, HAUL, UNLOAD, TO_CHARGER, CHARGE, FROM_CHARGER, TO_SOUTH = WORKED_ROWS[:7]
RETURN = TO_SOUTH._replace(destination="North", end_min=23, km=2)
LONG = altered(altered(WORKED, "faces", ore_t=1e9), "dumps", grade_tolerance={})
LONG = altered(LONG, shift_min=1e6)
DIESEL = altered(LONG, "trucks", power="diesel", count=1000)


@given(kmh=st.floats(7, 50), power_kw=st.floats(50, 3000), decimals=st.integers(4, 6))
def test_rounded_times_pass_though_every_cycle_touches_both_full_and_the_reserve(
    kmh, power_kw, decimals
):
    # A cycle from the charger takes 1 + 4 + 8 + 1 kWh, so it runs from 24 down to 10.
    mine = altered(LONG, "trucks", loaded_kmh=kmh, battery_kwh=24, start_kwh=19)
    mine = altered(mine, "chargers", power_kw=power_kw)
    trip = [LOAD, lasting(HAUL, 2 * 60 / kmh), UNLOAD]
    cycle = [*trip, TO_CHARGER, lasting(CHARGE, 14 * 60 / power_kw), FROM_CHARGER, RETURN]
    rounded = [
        row._replace(
            start_min=round(row.start_min, decimals),
            end_min=round(row.end_min, decimals),
            battery_kwh=kwh,
        )
        for row, kwh in zip(
            end_to_end(cycle * 40 + trip), [19, 11, 11, 10, 24, 23, 19] * 41, strict=False
        )
    ]
    assert verify(mine, rounded).violations == []


def shaved_shuttle(trips):
    rows = [LOAD, HAUL, UNLOAD, RETURN] * trips
    return end_to_end([row._replace(end_min=row.end_min - 0.00009) for row in rows[:-1]])


def test_a_truck_cannot_gain_time_a_little_on_every_row():
    assert rules(DIESEL, shaved_shuttle(3)) == set()
    assert rules(DIESEL, shaved_shuttle(100)) == {"duration"}


def crowded_shovel(trucks):
    return [
        row
        for number in range(trucks)
        for row in delayed([LOAD, HAUL, UNLOAD], number * 3.99991, truck=f"EV-{number}")
    ]


def test_a_shovel_cannot_gain_time_a_little_on_every_load():
    assert rules(DIESEL, crowded_shovel(3)) == set()
    assert rules(DIESEL, crowded_shovel(300)) == {"shovel_clash"}


def test_splitting_a_charge_buys_no_energy():
    # Ten kWh would just do; this is 9.9, in rows whose rounding could come to 0.4 kWh.
    slivers = [lasting(CHARGE, 4.95 / 2000)] * 2000
    rows = end_to_end([*WORKED_ROWS[:4], *slivers, *WORKED_ROWS[5:10]])
    mine = altered(altered(LONG, "dumps", min_t=0), "trucks", reserve_kwh=13)
    assert "reserve" in rules(mine, rows)


def test_splitting_charges_hides_no_overlap_from_the_grid():
    # Both trucks charge from minute 17, in rows that are each short enough to pass for rounding.
    mine, rows = two_charging(4, grid_kw=120)
    first = [*rows[:4], lasting(CHARGE, 4), *[lasting(CHARGE, 0.0001)] * 1000]
    second = [*rows[5:9], *[lasting(rows[9], 0.0001)] * 1000]
    verdict = verify(mine, end_to_end(first) + end_to_end(second))
    assert {violation.rule for violation in verdict.violations} == {"grid_kw"}
    assert verdict.kpis["peak_kw"] == 240
