"""Everything that changes while one shift is simulated. One State serves a whole population."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import INDEX, Table, record
from problem.mine.engine.transport import Transport, new_transport

# What a truck does at its next event.
SET_OUT, LOAD, UNLOAD = range(3)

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

TRUCK = record(
    kind=INDEX,
    next_event=int,
    clock=float,
    origin=INDEX,
    battery=float,
    quota=INDEX,
    maintenance_due=float,  # as a share of its fleet's trips; infinite once made, or if needless
    first_trip=int,
    last_trip=int,
)

# The trips that one lane is to carry.
QUOTA = record(
    lane=INDEX,
    loader=INDEX,
    face=INDEX,
    dump=INDEX,
    left=int,
    due=float,  # the share of the shift's work by which its next trip should have begun
    step=float,
    load_min=float,
    loaded_min=float,  # from the start of loading to the end of unloading
    unload_min=float,
    clash_share=float,  # the chance that two trucks at its dump at once get in each other's way
    meets_downtime=bool,  # at its loader or its dump
)

# From an origin to a quota's loader.
APPROACH = record(
    minutes=float,
    excess_min=float,  # what choosing it adds to the plan's empty driving
    least_kwh=float,  # to deliver the load and not be stranded
    safe_kwh=float,  # to deliver it and keep working
)

# The trucks of one kind, and their work.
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

# A loader's outlook.
BACKLOG = record(
    ready_at=float,  # for one more truck, after those on their way
    lull_start=float,  # the latest idle spell left between two bookings
    lull_end=float,
    work_min=float,  # loading not yet given to a truck
    last_load_end=float,
    spare_until=float,  # when it would have to start loading without a break
)


class State(NamedTuple):
    lane_trips: Ints  # ordered while quotas are set, delivered once the shift is scored
    stock_left_t: Floats
    loads_left: Ints  # by face
    face_weight: Floats
    wanted_t: Floats  # by dump, when dispatch is by rule
    claimed_t: Floats
    quotas: Table
    approaches: Table  # by origin and quota
    returns_left: Ints  # planned empty drives by kind, origin and face
    parking_min: Floats  # by kind and origin: what stopping there adds to the plan's empty driving
    comeback_kwh: Floats  # by origin
    staffing: Floats  # by dump: the trucks it still lacks at the start
    transport: Transport
    fleets: Table
    backlogs: Table
    trucks: Table
    under_way: Table  # each truck's trip
    free_at: Floats  # by server
    booked_until: Floats  # by shovel, counting trucks on their way
    due_at_bay: Floats  # by dump: when the last few trucks sent there should arrive
    agenda: Ints
    trips: Table  # delivered, each truck's in order


def new_state(mine: Mine) -> State:
    kinds, dumps, lanes = len(mine.kinds), len(mine.dumps), len(mine.lanes)
    origins, faces = dumps + 1, len(mine.max_loads)
    trucks = int(mine.kinds["available"].sum())
    return State(
        lane_trips=np.empty(lanes, np.int64),
        stock_left_t=np.empty_like(mine.stock_t),
        loads_left=np.empty(faces, np.int64),
        face_weight=np.empty(faces),
        wanted_t=np.empty(dumps),
        claimed_t=np.empty(dumps),
        quotas=np.empty(lanes, QUOTA),
        approaches=np.empty((origins, lanes), APPROACH),
        returns_left=np.empty((kinds, origins, faces), np.int64),
        parking_min=np.empty((kinds, origins)),
        comeback_kwh=np.empty(origins),
        staffing=np.empty(dumps),
        transport=new_transport(origins, faces + 1),
        fleets=np.empty(kinds, FLEET),
        backlogs=np.empty(len(mine.loaders), BACKLOG),
        trucks=np.empty(trucks, TRUCK),
        under_way=np.zeros(trucks, TRIP),
        free_at=np.empty(len(mine.servers)),
        booked_until=np.empty(len(mine.servers)),
        due_at_bay=np.empty((dumps, RECENT_ARRIVALS)),
        agenda=np.empty(2 * max(trucks, 1), np.int64),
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
