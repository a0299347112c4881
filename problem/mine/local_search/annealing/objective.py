"""The penalised objective, seen from the window's end: exact up to there, and estimated beyond.

Playing queues to the end of the shift would tell less. Almost any early change reshuffles all the
later ones, and that noise would drown what the change itself gains.
"""

from problem.compiled import compiled
from problem.mine.evaluation.limits import violation
from problem.mine.evaluation.tables import ROUNDING_MIN
from problem.mine.evaluation.variants import is_timed
from problem.mine.local_search.annealing.state import (
    FIRST_LIMIT,
    FIRST_TRIPS,
    LAST_TRIPS,
    MINUTES,
    OBJECTIVE,
    PLAN,
    Deadline,
    Search,
    Window,
)
from problem.mine.local_search.annealing.timed_objective import add_timed_rules
from problem.mine.queueing import QUEUE_POWER
from problem.mine.records import Row

_ROUNDING_KWH = 1e-7
_VIOLATION_PRICE = 2000.0  # a load
_LACKING_PRICE = 50.0  # a kWh
_ANY_OVERRUN_MIN = 0.5  # or one of a few seconds would never be worth mending
_TRUCKS_HELD_UP = 4  # by a station that overruns
_RUSH_SHARE = 0.6  # of the waiting if all last trips came at once


@compiled
def penalised(search: Search, version: int, noted_as: int) -> float:
    """With that version's queues. Also notes the trucks' ends and the accounts' amounts."""
    state, window, timetable = search.state, search.window, search.timetable
    fleets, amounts = state.fleets[noted_as], state.amounts[noted_as]
    expected_min, rush_min, penalty = _beyond_window(search, version)
    for fleet in fleets:
        fleet.trucks, fleet.end_min, fleet.queue_min = 0, 0.0, 0.0
    value = broken(search) + add_timed_rules(search, version, noted_as)
    trucks, makespan_min = 0, 0.0
    for truck in range(len(timetable.trucks)):
        route, progress = timetable.trucks[truck], timetable.progress[version, truck]
        end_min = state.route_min[truck] + progress.held_min + progress.queue_min
        end_min += state.added_min[truck] if is_timed(search.mine) else 0.0
        state.end_min[noted_as, truck] = end_min
        makespan_min = max(makespan_min, end_min - route.final_min)
        penalty += _truck_penalty(end_min, window)
        fleet, trucks = fleets[route.type], trucks + (route.length > 0)
        fleet.trucks += route.length > 0
        fleet.end_min += end_min
        fleet.queue_min += progress.queue_min
    for fleet in fleets:
        share = fleet.trucks / max(trucks, 1)
        fleet.queue_min += share * expected_min
        fleet.end_min += share * (expected_min + rush_min)
        penalty += _fleet_penalty(fleet, 0.0, window)

    value += window.overrun_price * penalty
    for row in range(OBJECTIVE, len(amounts)):
        account = search.costs.accounts[row]
        amount = account.constant + state.totals[row] + account.per_makespan_min * makespan_min
        amount += account.per_deviation_t * search.limits.totals[0].deviation_t
        for truck_type in range(len(fleets)):
            rate, fleet = search.costs.stops[truck_type, row], fleets[truck_type]
            amount += rate.queue_min * fleet.queue_min
            if is_timed(search.mine):
                amount += rate.break_min * fleet.break_min + rate.surcharge * fleet.surcharge
        amounts[row] = amount
        value += _priced(search, row, amount)
    return float(value)


@compiled
def broken(search: Search) -> float:
    """The penalty for the mine's own limits and for flat batteries. It is 0 if all are kept."""
    lacking_kwh = search.state.summary[0].lacking_kwh
    flat = _LACKING_PRICE * (1 + lacking_kwh) if lacking_kwh > _ROUNDING_KWH else 0.0
    return float(flat + _VIOLATION_PRICE * violation(search.mine, search.limits.totals[0]))


