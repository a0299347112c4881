"""Drives routes as timetable.py does, under the rules that look at the clock.

A truck that may not be served yet is put off, and joins the queue again when it may: after a break
or its own downtime, when the grid has room, or in the next hour at a dump that is full.
"""

from math import nan

from problem.compiled import called, compiled
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.electricity import after_grid_frees, surcharge
from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.feed import after_full_hour, deliver
from problem.mine.evaluation.routes import final_charger
from problem.mine.evaluation.stations import after_downtime, first_opening
from problem.mine.evaluation.tables import ROUNDING_MIN, Mine
from problem.mine.evaluation.timetable import (
    CHARGE,
    LOAD,
    STOPS_A_TRIP,
    UNLOAD,
    Timetable,
    book_visit,
    drive,
    finish_stop,
    first_charging_station,
    head_for_next_stop,
)
from problem.mine.evaluation.variants import if_timed
from problem.mine.records import Row, signed

_CLEAR_MIN = 0.01  # of a break's window, so that rounding cannot make a span cover it
_QUEUED_UNLOADS = 2  # allowed for in judging whether a trip will be over in time for a break


def _drive_by_rules(mine: Mine, timetable: Timetable, version: int, until: float) -> int:
    """Serves every stop that is reached before then, and returns how many visits that lists."""
    for truck in range(len(timetable.trucks)):
        event_queue.enter(timetable.events, truck, _arrival(mine, timetable, version, truck))
    event_queue.arrange(timetable.events)
    visits, end = 0, event_queue.key_of(0, until)
    while event_queue.next_key(timetable.events) < end:
        truck = event_queue.next_truck(timetable.events)
        progress, free_at = timetable.progress[version, truck], timetable.free_at[version]
        station = mine.stations[progress.station]
        server, start = first_opening(
            mine, station, free_at, progress.arrival, progress.service_min
        )
        later = _put_off_until(mine, timetable, version, truck, start)
        if later > progress.arrival:
            timetable.holds[version, truck].ready_at = later
        else:
            book_visit(timetable, version, truck, server, start, timetable.visits[visits])
            _serve(mine, timetable, version, truck, start)
            visits += 1
        event_queue.book(timetable.events, truck, _arrival(mine, timetable, version, truck))
    return visits


@compiled
def _serve(mine: Mine, timetable: Timetable, version: int, truck: int, start: float) -> None:
    route, progress = timetable.trucks[truck], timetable.progress[version, truck]
    hold, (turn, stop) = timetable.holds[version, truck], divmod(progress.stop, STOPS_A_TRIP)
    trip = timetable.trips[truck, turn]
    if stop == UNLOAD:
        deliver(mine, timetable.feed[version], mine.lanes[trip.lane], start)
    elif stop == CHARGE:
        kwh = trip.charge_kwh if turn < route.length else route.final_kwh
        hold.surcharge += surcharge(
            mine, _charger(mine, progress), start, progress.service_min, kwh
        )
    elif turn == 0:
        set_out = start - _lead_min(mine, route, trip)
        while (
            _owes_break(mine, hold)
            and mine.breaks[hold.next_break].earliest_min < set_out - _CLEAR_MIN / 2
        ):
            timetable.break_starts[truck, hold.next_break] = nan
            hold.next_break += 1
    progress.arrival, hold.delay_min = progress.arrival - hold.delay_min, 0.0
    finish_stop(progress, start)


@called
def _arrival(mine: Mine, timetable: Timetable, version: int, truck: int) -> float:
    """At its next stop. It stays where it is for any downtime or break that the way there meets."""
    route, progress = timetable.trucks[truck], timetable.progress[version, truck]
    hold, unit = timetable.holds[version, truck], mine.units[route.unit].own
    turn, stop = divmod(progress.stop, STOPS_A_TRIP)
    arrival = head_for_next_stop(mine, timetable, version, truck)
    if turn < route.length:
        trip = timetable.trips[truck, turn]
        is_first_stop = progress.stop % STOPS_A_TRIP == (CHARGE if trip.charge_min else LOAD)
        arrival += trip.pause_min * is_first_stop
    elif stop == CHARGE and route.final_min:
        charger = final_charger(mine, route, timetable.trips[truck])
        progress.station = first_charging_station(mine) + charger
        progress.service_min = route.final_min
        arrival = progress.left_at + mine.detours[route.type, charger].minutes
    else:
        _end_shift(mine, hold, progress)
        return NEVER
    way_min, progress.arrival = arrival - progress.left_at, arrival
    while progress.stop > LOAD and stop != UNLOAD:
        now = max(progress.left_at, hold.leaves_at)
        leaving = after_downtime(mine, unit, now, way_min)
        progress.arrival = arrival + (leaving - progress.left_at)
        if hold.ready_at > now or not _must_break(mine, unit, hold, progress.arrival):
            break
        hold.leaves_at = _take_break(mine, timetable, version, truck, now)
    progress.arrival = max(progress.arrival, hold.ready_at)
    hold.delay_min = progress.arrival - arrival
    return float(progress.arrival)


