"""Everything that changes while one shift is simulated. One State serves a whole population."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.construction.simd import SimdTable, columns, new_simd_table
from problem.mine.construction.transport import Transport, new_transport
from problem.mine.evaluation.tables import TRIP as TRIP
from problem.mine.evaluation.tables import Mine
from problem.mine.records import INDEX, Table, record

RECENT_ARRIVALS = 4

# Its next event is reaching a dump if it is loaded, and otherwise setting out.
TRUCK = record(
    type=INDEX,
    origin=INDEX,
    quota=INDEX,
    trip=INDEX,  # the one under way
    is_loaded=bool,
    is_by_charger=bool,  # with a battery, and not just back from there
    clock=float,
    battery=float,
    full_kwh=float,
    stops_at=int,  # for maintenance, once its fleet has this many trips left; NONE if none is owed
    last_trip=int,
    # Its place in its shovel group's queue, and how that queue ended before it joined.
    arrival=float,
    ahead=INDEX,
    ahead_arrival=float,
    shovel_was_free=float,
)

# The trips that one lane is to carry.
QUOTA = record(
    lane=INDEX,
    type=INDEX,
    group=INDEX,
    face=INDEX,
    dump=INDEX,
    ends_by_charger=bool,
    left=int,
    due=float,  # the share of the shift's work by which its next trip should have begun
    step=float,
    load_min=float,
    to_dump_min=float,  # from the start of loading
    unload_min=float,
    haul_kwh=float,
    least_kwh=float,  # at the face, to deliver the load and not be stranded
    safe_kwh=float,  # to deliver it and keep working
)

# The trucks of one type, and their work.
FLEET = record(
    first_quota=INDEX,
    end_quota=INDEX,
    first_truck=int,
    next_relief=int,
    end_truck=int,
    working=int,
    trips=int,
    trips_left=int,
    trip_min=float,  # a mean trip, with its return
    trip_kwh=float,
)

# The trucks that have been sent to a shovel group.
QUEUE = record(
    last_truck=INDEX,  # to arrive
    last_arrival=float,
    latest_start=float,  # for loading without a break, if there were no downtime
    work_share=float,  # each shovel's
)

# Dispatch reads the rest eight rows at a time.

# A quota, as one of its shovel group's. One that is spent is never due.
HAUL = columns("due", "to_dump_min", "least_kwh", "safe_kwh")

# The quotas of one truck type at one shovel group: the most pressing, and the least demanding.
PICKUP = columns("due", "load_min", "latest_start", "least_kwh", "safe_kwh")

# From an origin to a pickup. `excess_min` is what it adds to the plan's empty driving.
APPROACH = columns("minutes", "kwh", "excess_min", "score")

BACKLOG = columns(
    "ready_at",  # for one more truck, after all that have been sent
    "lull_start",  # the idle spell before the last truck's load
    "lull_end",
    "spare_until",  # when it would have to start loading without a break
)

DUMP_STATE = columns(
    "unload_min",
    "clash_share",  # the chance that two trucks at the dump at once get in each other's way
    "surplus",  # of the trucks that start, over the dump's share of them
)

# When one of the last few trucks sent to a dump should arrive.
ARRIVAL = columns("time")

# A shovel group or a dump, as weighed for the truck being dispatched, and when it could serve it.
OPTION = columns("score", "start", "battery")

REMAINDER = columns("score")


class State(NamedTuple):
    lane_trips: Ints  # as ordered
    remainders: SimdTable  # by lane of one dump; the score is its ordered trips less its share
    stock_left_t: Floats
    loads_left: Ints  # by face
    face_weight: Floats
    wanted_t: Floats  # by dump, when dispatch is by rule
    assigned_t: Floats
    quotas: Table
    quota_at: Table  # by type, shovel group and dump
    returns_left: Ints  # planned empty drives by type, origin and face
    parking_min: Floats  # by type and origin: what stopping there adds to the plan's empty driving
    to_charger_kwh: Floats  # by origin
    loading_kwh: Floats  # by face
    transport: Transport
    fleets: Table
    queues: Table
    trucks: Table
    free_at: Floats  # by server; a shovel's counts the trucks on their way
    overtaken: Table  # trucks taken out of a queue, to rejoin it
    sent: Table  # by dump: how many trucks so far
    events: Ints
    trips: Table  # as they were begun, so a truck's first is in the row of its number
    hauls: SimdTable  # by type, shovel group and dump
    pickups: SimdTable  # by type and shovel group
    approaches: SimdTable  # by type, origin and shovel group
    backlogs: SimdTable  # by shovel group
    group_options: SimdTable
    dump_options: SimdTable
    dump_states: SimdTable  # by dump
    arrivals: SimdTable  # by turn and dump


def new_state(mine: Mine) -> State:
    truck_types, dumps, lanes = len(mine.truck_types), len(mine.dumps), len(mine.lanes)
    origins, faces = dumps + 1, len(mine.max_loads)
    groups, trucks = len(mine.shovel_groups), int(mine.truck_types["available"].sum())
    return State(
        lane_trips=np.empty(lanes, np.int64),
        remainders=new_simd_table(REMAINDER, truck_types * groups),
        stock_left_t=np.empty_like(mine.stock_t),
        loads_left=np.empty(faces, np.int64),
        face_weight=np.empty(faces),
        wanted_t=np.empty(dumps),
        assigned_t=np.empty(dumps),
        quotas=np.empty(lanes, QUOTA),
        quota_at=np.empty((truck_types, groups, dumps), INDEX),
        returns_left=np.empty((truck_types, origins, faces), np.int64),
        parking_min=np.empty((truck_types, origins)),
        to_charger_kwh=np.empty(origins),
        loading_kwh=np.empty(faces),
        transport=new_transport(faces + 1, origins),
        fleets=np.empty(truck_types, FLEET),
        queues=np.empty(groups, QUEUE),
        trucks=np.empty(trucks, TRUCK),
        free_at=np.empty(len(mine.servers)),
        overtaken=np.empty(trucks, INDEX),
        sent=np.empty(dumps, INDEX),
        events=np.empty(4 * max(trucks, 1), np.int64),
        trips=np.empty(_most_trips(mine) + trucks, TRIP),
        hauls=new_simd_table(HAUL, truck_types, groups, dumps),
        pickups=new_simd_table(PICKUP, truck_types, groups),
        approaches=new_simd_table(APPROACH, truck_types, origins, groups),
        backlogs=new_simd_table(BACKLOG, groups),
        group_options=new_simd_table(OPTION, groups),
        dump_options=new_simd_table(OPTION, dumps),
        dump_states=new_simd_table(DUMP_STATE, dumps),
        arrivals=new_simd_table(ARRIVAL, RECENT_ARRIVALS, dumps),
    )


def _most_trips(mine: Mine) -> int:
    """No shift delivers more loads than its shovels have time for, or than its dumps order."""
    if not len(mine.lanes):
        return 0
    shovels = mine.shovel_groups["end_server"][-1]
    loadable = shovels * mine.shift_min / mine.lanes["load_min"].min()
    ordered = mine.dumps["most_t"].sum() / mine.lanes["payload_t"].min() + len(mine.dumps)
    return int(min(loadable, ordered)) + 1
