"""What timed rules will cost a route beyond the window, from the times that it would keep.

A window is too short to see a tariff coming, or a whole fleet running flat together. So each charge
is priced at its expected time, and loads its charger and the grid in that period. Charges and
breaks also take a truck away from the dumps that need feeding in that hour.
"""

import numpy as np

from problem.arrays import Floats
from problem.compiled import called, compiled
from problem.mine.evaluation.electricity import surcharge
from problem.mine.evaluation.routes import charger_for, final_charger
from problem.mine.evaluation.stations import after_downtime
from problem.mine.evaluation.timetable import LOAD, STOPS_A_TRIP
from problem.mine.evaluation.variants import if_timed
from problem.mine.local_search.annealing.state import OBJECTIVE, WINDOW_START, Search
from problem.mine.records import NONE, Row, signed
from problem.mine.rules import HOUR_MIN

PERIOD_MIN = 20.0
_FREE_USE, _LASTING_USE = 0.86, 0.8  # of a room: without crowding, and on end without a backlog
_PRICE_BY_TARIFF = 2.5
_STRETCH = 1.015  # of a trip, by its queues
_LOST_TO_DOWNTIME_MIN = 4.0  # since a trip that would not end before it is not begun


@if_timed
def clear(search: Search) -> None:
    """All that is left is the charges and breaks that are under way as the window opens."""
    mine, state, timetable = search.mine, search.state, search.timetable
    summary = state.summary[0]
    summary.charging_queue_min = summary.crowded_piles = summary.crowded_hours = 0.0
    for place in np.ndindex(state.charging_min.shape):
        state.charging_min[place] = 0.0
    for hour in range(len(state.away_min)):
        state.away_min[hour] = 0.0
    for row in range(len(mine.chargers)):
        for pile in range(mine.chargers[row].first_server, mine.chargers[row].end_server):
            _add(search, row, 0.0, timetable.free_at[WINDOW_START, pile], 1)
    for hold in timetable.holds[WINDOW_START]:
        _add(search, signed(NONE), 0.0, max(hold.ready_at, hold.leaves_at), 1)


@if_timed
def count(search: Search, truck: int, times: int) -> None:
    """With 1, makes the route's forecast and adds it to the loads. With -1, takes it out."""
    if times > 0:
        _foresee(search, truck)
    for coming in search.state.coming[truck, : search.state.forecasts[truck].stops]:
        _add(search, coming.charger, coming.start, coming.start + coming.minutes, times)


@compiled
def backlog_min(search: Search) -> float:
    """The charging that would still be waiting for a pile or the grid when the shift ends."""
    loads, rooms, minutes = search.state.charging_min, search.window.rooms.charging_min, 0.0
    for row in range(len(loads)):
        waiting_min = 0.0
        for period in range(int(search.window.start_min / PERIOD_MIN), loads.shape[1]):
            waiting_min = max(
                waiting_min + loads[row, period] - _LASTING_USE * rooms[row, period], 0.0
            )
        minutes += max(waiting_min - (1 - _LASTING_USE) * rooms[row, -1], 0.0)
    return minutes


@compiled
def coming_surcharge(search: Search, truck: int, progress: Row) -> float:
    money = 0.0
    for coming in search.state.coming[truck, : search.state.forecasts[truck].stops]:
        money += coming.surcharge * (coming.stop >= progress.stop)
    return money


@compiled
def coming_stops(
    search: Search, route: Row, progress: Row, hold: Row, end_min: float
) -> tuple[float, float, float]:
    """For a route that would end then: its minutes off shift, down and on breaks from now on."""
    mine, unit = search.mine, search.mine.units[route.unit].own
    if progress.stop >= STOPS_A_TRIP * route.length + (route.final_min > 0):
        return 0.0, 0.0, 0.0
    has_started, down_min, break_min = progress.stop > LOAD, 0.0, 0.0
    now = (
        progress.arrival if has_started else after_downtime(mine, unit, 0.0, _LOST_TO_DOWNTIME_MIN)
    )
    off_min = 0.0 if has_started else now
    for own in mine.breaks[hold.next_break :]:
        is_owed = own.earliest_min >= off_min and end_min + off_min + break_min >= own.latest_min
        break_min += own.minutes * is_owed
    for window in mine.downtime[unit.first_window : unit.end_window]:
        if window.end > now and window.start < end_min + off_min + break_min + down_min:
            is_last = window.end >= mine.shift_min
            down_min += min(window.end, mine.shift_min) - max(window.start, now)
            down_min += 0.0 if is_last else _LOST_TO_DOWNTIME_MIN
    return off_min, down_min, break_min