@compiled
def _put_off_until(
    mine: Mine, timetable: Timetable, version: int, truck: int, start: float
) -> float:
    """0 if the truck may be served from `start`."""
    route, progress = timetable.trucks[truck], timetable.progress[version, truck]
    hold, unit = timetable.holds[version, truck], mine.units[route.unit].own
    turn, stop = divmod(progress.stop, STOPS_A_TRIP)
    trip, free_at = timetable.trips[truck, turn], timetable.free_at[version]
    lead_min, work_min, later = 0.0, progress.service_min, start
    if stop == UNLOAD:
        later = after_full_hour(mine, timetable.feed[version], mine.lanes[trip.lane], start)
    elif stop == CHARGE:
        later = after_grid_frees(mine, _charger(mine, progress), free_at, start)
    else:  # it is not loaded unless it has the time to deliver
        work_min += mine.lanes[trip.lane].haul.minutes + mine.lanes[trip.lane].unload_min
        lead_min = _lead_min(mine, route, trip) if turn == 0 else 0.0
    later = after_downtime(mine, unit, later - lead_min, lead_min + work_min) + lead_min

    if stop != UNLOAD and _owes_break(mine, hold):
        empty_again = later + work_min
        if stop == LOAD:
            empty_again += _at_dump_min(
                mine, timetable, version, mine.lanes[trip.lane], empty_again
            )
        if progress.stop == LOAD:
            later = max(
                later, _start_clear_of_breaks(mine, later - lead_min, empty_again) + lead_min
            )
        elif progress.arrival >= route.break_at[hold.next_break] or _must_break(
            mine, unit, hold, empty_again
        ):
            return _take_break(mine, timetable, version, truck, progress.arrival)
    return later if later > start + ROUNDING_MIN else 0.0


@compiled
def _at_dump_min(mine: Mine, timetable: Timetable, version: int, lane: Row, end: float) -> float:
    """The wait to allow for at the dump, of a trip that would end then without any."""
    arrival = end - lane.unload_min
    dump = mine.stations[len(mine.shovel_groups) + signed(lane.dump)]
    _, start = first_opening(mine, dump, timetable.free_at[version], arrival, lane.unload_min)
    return float(start - arrival + _QUEUED_UNLOADS * lane.unload_min)


@compiled
def _owes_break(mine: Mine, hold: Row) -> bool:
    return bool(hold.next_break < len(mine.breaks))


@compiled
def _must_break(mine: Mine, unit: Row, hold: Row, next_chance: float) -> bool:
    """Whether that would be too late for the next break, or for one that must follow it."""
    is_late = False
    for row in range(hold.next_break, len(mine.breaks)):
        own = mine.breaks[row]
        if next_chance < own.earliest_min - _CLEAR_MIN:  # so it could start no sooner
            break
        start = after_downtime(mine, unit, max(next_chance, own.earliest_min), own.minutes)
        is_late |= start > own.latest_min or next_chance > own.latest_min - _CLEAR_MIN
        next_chance = start + own.minutes
    return is_late


@compiled
def _take_break(mine: Mine, timetable: Timetable, version: int, truck: int, now: float) -> float:
    """Returns when it ends."""
    hold, unit = timetable.holds[version, truck], mine.units[timetable.trucks[truck].unit].own
    own = mine.breaks[hold.next_break]
    start = after_downtime(mine, unit, max(now, own.earliest_min), own.minutes)
    if start > own.latest_min + ROUNDING_MIN:
        _miss_break(hold, timetable.progress[version, truck], start - own.latest_min)
    timetable.break_starts[truck, hold.next_break] = start
    hold.next_break += 1
    hold.break_min += own.minutes
    return float(start + own.minutes)


@compiled
def _start_clear_of_breaks(mine: Mine, set_out: float, empty_again: float) -> float:
    """A truck whose first trip would keep it from a break starts too late to be owed that."""
    clear = set_out
    for own in mine.breaks:
        if (
            set_out < own.earliest_min + _CLEAR_MIN / 2
            and empty_again > own.latest_min - _CLEAR_MIN
        ):
            clear = max(clear, own.earliest_min + _CLEAR_MIN)
    return clear


@compiled
def _end_shift(mine: Mine, hold: Row, progress: Row) -> None:
    if progress.stop > LOAD and _owes_break(mine, hold) and not hold.late_min:
        late_min = progress.left_at - mine.breaks[hold.next_break].latest_min
        if late_min > -_CLEAR_MIN / 2:
            _miss_break(hold, progress, max(late_min, 0.0))


@compiled
def _miss_break(hold: Row, progress: Row, late_min: float) -> None:
    hold.late_stop = hold.late_stop if hold.late_min else progress.stop
    hold.late_min += 1 + late_min


@compiled
def _lead_min(mine: Mine, route: Row, trip: Row) -> float:
    """From setting out to the first load, which a truck reaches just in time."""
    drive = mine.returns[route.type, len(mine.dumps), mine.lanes[trip.lane].face]
    stop_min = (route.maintains_at == 0) * mine.truck_types[route.type].maintenance_min
    return float(drive.minutes + stop_min)


@compiled
def _charger(mine: Mine, progress: Row) -> Row:
    return mine.chargers[signed(progress.station) - first_charging_station(mine)]


drive_any = if_timed(_drive_by_rules, otherwise=drive)
