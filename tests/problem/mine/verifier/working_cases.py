"""The rules of a working mine, as changes to the worked one.

FIRST unloads 50 t of fe 32 by minute 12, reaches the station with 11 kWh, charges at 120 kW from
13 to 18, and unloads 50 t of fe 27 by minute 32, with 13 kWh left. TRIP is its first load alone.
"""

from problem.mine.scenario import Break
from problem.mine.schedule import Activity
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
    lasting,
)


def standing(activity, minutes, place, slot=""):
    return Activity("EV-1", "EV", activity, 0, minutes, place, place, slot)


def charging(minutes):
    return end_to_end([*FIRST[:4], lasting(FIRST[4], minutes), *FIRST[5:]])


def last_charge(minutes):
    """From minute 13, and from 11 kWh."""
    return charging(minutes)[:5]


def handing_over(kwh):
    return altered(LOOSE, "trucks", end_kwh=kwh)


def connecting(minutes):
    return altered(LOOSE, "chargers", connect_min=minutes)


SWAP = altered(LOOSE, "chargers", power_kw=None, swap_min=5, connect_min=6)


def two_charging(behind_min, grid_kw, mine=LOOSE):
    """Each holds a pile of its own for 5 minutes."""
    follower = delayed(edited(last_charge(5), 4, slot="2"), behind_min, truck="EV-2")
    return altered(altered(mine, "chargers", piles=2), grid_kw=grid_kw), last_charge(5) + follower


def fed(start_min=0, shift_min=120, **limits):
    """Unloads end 12 and 32 minutes after the start, and blend to fe 29.5."""
    mine = altered(altered(LOOSE, "dumps", **limits), shift_min=shift_min)
    return mine, delayed(FIRST, start_min)


def with_lunch(earliest_min, latest_min):
    lunch = Break(name="Lunch", minutes=10, earliest_min=earliest_min, latest_min=latest_min)
    return altered(LOOSE, breaks=(lunch,))


def lunching(before_row, times=1, minutes=10):
    """Before row 3 it is minute 12, and the truck has just unloaded."""
    lunch = standing("break", minutes, FIRST[before_row].origin, "Lunch")
    return end_to_end([*FIRST[:before_row], *[lunch] * times, *FIRST[before_row:]])


def named(*units):
    return altered(LOOSE, "trucks", units=units)


def called(truck, rows=FIRST):
    return delayed(rows, 0, truck=truck)


PAUSED = end_to_end([*TRIP[:2], standing("wait", 10, "Crusher"), *FIRST[2:]])  # from 10 to 20
# It reaches South at 22, drives the 1.5 km back in 3 minutes, and loads at North.
BACK = FIRST[6]._replace(origin="South", destination="Crusher")
DRIVING_BACK = end_to_end([*FIRST[:7], BACK, RETURN, *TRIP])
BLEND = {"grade_tolerance": {"fe": 0.5}}
MAINTAINED = altered(LOOSE, "trucks", maintenance_min=5)


def maintaining(before_row):
    """One trip and a last charge."""
    stop = standing("maintenance", 5, FIRST[before_row].origin)
    return end_to_end([*FIRST[:before_row], stop, *FIRST[before_row:5]])


