"""Times for routes: every shovel, bay and pile serves trucks first come, first served."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.routes import Routes, charger_for, origin_of
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import TRIP, Mine
from problem.mine.records import INDEX, NONE, Row, Table, record, signed

# A trip is three stops in turn. A truck passes the first unless it charges.
CHARGE, LOAD, UNLOAD = range(3)
STOPS_A_TRIP = 3

# How far a truck has got, and its next stop.
PROGRESS = record(
    stop=int,
    station=INDEX,
    arrival=float,
    service_min=float,
    left_at=float,  # its previous stop
    queue_min=float,
    held_min=float,  # at the depot, which it leaves just in time for its first load
)
# A stop, as it was served.
VISIT = record(
    key=int,  # in the event queue
    truck=INDEX,
    server=INDEX,
    start=float,
    before=PROGRESS,
)


class Timetable(NamedTuple):
    """Routes, and several versions of how the shift stands at some time while they are driven."""

    trucks: Table
    trips: Table
    progress: Table  # by version and truck
    free_at: Floats  # by version and server
    served_min: Floats  # by version and station
    events: Ints
    visits: Table  # in turn; the last two rows are spare


def new_timetable(mine: Mine, routes: Routes, versions: int) -> Timetable:
    return Timetable(
        *routes,
        progress=np.zeros((versions, len(routes.trucks)), PROGRESS),
        free_at=np.zeros((versions, len(mine.servers))),
        served_min=np.zeros((versions, len(mine.stations))),
        events=np.zeros(2 * len(routes.trucks), np.int64),
        visits=np.empty(STOPS_A_TRIP * routes.trips.size + 2, VISIT),
    )


def trip_log(mine: Mine, timetable: Timetable) -> Table:
    """The trips of a timetable that was driven from the start of the shift to its end."""
    lengths = timetable.trucks["length"]
    truck, turn = np.nonzero(np.arange(lengths.max()) < lengths[:, None])
    trips, log = timetable.trips[truck, turn], np.zeros(len(truck), TRIP)
    visits = timetable.visits[: 2 * len(trips) + np.count_nonzero(trips["charge_min"])]
    visits = visits[np.lexsort((visits["before"]["stop"], visits["truck"]))]
    stops = visits["before"]["stop"] % STOPS_A_TRIP
    charge, load, unload = (visits[stops == stop] for stop in (CHARGE, LOAD, UNLOAD))
    log["truck"], log["lane"], log["charge_min"] = truck, trips["lane"], trips["charge_min"]
    log["maintains"] = turn == timetable.trucks["maintains_at"][truck]
    log["maintains"] &= mine.truck_types["maintenance_min"][timetable.trucks["type"][truck]] > 0
    log["shovel"], log["load_start"] = load["server"], load["start"]
    log["bay"], log["unload_start"] = unload["server"], unload["start"]
    log["charger"] = log["pile"] = NONE
    charges, first_charger = trips["charge_min"] > 0, len(mine.shovel_groups) + len(mine.dumps)
    log["charger"][charges] = charge["before"]["station"] - first_charger
    log["pile"][charges], log["charge_start"][charges] = charge["server"], charge["start"]
    return log


@compiled
def drive(mine: Mine, timetable: Timetable, version: int, until: float) -> int:
    """Serves every stop that is reached before then, and returns how many visits that lists."""
    for truck in range(len(timetable.trucks)):
        arrival = head_for_next_stop(mine, timetable, version, truck)
        event_queue.enter(timetable.events, truck, arrival)
    event_queue.arrange(timetable.events)
    visits, end = 0, event_queue.key_of(0, until)
    while event_queue.next_key(timetable.events) < end:
        serve_next(mine, timetable, version, timetable.visits[visits])
        visits += 1
    timetable.visits[visits].key = end
    return visits


@compiled
def serve_next(mine: Mine, timetable: Timetable, version: int, visit: Row) -> None:
    """Serves the truck that arrives next, and describes that in `visit`."""
    truck = event_queue.next_truck(timetable.events)
    progress, free_at = timetable.progress[version, truck], timetable.free_at[version]
    station = mine.stations[progress.station]
    server, start = first_opening(mine, station, free_at, progress.arrival, progress.service_min)
    visit.key, visit.truck, visit.before = event_queue.next_key(timetable.events), truck, progress
    visit.server, visit.start, free_at[server] = server, start, start + progress.service_min
    timetable.served_min[version, progress.station] += progress.service_min
    move_on(mine, timetable, version, truck, start)


@compiled
def move_on(mine: Mine, timetable: Timetable, version: int, truck: int, start: float) -> None:
    """The truck is served from `start`, and its arrival at the next stop is booked."""
    progress = timetable.progress[version, truck]
    if progress.stop == LOAD:
        progress.held_min = start - progress.arrival
    else:
        progress.queue_min += start - progress.arrival
    progress.stop, progress.left_at = progress.stop + 1, start + progress.service_min
    event_queue.book(timetable.events, truck, head_for_next_stop(mine, timetable, version, truck))


@compiled
def head_for_next_stop(mine: Mine, timetable: Timetable, version: int, truck: int) -> float:
    """Notes where the truck stops next and for how long. Returns when it gets there."""
    route, progress = timetable.trucks[truck], timetable.progress[version, truck]
    turn, stop = divmod(progress.stop, STOPS_A_TRIP)
    if turn >= route.length:
        return event_queue.NEVER
    trip, groups = timetable.trips[truck, turn], len(mine.shovel_groups)
    lane = mine.lanes[trip.lane]
    if stop == UNLOAD:
        progress.station, progress.service_min = groups + signed(lane.dump), lane.unload_min
        progress.arrival = progress.left_at + lane.haul.minutes
        return float(progress.arrival)
    origin = origin_of(mine, timetable.trips[truck], turn)
    arrival = progress.left_at
    if trip.charge_min:
        charger = charger_for(mine, origin, trip)
        arrival += mine.detours[route.type, charger].minutes
        if stop == CHARGE:
            progress.station = groups + len(mine.dumps) + charger
            progress.service_min, progress.arrival = trip.charge_min, arrival
            return float(arrival)
    arrival += mine.returns[route.type, origin, lane.face].minutes
    arrival += (turn == route.maintains_at) * mine.truck_types[route.type].maintenance_min
    progress.stop += stop == CHARGE
    progress.station, progress.service_min, progress.arrival = lane.group, lane.load_min, arrival
    return float(arrival)


@compiled
def copy_version(timetable: Timetable, source: int, target: int) -> None:
    for truck in range(len(timetable.trucks)):
        timetable.progress[target, truck] = timetable.progress[source, truck]
    for server in range(timetable.free_at.shape[1]):
        timetable.free_at[target, server] = timetable.free_at[source, server]
    for station in range(timetable.served_min.shape[1]):
        timetable.served_min[target, station] = timetable.served_min[source, station]
