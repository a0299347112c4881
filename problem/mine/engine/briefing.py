"""Gets a shift ready: quotas from the ordered trips, idle stations, and trucks at the depot."""

from math import inf

from problem.arrays import Ints
from problem.compiled import compiled, spliced
from problem.mine.engine import agenda
from problem.mine.engine.forecast import review_backlog
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import NONE, Row, signed
from problem.mine.engine.returns import plan_returns
from problem.mine.engine.state import RECENT_ARRIVALS, SET_OUT, State


@spliced
def brief(mine: Mine, state: State, trucks: Ints, policy: Row) -> int:
    """Returns how many trucks may take part."""
    next_quota = next_truck = 0
    for kind in range(len(mine.kinds)):
        fleet = state.fleets[kind]
        _list_quotas(mine, state, kind, next_quota, policy)
        _muster(mine, state, kind, next_truck, min(trucks[kind], fleet.trips), policy)
        if fleet.trips:
            plan_returns(mine, state, kind, policy)
        next_quota, next_truck = signed(fleet.end_quota), fleet.end_truck
    _open_stations(mine, state, next_quota)
    for dump in range(len(mine.dumps)):
        state.staffing[dump] = 0.0
    if not policy.by_rule:
        _plan_staffing(mine, state)
    return next_truck


@compiled
def call_first_trucks(state: State, events: Ints) -> None:
    agenda.clear(events)
    for kind in range(len(state.fleets)):
        for truck in range(state.fleets[kind].first_truck, state.fleets[kind].next_relief):
            agenda.book(events, truck, 0.0)


@compiled
def _list_quotas(mine: Mine, state: State, kind: int, first: int, policy: Row) -> None:
    fleet = state.fleets[kind]
    fleet.first_quota = fleet.end_quota = first
    fleet.trips = 0
    for row in range(len(mine.lanes)):
        lane, trips = mine.lanes[row], state.lane_trips[row]
        if trips and lane.kind == kind:
            quota = state.quotas[fleet.end_quota]
            quota.lane, quota.loader, quota.face, quota.dump = (
                row,
                lane.loader,
                lane.face,
                lane.dump,
            )
            quota.load_min, quota.unload_min = lane.load_min, lane.unload_min
            quota.loaded_min = lane.load_min + lane.haul.minutes + lane.unload_min
            # Long trips are paced to end early, which leaves short ones to fill the last minutes.
            horizon = max(1 - policy.long_first * quota.loaded_min / mine.shift_min, 0.1)
            quota.left, quota.step, quota.due = trips, horizon / trips, horizon / trips / 2
            loader, dump = mine.loaders[lane.loader], mine.dumps[lane.dump]
            quota.meets_downtime = loader.has_downtime or dump.has_downtime
            quota.clash_share = 0.1 ** (signed(dump.end_server) - signed(dump.first_server) - 1)
            fleet.end_quota += 1
            fleet.trips += trips
    fleet.trips_left = fleet.trips


@compiled
def _muster(mine: Mine, state: State, kind: int, first: int, count: int, policy: Row) -> None:
    fleet, model = state.fleets[kind], mine.kinds[kind]
    held_back = int(count * max(policy.relief_share, 0.0)) if model.full_kwh else 0
    fleet.working = count - held_back
    fleet.first_truck, fleet.next_relief, fleet.end_truck = (
        first,
        first + fleet.working,
        first + count,
    )
    for rank in range(count):
        truck = state.trucks[first + rank]
        truck.kind, truck.origin, truck.next_event = kind, len(mine.dumps), SET_OUT
        truck.clock, truck.battery = 0.0, model.start_kwh
        # The last to start would queue longest, so they are the first to make their stop.
        turn = max(fleet.working - 1 - rank, 0) / fleet.working
        due = turn * max(policy.maintenance_spread, 0.0)
        truck.maintenance_due = due if model.maintenance_min else inf
        truck.first_trip = truck.last_trip = NONE
        begin_trip(state.under_way[first + rank])


@compiled
def begin_trip(trip: Row) -> None:
    trip.charger = trip.pile = NONE
    trip.kwh = trip.charge_start = trip.charge_min = 0.0


@compiled
def _open_stations(mine: Mine, state: State, quotas: int) -> None:
    for server in range(len(mine.servers)):
        state.free_at[server] = state.booked_until[server] = 0.0
    for row in range(len(mine.loaders)):
        backlog = state.backlogs[row]
        backlog.work_min = backlog.last_load_end = backlog.lull_start = backlog.lull_end = 0.0
    for dump in range(len(mine.dumps)):
        for slot in range(RECENT_ARRIVALS):
            state.due_at_bay[dump, slot] = -inf
    for row in range(quotas):
        quota = state.quotas[row]
        backlog = state.backlogs[quota.loader]
        backlog.work_min += quota.left * quota.load_min
        last_load_end = mine.shift_min - quota.loaded_min + quota.load_min
        backlog.last_load_end = max(backlog.last_load_end, last_load_end)
    for row in range(len(mine.loaders)):
        review_backlog(mine, state, row)


@compiled
def _plan_staffing(mine: Mine, state: State) -> None:
    """Shares the first trucks among the dumps by the time that their loads take."""
    for kind in range(len(mine.kinds)):
        fleet = state.fleets[kind]
        minutes = 0.0
        for row in range(fleet.first_quota, fleet.end_quota):
            minutes += _round_trips_min(mine, state.quotas[row])
        for row in range(fleet.first_quota, fleet.end_quota):
            quota = state.quotas[row]
            state.staffing[quota.dump] += fleet.working * _round_trips_min(mine, quota) / minutes


@compiled
def _round_trips_min(mine: Mine, quota: Row) -> float:
    back = mine.returns[mine.lanes[quota.lane].kind, quota.dump, quota.face]
    return float(quota.left * (quota.loaded_min + back.minutes))