BREAKS_ONLY = {
    "maintenance: after the last unload": (MAINTAINED, maintaining(3)),
    "maintenance: before a last charge": (MAINTAINED, maintaining(4)),
    "end: a second visit": (LOOSE, end_to_end([*FIRST[:6], *FIRST[3:5]])),
    "end: to a face and back": (
        down("South", 0, 60),
        end_to_end([*TRIP, FIRST[6], BACK, *FIRST[3:5]]),
    ),
    "end: a charge but no haul": (
        down("North", 19, 20),
        end_to_end([RETURN._replace(origin="North", destination="Crusher"), *FIRST[3:5]]) + SECOND,
    ),
    "end: a break": (with_lunch(12, 20), lunching(3)[:4]),
    "shift: a last charge": (altered(LOOSE, shift_min=17.999), last_charge(5)),
    "end_kwh": (handing_over(13.001), FIRST),
    "end_kwh: a last charge": (handing_over(21.001), last_charge(5)),
    "end_kwh: connecting adds nothing": (
        altered(connecting(2), "trucks", end_kwh=17.001),
        last_charge(5),
    ),
    "charging: only connects": (connecting(2.1), charging(2.1)),
    "charging: each row connects anew": (
        connecting(5),
        end_to_end([*FIRST[:5], *FIRST[4:]]),
    ),
    "charging: a last row that only connects": (connecting(5), last_charge(5)),
    "charging: a last row of no time": (LOOSE, last_charge(0)),
    "charging: a diesel truck's swap": (altered(SWAP, "trucks", power="diesel"), FIRST),
    "overcharge: after connecting": (connecting(2), charging(2 + 14.501)),
    "pile_clash: while connecting": (connecting(2), edited(two_charging(4, 0)[1], 9, slot="1")),
    "pile_clash: a swap's lane": (SWAP, edited(two_charging(4, 0)[1], 9, slot="1")),
    "duration: a short swap": (SWAP, charging(4.999)),
    "duration: a long swap": (SWAP, charging(5.001)),
    "battery: a swap fills it": (SWAP, FIRST),
    "grid_kw: one pile": (altered(LOOSE, grid_kw=119.999), FIRST),
    "grid_kw: two piles": two_charging(4.999, 239.999),
    "grid_kw: connected too soon": two_charging(4, 120, connecting(0.999)),
    "grade_min": fed(grade_min={"fe": 29.5001}, grade_target={}),
    "grade_min: an element that no face has": fed(grade_min={"cu": 1}),
    "grade_max": fed(grade_max={"fe": 29.4999}, grade_target={}),
    "hourly_min_t: too little": fed(40, hourly_min_t=50.0001),
    "hourly_min_t: minute 60 is in the first": fed(28, hourly_min_t=50),
    "hourly_max_t: minute 60 is in the first": fed(28, hourly_max_t=99.9999),
    "hourly_max_t: rounded past the shift": fed(28.0001, shift_min=60, hourly_max_t=50),
    "hourly_blend: tolerance": fed(40, hourly_blend=True, **BLEND),
    "hourly_blend: grade_min": fed(40, hourly_blend=True, grade_min={"fe": 27.0001}),
    "hourly_blend: grade_max": fed(40, hourly_blend=True, grade_max={"fe": 31.9999}),
    "hourly_blend: part of an hour": fed(40, 80, hourly_blend=True, grade_min={"fe": 28}),
    "break: a span that just covers": (with_lunch(0, 32), FIRST),
    "break: a last charge is in the span": (with_lunch(0, 18), last_charge(5)),
    "break: early": (with_lunch(12.001, 20), lunching(3)),
    "break: late": (with_lunch(5, 11.999), lunching(3)),
    "break: not owed, but outside its window": (with_lunch(90, 100), lunching(3)),
    "break: twice": (with_lunch(0, 30), lunching(3, times=2)),
    "duration: a break": (with_lunch(0, 30), lunching(3, minutes=9.999)),
    "cargo: a break loaded": (with_lunch(0, 30), lunching(2)),
    "unknown_name: break": (LOOSE, lunching(3)),
    "shovel_trucks": (altered(MIXED, "shovels", 1, trucks=("EV",)), MIXED_ROWS),
    "unknown_name: not a unit": (named("Ada", "Bo"), FIRST),
    "unknown_name: dodging downtime": (down("EV-2", 0, 120), called("Ada")),
    "downtime: a unit": (down("Ada", 31.999, 40, named("Ada", "Bo")), called("Ada")),
    "downtime: stops late": (down("EV-1", 9.999, 20), PAUSED),
    "downtime: goes on early": (down("EV-1", 10, 20.001), PAUSED),
    "downtime: a break is no wait": (down("EV-1", 12, 22, with_lunch(0, 30)), lunching(3)),
    "road: back with nothing down": (LOOSE, DRIVING_BACK),
    "road: back too soon": (down("South", 22.001, 60), DRIVING_BACK),
    "road: back too late": (down("South", 0, 22), DRIVING_BACK),
    "road: back for another face's shovel": (down("S1", 20, 25), DRIVING_BACK),
    "km: back by the loaded leg": (down("South", 0, 60), edited(DRIVING_BACK, 7, km=1)),
}

VALID = {
    "maintenance, a trip and a last charge": (MAINTAINED, maintaining(0)),
    "a break and a wait before a last charge": (
        with_lunch(12, 20),
        end_to_end([*lunching(3)[:5], standing("wait", 2, "Station"), FIRST[4]]),
    ),
    "a last charge in two rows": (LOOSE, end_to_end([*FIRST[:5], FIRST[4]])),
    "ending on end_kwh": (handing_over(13), FIRST),
    "a last charge to end_kwh": (altered(handing_over(21), shift_min=18), last_charge(5)),
    "connecting, then to full": (connecting(2), charging(2 + 14.5)),
    "a swap to full": (altered(SWAP, "trucks", end_kwh=40 - 1 - 3 - 4), charging(5)),
    "swaps outside the grid": two_charging(4, 0, SWAP),
    "exactly the grid": two_charging(4, 240),
    "charges that touch": two_charging(4.9999, 120),
    "connecting while another draws": two_charging(4, 120, connecting(1)),
    "grades met exactly": fed(grade_min={"fe": 29.5}, grade_max={"fe": 29.5}),
    "no load, so no blend": (altered(MIXED, "dumps", 2, grade_min={"fe": 40}), MIXED_ROWS),
    "just past minute 60": fed(28.0001, hourly_min_t=50, hourly_max_t=50),
    "no minimum in part of an hour": fed(0, 119, hourly_min_t=100),
    "no maximum in part of an hour": fed(60, 119, hourly_max_t=0),
    "a blend only over the shift": fed(40, **BLEND),
    "an hour's blend, and an hour with none": fed(28, hourly_blend=True, **BLEND),
    "ending before a break is owed": (with_lunch(0, 32.0001), FIRST),
    "starting too late to owe it": (with_lunch(0, 32), delayed(FIRST, 0.0001)),
    "a break at its earliest": (with_lunch(12, 20), lunching(3)),
    "a break at its latest": (with_lunch(5, 12), lunching(3)),
    "a break that is not owed": (with_lunch(0, 100), lunching(0)),
    "a break at the charger": (with_lunch(0, 30), lunching(5)),
    "a type that the shovel loads": (altered(MIXED, "shovels", 2, trucks=("DT",)), MIXED_ROWS),
    "a unit's own name": (named("Ada", "Bo"), called("Bo")),
    "any name for a type with no downtime": (
        down("DT", 70, 80, MIXED),
        called("Ada", MIXED_ROWS[:14]) + called("DT", MIXED_ROWS[14:]),
    ),
    "a place's downtime, not its namesake's": (
        down("South", 0, 12, named("South", "Bo")),
        called("South"),
    ),
    "waiting through its downtime": (down("EV-1", 10, 20), PAUSED),
    "down after its last row": (down("EV-2", 16, 120, WORKED), WORKED_ROWS),
    "back from a face that is down": (down("South", 22, 22.001), DRIVING_BACK),
    "back from a shovel that is down": (down("S2", 0, 60), DRIVING_BACK),
}
