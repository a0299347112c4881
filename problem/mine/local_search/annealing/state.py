"""All that the annealing reads and changes."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.mine.evaluation.charge_planning import new_needs
from problem.mine.evaluation.limits import Limits
from problem.mine.evaluation.routes import ROUTE, ROUTE_TRIP, Routes
from problem.mine.evaluation.tables import Mine
from problem.mine.evaluation.timetable import Timetable
from problem.mine.records import Table, record
from problem.rng import FastRng

# The timetable's versions: as the window opens, and as it ends without and with the move on trial.
VERSIONS = WINDOW_START, PLAN, TRIAL = range(3)
# An account is a sum over all that the trucks do. Those after these two are limits, kept at 0.
MINUTES, OBJECTIVE, FIRST_LIMIT = range(3)
MOST_EDITS = 2

# What one of each adds to an account, beside the trips themselves.
STOP_RATE = record(
    kwh=float,
    km=float,
    surcharge=float,
    drive_min=float,
    charge_min=float,
    queue_min=float,
    break_min=float,
)
ACCOUNT = record(
    constant=float,
    per_deviation_t=float,
    per_makespan_min=float,
    per_change=float,  # of shovel group, from one trip to the next
    per_stop=float,  # to charge or to pause
    per_changed_list=float,
    price=float,
)

# A truck's trips from `first` up to `end` give way to `count` others. The rest is its route's.
EDIT = record(
    truck=int,
    first=int,
    end=int,
    count=int,
    maintains_at=int,
    charger=np.uint8,
    top_up=np.uint8,
    moved_break=int,  # or NONE
    break_at=float,
)
# The trucks of one type that are used, and the sums of their times.
FLEET = record(
    trucks=int,
    end_min=float,
    queue_min=float,
    break_min=float,
    surcharge=float,
)
# The trucks whose first, or last, trip stops at a station, and the minutes that serving them takes.
RUSH = record(trucks=int, minutes=float)
FIRST_TRIPS, LAST_TRIPS = range(2)
# What holds for the whole search.
SUMMARY = record(
    keeps_flows=bool,  # the move on trial leaves each lane with as many trips as it had
    lacking_kwh=float,
    charging_queue_min=float,  # that is expected beyond the window
    crowded_piles=float,  # penalties for loads near their rooms
    crowded_hours=float,
    best=float,  # the value of the best plan met that can be driven
    replays=int,
)
# How a version keeps the hourly limits and breaks, in loads. hourly.py says what each is.
MISSES = record(seen=float, foreseen=float, drift=float)
# A route's pauses and its other stops that are yet to come, at the times that they are expected.
FORECAST = record(pause_weight=float, pause_min=float, paid_pause_min=float, stops=int)
COMING_STOP = record(stop=int, charger=int, start=float, minutes=float, surcharge=float)


class Costs(NamedTuple):
    """Prices are scaled so that a minute of a truck's shift is worth about 1, whatever the KPI."""

    empty: Floats  # by type, origin, face and account; from the depot it bears a truck's own costs
    loaded: Floats  # by lane and account
    stops: Table  # by type and account
    accounts: Table


class Deadline(NamedTuple):
    """A penalty is 0 until `softness_min` before it, and then grows ever faster."""

    at_min: float
    softness_min: float


class Rooms(NamedTuple):
    """What timed rules leave room for. Each is empty in a mine that has no use for it."""

    charging_min: Floats  # by charger, and then the grid, and by period: in minutes of one pile
    grid_piles: Floats  # by charger: what one of its piles takes of the grid's room
    price_spreads: Floats  # by the same rows: between the dearest and the cheapest minute at a pile
    away_min: Floats  # by hour: the trucks' time that the hourly minimums can spare
    hour_shares: Floats  # by dump: how much has passed of the hour in which the window ends


class Window(NamedTuple):
    """The stretch of the shift in which queues are played out, and what is asked of the rest."""

    now_min: float  # up to which the shift is past: 0, except in a replan
    start_min: float
    end_min: float
    beyond_min: float  # from there to the end of the shift
    overrun_price: float
    miss_price: float  # of a load in an hourly limit
    queue_trucks: float  # that are expected to wait at a station which is always busy
    truck: Deadline
    fleet: Deadline  # for the mean of a type's trucks
    station: Deadline  # for its work less its room
    room_min: Floats  # by shovel group and dump: its servers' time beyond the window
    rooms: Rooms


class State(NamedTuple):
    rng: FastRng
    summary: Table  # one row
    first_lane: Ints  # by type, into the next
    lanes_by_type: Ints
    # Sums over the routes.
    route_min: Floats  # by truck, without its queues
    totals: Floats  # by account, likewise
    work_min: Floats  # by station
    rushes: Table  # by FIRST_TRIPS or LAST_TRIPS, and station
    forecasts: Table  # by truck
    coming: Table  # stops by truck
    away_min: Floats  # as the rooms'
    charging_min: Floats  # likewise
    # How each version looks.
    misses: Table
    added_min: Floats  # by truck: by timed rules, in the version that was last judged
    end_min: Floats  # by truck
    fleets: Table
    amounts: Floats  # by account
    # The move on trial, and the way back.
    edits: Table
    inserted: Table  # trips by edit
    changes: Floats  # by edit and account
    saved_trucks: Table
    saved_trips: Table
    # The best plan met.
    best_trucks: Table
    best_trips: Table
    # Scratch.
    needed_kwh: Floats
    is_astray: Bools  # by truck
    is_upset: Bools  # by station


class Search(NamedTuple):
    mine: Mine
    costs: Costs
    window: Window
    timetable: Timetable
    limits: Limits
    state: State


def new_state(
    mine: Mine, timetable: Timetable, window: Window, accounts: int, rng: FastRng
) -> State:
    (trucks, room), types = timetable.trips.shape, len(mine.truck_types)
    summary = np.zeros(1, SUMMARY)
    summary["best"] = np.inf
    return State(
        rng=rng,
        summary=summary,
        first_lane=np.append(0, np.bincount(mine.lanes["type"], minlength=types).cumsum()),
        lanes_by_type=np.argsort(mine.lanes["type"], kind="stable"),
        route_min=np.zeros(trucks),
        totals=np.zeros(accounts),
        work_min=np.zeros(len(mine.stations)),
        rushes=np.zeros((2, len(mine.stations)), RUSH),
        forecasts=np.zeros(trucks, FORECAST),
        coming=np.empty(
            (trucks, (3 * room + len(mine.breaks)) * mine.has_timed_rules), COMING_STOP
        ),
        away_min=np.zeros_like(window.rooms.away_min),
        charging_min=np.zeros_like(window.rooms.charging_min),
        added_min=np.zeros(trucks),
        misses=np.zeros(len(VERSIONS), MISSES),
        end_min=np.zeros((len(VERSIONS), trucks)),
        fleets=np.zeros((len(VERSIONS), types), FLEET),
        amounts=np.zeros((len(VERSIONS), accounts)),
        edits=np.zeros(MOST_EDITS, EDIT),
        inserted=np.zeros((MOST_EDITS, room), ROUTE_TRIP),
        changes=np.zeros((MOST_EDITS, accounts)),
        saved_trucks=np.zeros(MOST_EDITS, ROUTE),
        saved_trips=np.zeros((MOST_EDITS, room), ROUTE_TRIP),
        best_trucks=np.zeros_like(timetable.trucks),
        best_trips=np.zeros_like(timetable.trips),
        needed_kwh=new_needs(Routes(timetable.trucks, timetable.trips)),
        is_astray=np.zeros(trucks, bool),
        is_upset=np.zeros(len(mine.stations), bool),
    )
