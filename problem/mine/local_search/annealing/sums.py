"""Keeps the sums over the routes up to date."""

from problem.arrays import Floats
from problem.compiled import compiled
from problem.mine.evaluation import limits
from problem.mine.evaluation.charge_planning import plan_charging, settle_charging
from problem.mine.evaluation.variants import is_timed
from problem.mine.local_search.annealing import forecast
from problem.mine.local_search.annealing.state import (
    FIRST_TRIPS,
    LAST_TRIPS,
    MINUTES,
    OBJECTIVE,
    Search,
)
from problem.mine.records import NONE, Row, Table, signed

Place = tuple[int, int]  # where a truck sets out from, and the shovel group of its last load


@compiled
def add_up_routes(search: Search) -> None:
    """From nothing, which also drops what rounding has gathered."""
    mine, state, timetable = search.mine, search.state, search.timetable
    limits.clear(search.limits)
    forecast.clear(search)
    state.summary[0].lacking_kwh = 0.0
    for station in range(len(state.work_min)):
        state.work_min[station] = 0.0
        for rush in state.rushes[:, station]:
            rush.trucks, rush.minutes = 0, 0.0
    for account in range(len(state.totals)):
        state.totals[account] = 0.0
    for truck in range(len(timetable.trucks)):
        route, trips = timetable.trucks[truck], timetable.trips[truck]
        settle_charging(mine, route, trips)
        plan_charging(mine, route, trips, state.needed_kwh)
        before_min = state.totals[MINUTES]
        add_run(search, state.totals, place_before(search, trips, 0), trips[: route.length], 1)
        state.route_min[truck] = state.totals[MINUTES] - before_min
        count_flows(search, trips[: route.length], 1)
        count_stops(search, truck, 1)


@compiled
def add_run(search: Search, accounts: Floats, before: Place, trips: Table, times: int) -> Place:
    """Adds those trips, driven in turn from there. Returns where they end."""
    costs, (origin, group), changes = search.costs, before, 0
    for turn in range(len(trips)):
        row = trips[turn].lane
        lane = search.mine.lanes[row]
        for account in range(len(accounts)):
            empty = costs.empty[lane.type, origin, lane.face, account]
            accounts[account] += times * (empty + costs.loaded[row, account])
        changes += (group != NONE) & (group != signed(lane.group))
        origin, group = signed(lane.dump), signed(lane.group)
    for account in range(OBJECTIVE, len(accounts) if changes else 0):
        accounts[account] += times * changes * costs.accounts[account].per_change
    return origin, group


@compiled
def place_before(search: Search, trips: Table, turn: int) -> Place:
    if not turn:
        return len(search.mine.dumps), signed(NONE)
    lane = search.mine.lanes[trips[turn - 1].lane]
    return signed(lane.dump), signed(lane.group)


@compiled
def count_flows(search: Search, trips: Table, times: int) -> None:
    mine, work_min = search.mine, search.state.work_min
    for turn in range(len(trips)):
        lane = mine.lanes[trips[turn].lane]
        limits.add_trips(mine, search.limits, trips[turn].lane, times)
        work_min[lane.group] += times * lane.load_min
        work_min[len(mine.shovel_groups) + signed(lane.dump)] += times * lane.unload_min


@compiled
def count_stops(search: Search, truck: int, times: int) -> None:
    """What follows from a route as a whole: its charging, and where it starts and ends."""
    mine, state, route = search.mine, search.state, search.timetable.trucks[truck]
    if not route.length:
        return
    forecast.count(search, truck, times)
    sums, coming = route.charging, state.forecasts[truck]
    for account in range(len(state.totals)):
        rate, prices = search.costs.stops[route.type, account], search.costs.accounts[account]
        amount = (
            rate.kwh * sums.extra_kwh + rate.km * sums.detour_km + prices.per_stop * sums.charges
        )
        amount += rate.drive_min * sums.detour_min + rate.charge_min * sums.charge_min
        amount += prices.per_changed_list * route.is_changed
        if is_timed(mine):
            amount += rate.queue_min * coming.paid_pause_min + prices.per_stop * coming.pause_weight
        state.totals[account] += times * amount
    state.route_min[truck] += times * (sums.detour_min + sums.charge_min + coming.pause_min)
    state.summary[0].lacking_kwh += times * sums.lacking_kwh
    first = mine.lanes[search.timetable.trips[truck, 0].lane]
    last = mine.lanes[search.timetable.trips[truck, route.length - 1].lane]
    dump = len(mine.shovel_groups) + signed(last.dump)
    _join(state.rushes[FIRST_TRIPS, first.group], first.load_min, times)
    _join(state.rushes[LAST_TRIPS, last.group], last.load_min, times)
    _join(state.rushes[LAST_TRIPS, dump], last.unload_min, times)


@compiled
def _join(rush: Row, minutes: float, times: int) -> None:
    rush.trucks += times
    rush.minutes += times * minutes
