"""What timed rules will cost a route beyond the window, from the times that it would keep.

A window is too short to see a tariff coming, or a whole fleet running flat together. So each charge
is priced at its expected time, and adds to the load on its charger and on the grid in that period.
"""

from problem.compiled import called, compiled
from problem.mine.evaluation.electricity import surcharge
from problem.mine.evaluation.routes import charger_for, final_charger
from problem.mine.evaluation.stations import after_downtime
from problem.mine.evaluation.timetable import LOAD, STOPS_A_TRIP
from problem.mine.local_search.annealing.state import WINDOW_START, Search
from problem.mine.records import Row, signed

PERIOD_MIN = 10.0
_STRETCH = 1.015  # of a trip, by its queues
_STEEPEST = 1.5  # minutes of queueing for one of charging
_LOST_TO_DOWNTIME_MIN = 4.0  # since a trip that would not end before it is not begun


@compiled
def clear(search: Search) -> None:
    search.state.summary[0].charging_queue_min = 0.0
    for loads in search.state.charging_min:
        for period in range(len(loads)):
            loads[period] = 0.0


@called
def count(search: Search, truck: int, times: int) -> None:
    """With 1, it makes the route's forecast and adds that to the loads. With -1, it takes it out."""
    if times > 0:
        _foresee(search, truck)
    mine, state = search.mine, search.state
    for charge in state.coming_charges[truck, : state.forecasts[truck].charges]:
        charger, end = mine.chargers[charge.charger], charge.start + charge.minutes
        _load(search, charge.charger, charge.start, end, times)
        _load(
            search,
            len(mine.chargers),
            charge.start + charger.fixed_min,
            end,
            times * charger.draw_kw / search.window.usual_kw,
        )


@compiled
def coming_surcharge(search: Search, truck: int, progress: Row) -> float:
    money = 0.0
    for charge in search.state.coming_charges[truck, : search.state.forecasts[truck].charges]:
        money += charge.surcharge * (charge.stop >= progress.stop)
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
    route, trips, unit = (
        timetable.trucks[truck],
        timetable.trips[truck],
        mine.units[timetable.trucks[truck].unit].own,
    )
    progress, next_break = (
        timetable.progress[WINDOW_START, truck],
        timetable.holds[WINDOW_START, truck].next_break,
    )
    forecast.pauses = forecast.charges = forecast.pause_min = 0
    for turn in range(route.length):
        forecast.pauses += trips[turn].pause_min > 0
        forecast.pause_min += trips[turn].pause_min
    forecast.paid_pause_min = forecast.pause_min - trips[0].pause_min  # it starts after its first

    # From the start of the trip under way, as if that had met no delay.
    first, clock = progress.stop // STOPS_A_TRIP, progress.left_at
    origin = signed(mine.lanes[trips[first - 1].lane].dump) if first else len(mine.dumps)
    for turn in range(first, route.length + 1 if route.charges else 0):
        trip, is_final = trips[turn], turn == route.length
        while next_break < len(mine.breaks) and clock >= min(
            route.break_at[next_break], mine.breaks[next_break].latest_min
        ):
            clock, next_break = clock + mine.breaks[next_break].minutes, next_break + 1
        clock = after_downtime(mine, unit, clock, _LOST_TO_DOWNTIME_MIN)
        is_ahead = STOPS_A_TRIP * turn >= progress.stop
        clock += trip.pause_min * (is_ahead and not is_final)
        minutes = route.final_min if is_final else trip.charge_min
        if minutes and is_ahead:
            charge = search.state.coming_charges[truck, forecast.charges]
            charge.charger = (
                final_charger(mine, route, trips) if is_final else charger_for(mine, origin, trip)
            )
            detour_min = mine.detours[route.type, charge.charger].minutes
            charge.stop, charge.start, charge.minutes = (
                STOPS_A_TRIP * turn,
                clock + detour_min,
                minutes,
            )
            kwh = route.final_kwh if is_final else trip.charge_kwh
            charge.surcharge = surcharge(
                mine, mine.chargers[charge.charger], charge.start, minutes, kwh
            )
            clock, forecast.charges = clock + minutes + 2 * detour_min, forecast.charges + 1
        if not is_final:
            lane = mine.lanes[trip.lane]
            loading_min = mine.returns[route.type, origin, lane.face].minutes + lane.load_min
            loading_min += (turn == route.maintains_at) * mine.truck_types[
                route.type
            ].maintenance_min
            loading_min *= STOPS_A_TRIP * turn + LOAD >= progress.stop
            clock, origin = (
                clock + _STRETCH * (loading_min + lane.haul.minutes + lane.unload_min),
                signed(lane.dump),
            )


@compiled
def _load(search: Search, row: int, start: float, end: float, piles: float) -> None:
    """Only what lies beyond the window."""
    loads, room = search.state.charging_min[row], search.window.charging_room[row]
    start, added = max(start, search.window.end_min), 0.0
    for period in range(int(start / PERIOD_MIN), min(int(end / PERIOD_MIN) + 1, len(loads))):
        minutes = min(end, (period + 1) * PERIOD_MIN) - max(start, period * PERIOD_MIN)
        added -= _queue_min(loads[period], room[period])
        loads[period] += piles * max(minutes, 0.0)
        added += _queue_min(loads[period], room[period])
    search.state.summary[0].charging_queue_min += added


@compiled
def _queue_min(load_min: float, room_min: float) -> float:
    excess = max(load_min - room_min, 0.0)
    return excess * min(2 * excess / (room_min + PERIOD_MIN), _STEEPEST)
