"""Each rule catches a schedule that breaks it, and lets pass what it should."""

from math import nan
from typing import get_args

import pytest

from problem.mine.verifier import verify
from problem.mine.verifier.verdict import Rule
from tests.problem.mine.verifier import working_cases
from tests.problem.mine.verifier.cases import (
    FIRST,
    LOOSE,
    MIXED,
    MIXED_ROWS,
    RETURN,
    SECOND,
    TRIP,
    WORKED,
    WORKED_ROWS,
    altered,
    delayed,
    down,
    edited,
    end_to_end,
    rules,
)

ELECTRIC, DIESEL = MIXED_ROWS[:14], MIXED_ROWS[14:]
NO_BATTERY = altered(LOOSE, "trucks", battery_kwh=None, loaded_per_km=0, empty_per_km=0)


def mixed(index, **cells):
    return MIXED, edited(MIXED_ROWS, index, **cells)


def mixed_with(*where, **values):
    return altered(MIXED, *where, **values), MIXED_ROWS


def one_truck(rows):
    return LOOSE, end_to_end(rows)


def together(bay, pile, scenario=LOOSE):
    """A second truck runs 4 minutes behind the first, which is at the charger for 5."""
    follower = delayed(FIRST[:7], 4, truck="EV-2")
    follower = edited(edited(follower, 2, slot=bay), 4, slot=pile)
    queue = FIRST[7]._replace(truck="EV-2", activity="wait", slot="", material="", tonnes=0)
    last_trip = [row._replace(truck="EV-2") for row in FIRST[7:]]
    return scenario, FIRST + end_to_end([*follower, queue, *last_trip])


def at_one_crusher(bay):
    """Two trucks unload at the same moment, the first in bay 1."""
    from_south = delayed(FIRST[7:], -20, truck="EV-2", battery_kwh=None)
    scenario = altered(altered(LOOSE, "dumps", bays=2), "faces", 1, start_km=0)
    return scenario, TRIP + edited(from_south, 2, slot=bay)


def diesel(rows):
    return MIXED, ELECTRIC + end_to_end(rows)


def stop_at(place):
    return DIESEL[0]._replace(origin=place, destination=place)


