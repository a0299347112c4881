"""The mine as the simulator sees it: tables that never change during a search.

Energy in a battery is counted above the reserve. A truck without a battery has 0 and draws 0, so
it passes every check without a special case.
"""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.limits import MOST_ENTRIES
from problem.mine.records import INDEX, Table, record

SHORTEST_CHARGE_MIN = 0.01
ROUNDING_KWH = 1e-9
ROUNDING_MIN = 1e-7
MOST_BREAKS = MOST_ENTRIES["breaks"]

# One drive. It takes for ever where there is no road. `kwh` is negative when it regenerates.
LEG = record(km=float, minutes=float, kwh=float, litres=float)

TRUCK_TYPE = record(
    available=int,
    full_kwh=float,
    start_kwh=float,
    end_kwh=float,
    first_unit=int,
    maintenance_min=float,
    labour_per_min=float,
    cost_per_shift=float,
    maintenance_per_km=float,
)

# A shovel, bay or pile, with its rows of `downtime`.
SERVER = record(first_window=INDEX, end_window=INDEX)
WINDOW = record(start=float, end=float)

# A truck, with its `own` rows. Trucks mean to take each break at staggered times.
UNIT = record(own=SERVER, number=int, break_at=("f4", MOST_BREAKS))
BREAK = record(minutes=float, earliest_min=float, latest_min=float, row=int)
TARIFF = record(start=float, end=float, surcharge_per_kwh=float)

# Shovel groups, dumps and chargers are stations: a queue for a run of like servers. A shovel group
# is the identical shovels of one face.
_STATION = {"first_server": INDEX, "end_server": INDEX, "has_downtime": bool}
STATION = record(**_STATION)
SHOVEL_GROUP = record(**_STATION, face=INDEX)
CHARGER = record(
    **_STATION,
    kwh_per_min=float,  # at a swap station only dispatch's guess
    fixed_min=float,  # to connect, or for the whole of a swap
    is_swap=bool,
    draw_kw=float,  # from the grid, by each pile
)
DUMP = record(
    **_STATION,
    asked_t=float,  # the scenario's min_t
    min_t=float,  # these two are also what the hourly limits come to
    max_t=float,
    most_t=float,  # max_t, or what could physically arrive if that is less
    hourly_min_t=float,  # in whole loads
    hourly_max_t=float,
    hourly_blend=bool,
    is_hourly=bool,  # by any of those three
    is_ore=bool,
    is_blended=bool,  # it has a target
    first_lane=INDEX,
    end_lane=INDEX,
    first_charger=INDEX,
    end_charger=INDEX,
)

# What a dump asks of one element. `most` is how far the blend may be over, and under, its target.
BLEND = record(is_targeted=bool, most=(float, 2), per_load=(float, 2))
OVER, UNDER = range(2)

# A way to carry a load: this truck type, from this shovel group, to this dump. A replan adds lanes
# with no payload after all the dumps' own, for trucks that turn back from a face which is down.
LANE = record(
    type=INDEX,
    group=INDEX,
    face=INDEX,
    dump=INDEX,
    stock=INDEX,  # its entry in `stock_t`
    payload_t=float,
    load_min=float,
    unload_min=float,
    haul=LEG,
)

# A stop's `top_up`: it charges only when it is forced to, for what the rest of its route needs, or
# to a full battery. Any number between is as needed, but for at most so many minutes.
IF_FORCED, AS_NEEDED, TO_FULL = 0, 254, 255

_CHARGE = {
    "charger": np.int32,
    "pile": np.int32,
    "charge_start": float,
    "charge_min": float,
    "charge_kwh": float,
    "top_up": np.uint8,
}
# A load, and the empty running before it. A charge, if any, comes first, by the origin.
TRIP = record(
    **_CHARGE,
    maintains=bool,  # on reaching the face
    is_delivered=bool,
    pause_min=np.uint16,  # that it chose to wait before its first stop
    truck=np.int32,
    lane=INDEX,
    origin=INDEX,
    shovel=np.int32,
    bay=np.int32,
    load_start=float,
    unload_start=float,
    kwh=float,  # drawn by all its driving
)
# What a truck does beside its trips: its breaks, NaN where it takes none, and its final charge.
DUTY = record(**_CHARGE, unit=int, break_starts=(float, MOST_BREAKS))

PRICES = record(per_kwh=float, per_litre=float, kg_per_kwh=float, kg_per_litre=float, per_kg=float)


class Log(NamedTuple):
    """A shift as it was driven. Each truck's trips are in order."""

    trips: Table
    duties: Table = np.zeros(0, DUTY)  # by truck, if it was driven under timed rules


class Mine(NamedTuple):
    """An origin is where an empty truck sets out from: a dump, or (numbered last) the depot."""

    shift_min: float
    deadline: float  # that, with room for the rounding of single precision
    max_active_faces: int
    has_timed_rules: bool  # in a TimedMine
    grid_kw: float
    whole_hours: int
    hours: int  # with any part of one at the end; 0 if no dump has an hourly limit
    rates: Table  # by type, from rates.py
    prices: Table  # one row: the rates of energy, which are the same for every type
    truck_types: Table
    shovel_groups: Table
    dumps: Table
    chargers: Table
    stations: Table  # all three, in that order
    servers: Table
    units: Table  # by type, and then those with the least downtime first
    downtime: Table
    breaks: Table  # by their latest start
    tariffs: Table
    lanes: Table  # by dump
    lane_of: Ints  # by type, shovel group and dump; NONE where there is none
    returns: Table  # legs by type, origin and face
    return_cost_min: Floats  # their running costs, scaled to add up to their minutes
    detours: Table  # legs by type and charger, one way
    escape_kwh: Floats  # by type and dump: enough to drive to a charger
    stock_t: Floats  # each face's ore, then each face's waste
    max_loads: Ints  # by face
    off_target: Floats  # by face, dump and element: grade less target, which is 0 if none is set
    blends: Table  # by dump and element
    shovel_rows: Ints  # in the scenario, by server
    charger_rows: Ints  # in the scenario, by charger


class TimedMine(Mine):
    """One with timed rules. Its own type lets compiled code for any other leave them out."""
