"""Times for routes: every shovel, bay and pile serves trucks first come, first served."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.feed import new_feed
from problem.mine.evaluation.routes import Routes, charger_for, origin_of
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import Mine
from problem.mine.evaluation.variants import is_timed
from problem.mine.records import INDEX, Row, Table, record, signed

# A trip is three stops in turn. A truck passes the first unless it charges.
CHARGE, LOAD, UNLOAD = range(3)
STOPS_A_TRIP = 3
BEFORE_SEARCH = -1  # the key of a visit that had been made when a replan began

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
# What timed rules have made of a truck's shift so far.
HOLD = record(
    leaves_at=float,  # the soonest that it may set out for its next stop
    ready_at=float,  # and be served there
    delay_min=float,  # on its way there; like `queue_min`, it includes breaks
    next_break=int,
    break_min=float,
    late_min=float,  # of the breaks that it has missed, and at least 1 for each
    late_stop=int,  # by which it had missed the first
    surcharge=float,
)


class Timetable(NamedTuple):
    """Routes, and several versions of how the shift stands at some time while they are driven."""

    trucks: Table
    trips: Table
    progress: Table  # by version and truck
    free_at: Floats  # by version and server
    served_min: Floats  # by version and station
    holds: Table  # by version and truck; this and the next two are for timed_rules.py
    feed: Floats  # by version
    break_starts: Floats  # by truck and break, in the version that was driven last
    events: Ints
    visits: Table  # in turn; the last two rows are spare


def new_timetable(mine: Mine, routes: Routes, versions: int) -> Timetable:
    return Timetable(
        *routes,
        progress=np.zeros((versions, len(routes.trucks)), PROGRESS),
        free_at=np.zeros((versions, len(mine.servers))),
        served_min=np.zeros((versions, len(mine.stations))),
        holds=np.zeros((versions, len(routes.trucks)), HOLD),
        feed=new_feed(mine, versions),
        break_starts=np.zeros((len(routes.trucks), len(mine.breaks))),
        events=np.zeros(2 * len(routes.trucks), np.int64),
        visits=np.empty(STOPS_A_TRIP * routes.trips.size + 2, VISIT),
    )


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
    book_visit(timetable, version, truck, server, start, visit)
    move_on(mine, timetable, version, truck, start)


@compiled
def book_visit(
    timetable: Timetable, version: int, truck: int, server: int, start: float, visit: Row
) -> None:
    progress = timetable.progress[version, truck]
    visit.key, visit.truck, visit.before = event_queue.next_key(timetable.events), truck, progress
    visit.server, visit.start = server, start
    timetable.free_at[version, server] = start + progress.service_min
    timetable.served_min[version, progress.station] += progress.service_min


@compiled
def move_on(mine: Mine, timetable: Timetable, version: int, truck: int, start: float) -> None:
    """The truck is served from `start`, and its arrival at the next stop is booked."""
    finish_stop(timetable.progress[version, truck], start)
    event_queue.book(timetable.events, truck, head_for_next_stop(mine, timetable, version, truck))


@compiled
def finish_stop(progress: Row, start: float) -> None:
    if progress.stop == LOAD:
        progress.held_min += start - progress.arrival
    else:
        progress.queue_min += start - progress.arrival
    progress.stop, progress.left_at = progress.stop + 1, start + progress.service_min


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
            progress.station = first_charging_station(mine) + charger
            progress.service_min, progress.arrival = trip.charge_min, arrival
            return float(arrival)
    arrival += mine.returns[route.type, origin, lane.face].minutes
    arrival += (turn == route.maintains_at) * mine.truck_types[route.type].maintenance_min
    progress.stop += stop == CHARGE
    progress.station, progress.service_min, progress.arrival = lane.group, lane.load_min, arrival
    return float(arrival)


@compiled
def first_charging_station(mine: Mine) -> int:
    return len(mine.shovel_groups) + len(mine.dumps)


@compiled
def copy_version(mine: Mine, timetable: Timetable, source: int, target: int) -> None:
    for truck in range(len(timetable.trucks)):
        timetable.progress[target, truck] = timetable.progress[source, truck]
    for server in range(timetable.free_at.shape[1]):
        timetable.free_at[target, server] = timetable.free_at[source, server]
    for station in range(timetable.served_min.shape[1]):
        timetable.served_min[target, station] = timetable.served_min[source, station]
    for truck in range(len(timetable.trucks) if is_timed(mine) else 0):
        timetable.holds[target, truck] = timetable.holds[source, truck]
    feed = timetable.feed
    for dump in range(len(mine.dumps) if is_timed(mine) else 0):
        for hour in range(mine.hours):
            for column in range(feed.shape[3]):
                feed[target, dump, hour, column] = feed[source, dump, hour, column]