BREAKS_ONLY = {
    "unknown_name: type": (LOOSE, TRIP + delayed(TRIP, 9, truck="X", type="Ev")),
    "unknown_name: truck": (LOOSE, TRIP + delayed(TRIP, 9, truck="")),
    "unknown_name: activity": (LOOSE, [*TRIP, TRIP[2]._replace(activity="report")]),
    "number": (LOOSE, [*TRIP, TRIP[2]._replace(end_min=nan)]),
    "truck_type": mixed(5, type="DT"),
    "start: at a far face": one_truck(FIRST[7:]),
    "start: at a dump": one_truck(FIRST[6:]),
    "end: loaded": one_truck(TRIP[:2]),
    "end: driving on": one_truck(FIRST[:7]),
    "shift: early": (LOOSE, delayed(TRIP, -0.001)),
    "shift: late": mixed_with(shift_min=60.499),
    "time_gap: hidden wait": (WORKED, [*FIRST, *SECOND[:3], *delayed(SECOND[3:], 0.001)]),
    "time_gap: overlap": mixed(16, start_min=11.499),
    "place_gap: teleport": one_truck(TRIP + TRIP),
    "place_gap: moving wait": (WORKED, edited(WORKED_ROWS, 10, origin="depot")),
    "duration: fast haul": one_truck(edited(TRIP, 1, end_min=9.999)),
    "duration: slow haul": one_truck(edited(TRIP, 1, end_min=10.001)),
    "duration: load": mixed_with("shovels", 1, rate_t_per_min=9.99),
    "duration: unload": mixed_with("dumps", unload_min=2.001),
    "duration: measured haul": mixed_with("roads", 1, haul_min=None),
    "duration: measured return": mixed_with("roads", 1, return_min=None),
    "duration: maintenance": mixed_with("trucks", 1, maintenance_min=11),
    "duration: negative wait": one_truck(edited(SECOND, 0, start_min=8)),
    "road: none": mixed_with(roads=MIXED.roads[:2]),
    "road: charger to face": one_truck([*FIRST[:5], RETURN._replace(origin="Station"), *TRIP]),
    "road: another dump's charger": mixed_with("chargers", dump="Tip"),
    "road: face to face": one_truck([FIRST[6]._replace(origin="North"), *FIRST[7:]]),
    "place: charge at a dump": one_truck(
        [*TRIP, FIRST[4]._replace(origin="Crusher", destination="Crusher"), *FIRST[6:]]
    ),
    "place: unload at a face": one_truck(
        [TRIP[0], TRIP[2]._replace(origin="North", destination="North")]
    ),
    "slot: another face's shovel": mixed(0, slot="S2"),
    "slot: no such pile": mixed(8, slot="2"),
    **{f"slot: bay {bay!r}": mixed(2, slot=bay) for bay in ["", "0", "3", "1.5", "nan", "inf"]},
    "cargo: haul without loading": one_truck([*TRIP, RETURN, *TRIP[1:]]),
    "cargo: load twice": one_truck([TRIP[0], *TRIP]),
    "cargo: unload twice": one_truck([*TRIP, TRIP[2]]),
    "cargo: charge loaded": one_truck([*TRIP[:2], *FIRST[3:6], TRIP[2]]),
    "cargo: maintenance loaded": diesel([*DIESEL[1:4], stop_at("South"), *DIESEL[4:]]),
    "material: changes on the way": mixed(1, material="waste"),
    "material: waste to an ore dump": mixed_with("dumps", 1, material="ore"),
    "payload: part load": (LOOSE, [row._replace(tonnes=49) for row in TRIP]),
    "km: return": mixed(3, km=1),
    "km: standing still": mixed(0, km=1),
    "charging: passing through": one_truck(FIRST[:4] + FIRST[5:]),
    "charging: for no time": one_truck(edited(FIRST, 4, end_min=13)),
    "charging: not on the second visit": one_truck([*FIRST[:6], FIRST[3], *FIRST[5:]]),
    "charging: diesel": (altered(LOOSE, "trucks", power="diesel"), FIRST),
    "charging: no battery": (NO_BATTERY, FIRST),
    "reserve: eq. 12": mixed_with("trucks", reserve_kwh=26.001),
    "overcharge: eq. 12": one_truck(edited(FIRST, 4, end_min=27.501)),
    "battery": mixed(1, battery_kwh=42),
    "maintenance: missed": diesel(DIESEL[1:]),
    "maintenance: twice": diesel([DIESEL[0], *DIESEL[1:7], stop_at("Crusher"), *DIESEL[7:]]),
    "shovel_clash": (WORKED, FIRST + delayed(SECOND[1:], -0.001)),
    **{f"bay_clash: {bay}": at_one_crusher(bay) for bay in ["1", "01", "1.0", " +1"]},
    "pile_clash: eq. 11": together(bay="1", pile="1"),
    "downtime: face": (down("North", 42.9, 43.5, MIXED), MIXED_ROWS),
    "downtime: shovel": (down("S1", 1, 2, MIXED), MIXED_ROWS),
    "downtime: dump": (down("Tip", 0, 41.001, MIXED), MIXED_ROWS),
    "downtime: charger": (down("Station", 28.999, 50, MIXED), MIXED_ROWS),
    "count": (altered(WORKED, "trucks", count=1), WORKED_ROWS),
    "count: kept for comparison": mixed_with("trucks", 1, count=0),
    "no_loads": (LOOSE, []),
    "min_t: eq. 6": mixed_with("dumps", min_t=260.0001),
    "max_t: eq. 7": mixed_with("dumps", max_t=259.9999),
    "ore_t: eq. 8": mixed_with("faces", ore_t=129.9999),
    "waste_t: eq. 8": mixed_with("faces", waste_t=129.9999),
    "max_loads: eq. 9": mixed_with("faces", max_loads=3),
    "max_active_faces": mixed_with(max_active_faces=1),
    "blend: eq. 10, poor": mixed_with("dumps", grade_tolerance={"fe": 0.4999}),
    "blend: eq. 10, rich": mixed_with("dumps", grade_tolerance={"si": 0.4999}),
    **working_cases.BREAKS_ONLY,
}