@compiled
def estimated_change(search: Search, edits: int, deviation_t: float) -> float:
    """From the changed trips alone, as if no charging and no queue changed with them."""
    state, window, change = search.state, search.window, 0.0
    for row in range(OBJECTIVE, len(state.totals)):
        before = after = state.amounts[PLAN, row]
        after += search.costs.accounts[row].per_deviation_t * deviation_t
        for edit in range(edits):
            after += state.changes[edit, row]
        change += _priced(search, row, after) - _priced(search, row, before)
    penalty, earlier_min, earlier_type = 0.0, 0.0, 0
    for edit in range(edits):
        truck, minutes = state.edits[edit].truck, state.changes[edit, MINUTES]
        end_min, truck_type = state.end_min[PLAN, truck], search.timetable.trucks[truck].type
        penalty += _truck_penalty(end_min + minutes, window) - _truck_penalty(end_min, window)
        fleet, added_min = (
            state.fleets[PLAN, truck_type],
            earlier_min * (truck_type == earlier_type),
        )
        penalty += _fleet_penalty(fleet, added_min + minutes, window)
        penalty -= _fleet_penalty(fleet, added_min, window)
        earlier_min, earlier_type = minutes, truck_type
    return float(change + window.overrun_price * penalty)


@compiled
def _priced(search: Search, account: int, amount: float) -> float:
    price = search.costs.accounts[account].price
    return float(amount if account < FIRST_LIMIT else price * max(amount, 0.0))


@compiled
def _beyond_window(search: Search, version: int) -> tuple[float, float, float]:
    """The queues that the stations' work threatens, those of first and last trips, and a penalty.

    A last trip needs no return, so unless its queue is counted too many routes end at one far dump.
    """
    state, window, timetable = search.state, search.window, search.timetable
    queue_min, rush_min, penalty = state.summary[0].charging_queue_min, 0.0, 0.0
    for row in range(len(window.room_min) if window.beyond_min else 0):
        station = search.mine.stations[row]
        rush_min += _RUSH_SHARE * _rush_min(station, state.rushes[LAST_TRIPS, row])
        if not window.end_min:
            rush_min += _rush_min(station, state.rushes[FIRST_TRIPS, row])
        work_min = state.work_min[row] - timetable.served_min[version, row]
        if work_min > ROUNDING_MIN:
            room_min = window.room_min[row]
            for server in range(station.first_server, station.end_server):
                room_min -= max(timetable.free_at[version, server] - window.end_min, 0.0)
            penalty += _TRUCKS_HELD_UP * _penalty(work_min - room_min, window.station)
            use = min(work_min / max(room_min, 1.0), 1.0)
            queue_min += window.beyond_min * window.queue_trucks * use**QUEUE_POWER
    return queue_min, rush_min, penalty


@compiled
def _rush_min(station: Row, rush: Row) -> float:
    servers = station.end_server - station.first_server
    return float(rush.minutes * max(rush.trucks - servers, 0) / (2 * servers))


@compiled
def _truck_penalty(end_min: float, window: Window) -> float:
    """It grows no faster than the overrun itself."""
    late_min = end_min - window.truck.at_min
    if not window.beyond_min:
        return late_min + _ANY_OVERRUN_MIN if late_min > ROUNDING_MIN else 0.0
    return late_min if late_min >= window.truck.softness_min else _penalty(end_min, window.truck)


@compiled
def _fleet_penalty(fleet: Row, added_min: float, window: Window) -> float:
    if not (fleet.trucks and window.beyond_min):
        return 0.0
    return float(fleet.trucks * _penalty((fleet.end_min + added_min) / fleet.trucks, window.fleet))


@compiled
def _penalty(end_min: float, deadline: Deadline) -> float:
    """A parabola, whose slope reaches 1 at `softness_min` past the deadline."""
    above = end_min - deadline.at_min + deadline.softness_min
    return above * above / (4 * deadline.softness_min) if above > 0 else 0.0