@compiled
def _foresee(search: Search, truck: int) -> None:
    mine, timetable, forecast = search.mine, search.timetable, search.state.forecasts[truck]
    route, trips = timetable.trucks[truck], timetable.trips[truck]
    forecast.pause_weight = forecast.stops = forecast.pause_min = 0
    for turn in range(route.length):
        forecast.pause_weight += _pause_weight(trips[turn].pause_min)
        forecast.pause_min += trips[turn].pause_min
    forecast.paid_pause_min = forecast.pause_min - trips[0].pause_min  # it starts after its first

    progress, hold = timetable.progress[WINDOW_START, truck], timetable.holds[WINDOW_START, truck]
    first, clock, next_break = (
        progress.stop // STOPS_A_TRIP,
        progress.left_at + hold.delay_min,
        hold.next_break,
    )
    origin = signed(mine.lanes[trips[first - 1].lane].dump) if first else len(mine.dumps)
    for turn in range(
        first, route.length + 1 if route.charging.charges or len(search.state.away_min) else 0
    ):
        while next_break < len(mine.breaks) and clock >= min(
            route.break_at[next_break], mine.breaks[next_break].latest_min
        ):
            clock = _note(search, truck, turn, NONE, clock, mine.breaks[next_break].minutes, 0.0)
            next_break += 1
        back = after_downtime(mine, mine.units[route.unit].own, clock, _LOST_TO_DOWNTIME_MIN)
        if back > clock:
            clock = _note(search, truck, turn, NONE, clock, back - clock, 0.0)
        trip, is_ahead = trips[turn], STOPS_A_TRIP * turn >= progress.stop
        if turn == route.length:
            if route.final_min and is_ahead:
                charger = final_charger(mine, route, trips)
                _note(search, truck, turn, charger, clock, route.final_min, route.final_kwh)
            break
        if trip.pause_min and is_ahead:
            clock = _note(search, truck, turn, NONE, clock, trip.pause_min, 0.0)
        if trip.charge_min and is_ahead:
            charger = charger_for(mine, origin, trip)
            clock = _note(search, truck, turn, charger, clock, trip.charge_min, trip.charge_kwh)
        lane = mine.lanes[trip.lane]
        loading_min = mine.returns[route.type, origin, lane.face].minutes + lane.load_min
        loading_min += (turn == route.maintains_at) * mine.truck_types[route.type].maintenance_min
        loading_min *= STOPS_A_TRIP * turn + LOAD >= progress.stop
        clock += _STRETCH * (loading_min + lane.haul.minutes + lane.unload_min)
        origin = signed(lane.dump)


@compiled
def _pause_weight(minutes: int) -> float:
    """In stops, for the tie-break. With less, pauses would creep in wherever there is time."""
    return 1 + 2 * min(minutes, 10) + 0.2 * minutes if minutes else 0.0


@compiled
def _note(
    search: Search, truck: int, turn: int, charger: int, clock: float, minutes: float, kwh: float
) -> float:
    """A stop before that trip, at a charger or at NONE. Returns when the truck is back from it."""
    mine, forecast, detour_min = search.mine, search.state.forecasts[truck], 0.0
    coming = search.state.coming[truck, forecast.stops]
    coming.stop, coming.charger, coming.minutes, coming.surcharge = (
        STOPS_A_TRIP * turn,
        charger,
        minutes,
        0.0,
    )
    coming.start, forecast.stops = clock, forecast.stops + 1
    if charger != NONE:
        detour_min = mine.detours[search.timetable.trucks[truck].type, charger].minutes
        # It will have to end in time, and must not seem to escape the crowd by being late.
        coming.start = min(clock + detour_min, mine.shift_min - minutes)
        coming.surcharge = surcharge(mine, mine.chargers[charger], coming.start, minutes, kwh)
    return clock + minutes + 2 * detour_min


@called
def _add(search: Search, row: int, start: float, end: float, times: int) -> None:
    """A stop at that charger, or at NONE."""
    mine, state, rooms = search.mine, search.state, search.window.rooms
    now = max(start, search.window.start_min)
    if now >= end:
        return
    for hour in _periods(state.away_min, HOUR_MIN, now, end):
        before, minutes = state.away_min[hour], times * _overlap_min(hour, HOUR_MIN, now, end)
        state.away_min[hour] += minutes
        state.summary[0].crowded_hours += _crowding(before, minutes, rooms.away_min[hour], HOUR_MIN)
    if row != NONE:
        _load(search, row, now, end, times)
        drawing = max(start + mine.chargers[row].fixed_min, now)
        _load(search, len(mine.chargers), drawing, end, times * rooms.grid_piles[row])


@compiled
def _load(search: Search, row: int, start: float, end: float, piles: float) -> None:
    loads, summary = search.state.charging_min[row], search.state.summary[0]
    # A crowded pile wastes time, and puts charging off to a price that the forecast does not see.
    spread = search.window.rooms.price_spreads[row] * search.costs.stops[0, OBJECTIVE].surcharge
    price = 1 + _PRICE_BY_TARIFF * abs(spread)
    for period in _periods(loads, PERIOD_MIN, start, end):
        minutes, room = (
            piles * _overlap_min(period, PERIOD_MIN, start, end),
            search.window.rooms.charging_min[row, period],
        )
        added = _crowding(loads[period], minutes, room, PERIOD_MIN)
        loads[period] += minutes
        summary.crowded_piles += price * added
        summary.charging_queue_min += added * (period * PERIOD_MIN >= search.window.end_min)


@compiled
def _periods(loads: Floats, period_min: float, start: float, end: float) -> range:
    return range(int(start / period_min), min(int(end / period_min) + 1, len(loads)))


@compiled
def _overlap_min(period: int, period_min: float, start: float, end: float) -> float:
    return max(min(end, (period + 1) * period_min) - max(start, period * period_min), 0.0)


@compiled
def _crowding(load_min: float, added_min: float, room_min: float, period_min: float) -> float:
    """What those minutes add. It is smooth, or every small change of time would meet a wall."""
    excess = load_min - _FREE_USE * room_min
    return (max(excess + added_min, 0.0) ** 2 - max(excess, 0.0) ** 2) / max(room_min, period_min)