VALID = {
    "limits met exactly": (MIXED, MIXED_ROWS),
    "ending with the shift": mixed_with(shift_min=60.5),
    "interleaved rows": (MIXED, sorted(MIXED_ROWS, key=lambda row: row.start_min)),
    "no battery column": (MIXED, [row._replace(battery_kwh=None) for row in MIXED_ROWS]),
    "a diesel truck's battery as 0": mixed(15, battery_kwh=0),
    "a loaded wait with no cargo stated": mixed(19, material="", tonnes=0),
    "a wait that names its shovel": mixed(16, slot="S2"),
    "charging exactly to full": one_truck(edited(FIRST, 4, end_min=27.5)),
    "a charge in two rows": one_truck([*FIRST[:5], *FIRST[4:]]),
    "two bays at once": at_one_crusher("2.0"),
    "two piles at once": together("1", "2", altered(LOOSE, "chargers", piles=2)),
    "waiting through downtime": (down("Crusher", 25, 32, MIXED), MIXED_ROWS),
    "another shovel's downtime": (down("S3", 0, 37, MIXED), MIXED_ROWS),
    "maintenance at a face": diesel([DIESEL[1], stop_at("South"), *DIESEL[2:]]),
    "an electric truck with no battery": (NO_BATTERY, TRIP),
    "an instant unload": (altered(LOOSE, "dumps", unload_min=0), edited(TRIP, 2, end_min=10)),
    **working_cases.VALID,
}


@pytest.mark.parametrize("case", BREAKS_ONLY)
def test_a_broken_rule_is_named_and_no_other(case):
    assert rules(*BREAKS_ONLY[case]) == {case.partition(":")[0]}


def test_every_rule_has_a_case():
    assert {case.partition(":")[0] for case in BREAKS_ONLY} == set(get_args(Rule))


@pytest.mark.parametrize("case", VALID)
def test_what_the_rules_allow_passes(case):
    assert verify(*VALID[case]).violations == []


@pytest.mark.parametrize(
    ("case", "sentence"),
    [
        ("shovel_clash", "EV-2 at 3.999 min: shovel S1 at North is serving EV-1 until 4 min"),
        ("reserve: eq. 12", "EV-1 at 38 min: reaches Tip with 26 kWh, under its reserve of 26.001"),
        ("max_t: eq. 7", "DT-1 at 58.5 min: Crusher gets 260 t of ore in all, and with this load"),
        ("min_t: eq. 6", "the plan: Crusher gets 260 t, 0.0001 t short of its min_t of 260.0001"),
        ("duration: fast haul", "EV-1 at 4 min: haul from North to Crusher takes 6 min, not 5.999"),
        ("end_kwh", "EV-1 at 30 min: ends with 13 kWh, under its end_kwh of 13.001"),
        ("grid_kw: two piles", "EV-2 at 17.999 min: with this charge the piles draw 240 kW at"),
        (
            "hourly_min_t: minute 60 is in the first",
            "the plan at 60 min: Crusher gets 0 t from 60 to 120 min, under its hourly_min_t of 50",
        ),
        (
            "road: back with nothing down",
            "EV-1 at 22 min: an empty truck may drive back from South to Crusher only while South "
            "or one of its shovels is down",
        ),
    ],
)
def test_a_violation_gives_the_truck_the_time_and_the_figures(case, sentence):
    [violation] = verify(*BREAKS_ONLY[case]).violations
    assert str(violation).startswith(sentence)


def test_a_misspelt_place_gets_a_suggestion():
    messages = [found.message for found in verify(*mixed(1, destination="Crushr")).violations]
    assert "there is no place 'Crushr'; did you mean 'Crusher'?" in messages


def test_a_flat_battery_is_found_without_the_battery_column():
    assert rules(WORKED, end_to_end(TRIP + FIRST[6:]) + SECOND) == {"reserve"}
