"""Everything that changes while a plan is polished.

Each truck has a route, in the row of its own number. Two more rows hold the drafts of a move.
"""

from typing import NamedTuple

import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.records import INDEX, Table, record
from problem.rng import FastRng, fast_rng

DRAFTS = 2

# A trip as the search chooses it.
ORDER = record(
    lane=INDEX,
    charger=np.uint16,  # among those by its origin, counting round
    tops_up=bool,  # charge before it if the route will need more, and not only when forced to
    maintains=bool,  # make the stop on this trip, if it is still owed; the last trip always does
)

# How a truck stands before a trip, or after its last.
STANDING = record(origin=INDEX, owes_stop=bool, battery=float, value=float)

# A trip is three stops in turn. The station of the first is NONE unless the truck charges.
CHARGE, LOAD, UNLOAD = range(3)
STOPS_A_TRIP = 3
STOP = record(
    station=np.int32,
    server=np.int32,
    travel_min=float,  # from the previous stop, with any maintenance
    service_min=float,
    onward_min=float,  # from the previous stop to the route's end, without queues
    start=float,
)

ROUTE = record(
    truck=INDEX,
    type=INDEX,
    length=int,
    settled=int,  # the trips that have begun, and may no longer change
    row=INDEX,  # where its truck's route is read from: its own row, or a draft on trial
    is_sound=bool,  # not so for a route yet to be built, or a draft that could not be written
    moves_a_stop=bool,  # for a draft
    same_before=int,  # for a draft, the trips at its start and at its end whose lanes are unchanged
    same_after=int,
)

# The shift is played from how it stood at the start of the window, for the plan and for a trial.
PLAYINGS = 3
WINDOW_START, PLAN, TRIAL = range(PLAYINGS)
PLACE = record(stop=int, left_at=float)  # a truck's next stop, and when it left the previous
WAITING = record(minutes=float, value=float, visits=int)

# A stop, as it was played.
VISIT = record(
    key=int,  # on the event queue
    truck=INDEX,
    stop=INDEX,
    station=INDEX,
    server=INDEX,
    is_on_duty=bool,  # not so at its first load, for which a truck leaves the depot just in time
    arrival=float,
    start=float,
    service_min=float,
)

LAST_VISITS = record(count=int, minutes=float)
FLEET_OUTLOOK = record(trucks=int, overrun_min=float)


class Board(NamedTuple):
    routes: Table
    orders: Table  # by row and trip
    standings: Table
    stops: Table
    needed_kwh: Floats  # for the route being built, by trip: to reach a charger, and to finish

    dump_t: Floats
    off_target_t: Floats  # by dump and element: tonnes x (grade - target)
    taken_t: Floats  # by stock
    loads: Ints  # by face
    work_min: Floats  # by station
    last_visits: Table  # by station: those of the trips that end a route

    places: Table  # by playing and truck
    free_at: Floats  # by playing and server
    served_min: Floats  # by playing and station
    waiting: Table  # by playing
    events: Ints
    visits: Table  # the plan's, in turn, and then the end of the window; the last row is scratch
    is_astray: Bools  # by truck: whether a trial has it leave the plan's timetable
    is_upset: Bools  # by station: whether a trial has changed its queue

    overrun_min: Floats  # by playing and truck: how long after the shift it is expected to end
    fleets: Table  # by playing and type
    rng: FastRng


@compiled
def trucks_on(board: Board) -> int:
    """Which is also the row of the first draft."""
    return len(board.routes) - DRAFTS


def truck_routes(board: Board) -> Table:
    return board.routes[:-DRAFTS]


def playings(board: Board) -> list[Table]:
    """All that playing the routes changes, each with a row a playing."""
    return [board.places, board.free_at, board.served_min, board.waiting]


def new_board(
    mine: Mine, truck_types: Ints, routes: list[Table], rng: np.random.Generator
) -> Board:
    """For trucks of those types, with those orders."""
    trucks, rows = len(routes), len(routes) + DRAFTS
    most_trips = 2 * max(map(len, routes)) + 8
    stations = len(mine.shovel_groups) + len(mine.dumps) + len(mine.chargers)
    board = Board(
        routes=np.zeros(rows, ROUTE),
        orders=np.zeros((rows, most_trips), ORDER),
        standings=np.zeros((rows, most_trips + 1), STANDING),
        stops=np.zeros((rows, STOPS_A_TRIP * (most_trips + 1)), STOP),
        needed_kwh=np.zeros((most_trips + 1, 2)),
        dump_t=np.zeros(len(mine.dumps)),
        off_target_t=np.zeros(mine.tolerance.shape),
        taken_t=np.zeros(len(mine.stock_t)),
        loads=np.zeros(len(mine.max_loads), np.int64),
        work_min=np.zeros(stations),
        last_visits=np.zeros(stations, LAST_VISITS),
        places=np.zeros((PLAYINGS, trucks), PLACE),
        free_at=np.zeros((PLAYINGS, len(mine.servers))),
        served_min=np.zeros((PLAYINGS, stations)),
        waiting=np.zeros(PLAYINGS, WAITING),
        events=np.zeros(2 * trucks, np.int64),
        visits=np.empty(trucks * STOPS_A_TRIP * most_trips + 2, VISIT),
        is_astray=np.zeros(trucks, bool),
        is_upset=np.zeros(stations, bool),
        overrun_min=np.zeros((PLAYINGS, trucks)),
        fleets=np.zeros((PLAYINGS, len(mine.truck_types)), FLEET_OUTLOOK),
        rng=fast_rng(rng),
    )
    for truck, (truck_type, orders) in enumerate(zip(truck_types, routes, strict=True)):
        model = mine.truck_types[truck_type]
        board.routes[truck] = truck, truck_type, len(orders), 0, truck, False, False, 0, 0
        board.orders[truck, : len(orders)] = orders
        board.standings[truck, 0] = len(mine.dumps), model["maintenance_min"], model["start_kwh"], 0
    board.fleets["trucks"] = np.bincount(truck_types, minlength=len(mine.truck_types))
    return board
