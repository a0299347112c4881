"""The log of a timetable that was driven from the start of the shift to its end."""

from math import nan

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.routes import origin_of
from problem.mine.evaluation.stations import first_free
from problem.mine.evaluation.tables import DUTY, MOST_BREAKS, ROUNDING_MIN, TRIP, Log, Mine
from problem.mine.evaluation.timetable import (
    BEFORE_SEARCH,
    CHARGE,
    LOAD,
    STOPS_A_TRIP,
    Timetable,
    first_charging_station,
)
from problem.mine.records import NONE, Row, signed


def new_log(trips: int, duties: int) -> Log:
    return Log(np.zeros(trips, TRIP), np.zeros(duties, DUTY))


def log_of(mine: Mine, timetable: Timetable, version: int = 0, names_trucks: bool = False) -> Log:
    """Duties say which truck is which, and timed rules always need that."""
    trucks = timetable.trucks
    log = new_log(trucks["length"].sum(), len(trucks) * (mine.has_timed_rules or names_trucks))
    _write_one(mine, timetable, version, np.empty(len(trucks), np.int64), log)
    return log


@entry_point
def _write_one(mine: Mine, timetable: Timetable, version: int, first_rows: Ints, log: Log) -> None:
    write_log(by_reference(mine), by_reference(timetable), version, first_rows, log)


@compiled
def write_log(mine: Mine, timetable: Timetable, version: int, first_rows: Ints, log: Log) -> int:
    """Returns how many trips it wrote. It uses up the version's `free_at`."""
    trips = visits = 0
    for truck in range(len(timetable.trucks)):
        first_rows[truck], route = trips, timetable.trucks[truck]
        for turn in range(route.length):
            _describe_trip(mine, timetable, truck, turn, log.trips[trips + turn])
        trips, visits = trips + route.length, visits + 2 * route.length + route.charging.charges
        if len(log.duties):
            _describe_duty(timetable, version, truck, log.duties[truck])
    free_at = timetable.free_at[version]
    for server in range(len(free_at)):
        free_at[server] = 0.0
    for visit in timetable.visits[:visits]:
        turn, stop = divmod(visit.before.stop, STOPS_A_TRIP)
        row = first_rows[visit.truck] + turn
        if turn == timetable.trucks[visit.truck].length:
            _note_charge(mine, visit, log.duties[visit.truck])
        elif stop == CHARGE:
            _note_charge(mine, visit, log.trips[row])
        elif stop == LOAD:
            shovel = _shovel_for(mine, visit, free_at, log.trips[row - 1].shovel if turn else NONE)
            log.trips[row].shovel, log.trips[row].load_start = shovel, visit.start
        else:
            log.trips[row].bay, log.trips[row].unload_start = visit.server, visit.start
    return trips


@compiled
def _describe_trip(mine: Mine, timetable: Timetable, truck: int, turn: int, row: Row) -> None:
    """A truck's first trip bears the energy of all its detours, and all that it spills."""
    route, trip = timetable.trucks[truck], timetable.trips[truck, turn]
    lane, origin = mine.lanes[trip.lane], origin_of(mine, timetable.trips[truck], turn)
    row.truck, row.lane, row.origin, row.is_delivered = truck, trip.lane, origin, True
    row.maintains = turn == route.maintains_at and mine.truck_types[route.type].maintenance_min > 0
    row.charger = row.pile = NONE
    row.charge_min, row.charge_kwh = trip.charge_min, trip.charge_kwh if trip.charge_min else 0.0
    row.top_up, row.pause_min = trip.top_up, trip.pause_min
    row.kwh = mine.returns[route.type, origin, lane.face].kwh + lane.haul.kwh
    row.kwh += 0.0 if turn else route.charging.extra_kwh


@compiled
def _describe_duty(timetable: Timetable, version: int, truck: int, duty: Row) -> None:
    route, passed = timetable.trucks[truck], timetable.holds[version, truck].next_break
    duty.unit, duty.top_up = route.unit, route.top_up
    duty.charge_min, duty.charge_kwh = route.final_min, route.final_kwh
    duty.charger = duty.pile = NONE
    for row in range(MOST_BREAKS):
        duty.break_starts[row] = timetable.break_starts[truck, row] if row < passed else nan


@compiled
def _note_charge(mine: Mine, visit: Row, row: Row) -> None:
    row.charger = signed(visit.before.station) - first_charging_station(mine)
    row.pile, row.charge_start = visit.server, visit.start


@compiled
def _shovel_for(mine: Mine, visit: Row, free_at: Floats, previous: int) -> int:
    """Any free shovel of a group would start at the same time, so a truck keeps to its own."""
    group = mine.stations[visit.before.station]
    if group.has_downtime:
        return signed(visit.server)
    shovel = signed(visit.server)
    if visit.key != BEFORE_SEARCH:
        is_own = group.first_server <= previous < group.end_server
        stays = is_own and free_at[previous] <= visit.start + ROUNDING_MIN
        shovel = signed(previous) if stays else first_free(group, free_at)[0]
    free_at[shovel] = visit.start + visit.before.service_min
    return shovel
