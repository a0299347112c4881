"""The mine as the simulator sees it: tables that never change during a search.

Energy in a battery is counted above the reserve. A truck without a battery has 0 and draws 0, so
it passes every check without a special case.
"""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.records import INDEX, Table, record

SHORTEST_CHARGE_MIN = 0.01
ROUNDING_KWH = 1e-9

# One drive. It takes for ever where there is no road. `kwh` is negative when it regenerates.
LEG = record(km=float, minutes=float, kwh=float, litres=float)

TRUCK_TYPE = record(
    available=int,
    full_kwh=float,
    start_kwh=float,
    maintenance_min=float,
    labour_per_min=float,
    cost_per_shift=float,
    maintenance_per_km=float,
)

# A shovel, bay or pile, with its rows of `downtime`.
SERVER = record(first_window=INDEX, end_window=INDEX)
WINDOW = record(start=float, end=float)

# Shovel groups, dumps and chargers are stations: a queue for a run of like servers. A shovel group
# is the identical shovels of one face.
_STATION = {"first_server": INDEX, "end_server": INDEX, "has_downtime": bool}
STATION = record(**_STATION)
SHOVEL_GROUP = record(**_STATION, face=INDEX)
CHARGER = record(**_STATION, kwh_per_min=float)
DUMP = record(
    **_STATION,
    min_t=float,
    max_t=float,
    most_t=float,  # max_t, or what could physically arrive if that is less
    is_ore=bool,
    is_blended=bool,
    first_lane=INDEX,
    end_lane=INDEX,
    first_charger=INDEX,
    end_charger=INDEX,
)

# A way to carry a load: this truck type, from this shovel group, to this dump.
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

# A load, and the empty running before it. A charge, if any, comes first, by the origin.
TRIP = record(
    truck=np.int32,
    lane=INDEX,
    origin=INDEX,
    shovel=np.int32,
    bay=np.int32,
    charger=np.int32,
    pile=np.int32,
    maintains=bool,  # on reaching the face
    is_delivered=bool,
    charge_start=float,
    charge_min=float,
    load_start=float,
    unload_start=float,
    kwh=float,  # drawn by all its driving
)

PRICES = record(per_kwh=float, per_litre=float, kg_per_kwh=float, kg_per_litre=float, per_kg=float)


class Mine(NamedTuple):
    """An origin is where an empty truck sets out from: a dump, or (numbered last) the depot."""

    shift_min: float
    deadline: float  # that, with room for the rounding of single precision
    max_active_faces: int
    rates: Table  # by type, from rates.py
    prices: Table  # one row: the rates of energy, which are the same for every type
    truck_types: Table
    shovel_groups: Table
    dumps: Table
    chargers: Table
    stations: Table  # all three, in that order
    servers: Table
    downtime: Table
    lanes: Table  # by dump
    lane_of: Ints  # by type, shovel group and dump; NONE where there is none
    returns: Table  # legs by type, origin and face
    return_cost_min: Floats  # their running costs, scaled to add up to their minutes
    detours: Table  # legs by type and charger, one way
    escape_kwh: Floats  # by type and dump: enough to drive to a charger
    stock_t: Floats  # each face's ore, then each face's waste
    max_loads: Ints  # by face
    off_target: Floats  # by face, dump and element: grade less target, or 0 without a target
    tolerance: Floats  # by dump and element
    shovel_rows: Ints  # in the scenario, by server
    charger_rows: Ints  # in the scenario, by charger
