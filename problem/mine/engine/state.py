"""Everything that changes while one shift is simulated. One State serves a whole population."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import INDEX, Table, record
from problem.mine.engine.transport import Transport, new_transport

RECENT_ARRIVALS = 4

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
    charge_start=float,
    charge_min=float,
    load_start=float,
    unload_start=float,
    kwh=float,  # drawn by all its driving
)

# Its next event is reaching a dump if it is loaded, and otherwise setting out.
TRUCK = record(
    kind=INDEX,
    origin=INDEX,
    quota=INDEX,
    is_loaded=bool,
    clock=float,
    battery=float,
    stops_at=int,  # for maintenance, once its fleet has this many trips left; NONE if none is owed
    first_trip=int,
    last_trip=int,
    # Its place in its loader's queue, and how that queue ended before it joined.
    arrival=float,
    ahead=int,
    ahead_arrival=float,
    shovel_was_free=float,
)

# The trips that one lane is to carry.
QUOTA = record(
    lane=INDEX,
    pickup=INDEX,
    loader=INDEX,
    face=INDEX,
    dump=INDEX,
    meets_downtime=bool,  # at its dump
    left=int,
    due=float,  # the share of the shift's work by which its next trip should have begun
    step=float,
    load_min=float,
    to_dump_min=float,  # from the start of loading
    unload_min=float,
    haul_kwh=float,
    clash_share=float,  # the chance that two trucks at its dump at once get in each other's way
    least_kwh=float,  # at the face, to deliver the load and not be stranded
    safe_kwh=float,  # to deliver it and keep working
)

# The quotas of one kind of truck at one loader.
PICKUP = record(
    loader=INDEX,
    face=INDEX,
    first_quota=INDEX,
    end_quota=INDEX,
    load_min=float,
    # The least of any of its quotas. Spent ones are never due.
    due=float,
    loaded_min=float,
    least_kwh=float,
    safe_kwh=float,
)

# From an origin to a pickup.
APPROACH = record(
    pickup=INDEX,
    loader=INDEX,
    face=INDEX,
    meets_downtime=bool,
    minutes=float,
    kwh=float,
    excess_min=float,  # what choosing it adds to the plan's empty driving
    score=float,  # the part that holds all shift
    load_min=float,
)

# The trucks of one kind, and their work.
FLEET = record(
    first_quota=INDEX,
    end_quota=INDEX,
    first_pickup=INDEX,
    end_shortlist=INDEX,  # of the approaches that dispatch tries first
    end_pickup=INDEX,
    first_truck=int,
    next_relief=int,
    end_truck=int,
    working=int,
    trips=int,
    trips_left=int,
    trip_min=float,  # a mean trip, with its return
    trip_kwh=float,
)

# A loader's outlook.
BACKLOG = record(
    last_truck=int,  # of those sent there, the last to arrive
    last_arrival=float,
    ready_at=float,  # for one more truck after that
    lull_start=float,  # the idle spell before the last truck's load
    lull_end=float,
    work_min=float,  # loading not yet given to a truck
    last_load_end=float,
    spare_until=float,  # when it would have to start loading without a break
)


class State(NamedTuple):
    lane_trips: Ints  # ordered while quotas are set, delivered once the shift is scored
    remainders: Floats  # by lane: how far its ordered trips fall short of its share
    stock_left_t: Floats
    loads_left: Ints  # by face
    face_weight: Floats
    wanted_t: Floats  # by dump, when dispatch is by rule
    claimed_t: Floats
    quotas: Table
    pickups: Table
    approaches: Table  # by origin; each fleet's begin with its shortlist
    returns_left: Ints  # planned empty drives by kind, origin and face
    stray_min: Floats  # likewise: what counts against a drive, once none is left
    parking_min: Floats  # by kind and origin: what stopping there adds to the plan's empty driving
    comeback_kwh: Floats  # by origin
    staffing: Floats  # by dump: the trucks it still lacks at the start
    transport: Transport
    fleets: Table
    backlogs: Table
    trucks: Table
    under_way: Table  # each truck's trip
    free_at: Floats  # by server; a shovel's counts the trucks on their way
    overtaken: Ints  # trucks taken out of a queue, to rejoin it
    due_at_bay: Floats  # by dump: when the last few trucks sent there should arrive
    sent: Ints  # by dump: how many trucks so far
    agenda: Ints
    trips: Table  # delivered, each truck's in order


def new_state(mine: Mine) -> State:
    kinds, dumps, lanes = len(mine.kinds), len(mine.dumps), len(mine.lanes)
    origins, faces = dumps + 1, len(mine.max_loads)
    trucks = int(mine.kinds["available"].sum())
    return State(
        lane_trips=np.empty(lanes, np.int64),
        remainders=np.empty(lanes),
        stock_left_t=np.empty_like(mine.stock_t),
        loads_left=np.empty(faces, np.int64),
        face_weight=np.empty(faces),
        wanted_t=np.empty(dumps),
        claimed_t=np.empty(dumps),
        quotas=np.empty(lanes, QUOTA),
        pickups=np.empty(kinds * len(mine.loaders), PICKUP),
        approaches=np.empty((origins, kinds * len(mine.loaders)), APPROACH),
        returns_left=np.empty((kinds, origins, faces), np.int64),
        stray_min=np.empty((kinds, origins, faces)),
        parking_min=np.empty((kinds, origins)),
        comeback_kwh=np.empty(origins),
        staffing=np.empty(dumps),
        transport=new_transport(origins, faces + 1),
        fleets=np.empty(kinds, FLEET),
        backlogs=np.empty(len(mine.loaders), BACKLOG),
        trucks=np.empty(trucks, TRUCK),
        under_way=np.zeros(trucks, TRIP),
        free_at=np.empty(len(mine.servers)),
        overtaken=np.empty(trucks, np.int64),
        due_at_bay=np.empty((dumps, RECENT_ARRIVALS)),
        sent=np.empty(dumps, np.int64),
        agenda=np.empty(4 * max(trucks, 1), np.int64),
        trips=np.empty(_most_trips(mine), TRIP),
    )


def _most_trips(mine: Mine) -> int:
    """No shift delivers more loads than its shovels have time for, or than its dumps order."""
    if not len(mine.lanes):
        return 0
    shovels = mine.loaders["end_server"][-1]
    loadable = shovels * mine.shift_min / mine.lanes["load_min"].min()
    ordered = mine.dumps["most_t"].sum() / mine.lanes["payload_t"].min() + len(mine.dumps)
    return int(min(loadable, ordered)) + 1
