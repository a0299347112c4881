"""Gets a shift ready: quotas from the ordered trips, idle stations, and trucks at the depot."""

from math import inf

from problem.arrays import Floats, Ints
from problem.compiled import compiled, spliced
from problem.mine.engine import agenda
from problem.mine.engine.mine import Mine
from problem.mine.engine.needs import note_needs
from problem.mine.engine.queues import review_backlog
from problem.mine.engine.records import NONE, Row, signed
from problem.mine.engine.returns import plan_returns
from problem.mine.engine.state import RECENT_ARRIVALS, State

_TIE_BREAK = 1e-3


@spliced
def brief(mine: Mine, state: State, trucks: Ints, policy: Row, bias_min: Floats) -> int:
    """Returns how many trucks may take part."""
    next_quota = next_pickup = next_truck = 0
    for kind in range(len(mine.kinds)):
        fleet = state.fleets[kind]
        fleet.first_quota, fleet.first_pickup = next_quota, next_pickup
        _list_quotas(mine, state, kind, policy)
        _muster(mine, state, kind, next_truck, min(trucks[kind], fleet.trips), policy)
        if fleet.trips:
            plan_returns(mine, state, kind, policy, bias_min)
            note_needs(mine, state, kind)
        next_quota, next_pickup = signed(fleet.end_quota), signed(fleet.end_pickup)
        next_truck = fleet.end_truck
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
def _list_quotas(mine: Mine, state: State, kind: int, policy: Row) -> None:
    fleet = state.fleets[kind]
    fleet.end_quota, fleet.trips = fleet.first_quota, 0
    fleet.end_pickup = fleet.end_shortlist = fleet.first_pickup
    for loader in range(len(mine.loaders)):
        pickup = state.pickups[fleet.end_pickup]
        pickup.first_quota = fleet.end_quota
        pickup.due = pickup.loaded_min = pickup.least_kwh = pickup.safe_kwh = inf
        for lane in mine.lane_of[kind, loader]:
            if lane != NONE and state.lane_trips[lane]:
                quota = state.quotas[fleet.end_quota]
                quota.lane, quota.pickup = lane, fleet.end_pickup
                quota.left = state.lane_trips[lane]
                _describe(mine, quota, policy)
                pickup.loader, pickup.face, pickup.load_min = loader, quota.face, quota.load_min
                pickup.due = min(pickup.due, quota.due)
                pickup.loaded_min = min(pickup.loaded_min, quota.to_dump_min + quota.unload_min)
                fleet.end_quota += 1
                fleet.trips += quota.left
        pickup.end_quota = fleet.end_quota
        fleet.end_pickup += pickup.end_quota > pickup.first_quota
    fleet.trips_left = fleet.trips


@compiled
def _describe(mine: Mine, quota: Row, policy: Row) -> None:
    """Copies in all that dispatch reads, so that it finds it in one place."""
    lane = mine.lanes[quota.lane]
    dump = mine.dumps[lane.dump]
    quota.loader, quota.face, quota.dump = lane.loader, lane.face, lane.dump
    quota.load_min, quota.unload_min = lane.load_min, lane.unload_min
    quota.to_dump_min, quota.haul_kwh = lane.load_min + lane.haul.minutes, lane.haul.kwh
    quota.meets_downtime = dump.has_downtime
    quota.clash_share = 0.1 ** (signed(dump.end_server) - signed(dump.first_server) - 1)
    # Long trips are paced to end early, which leaves short ones to fill the last minutes.
    early_min = policy.long_first * (quota.to_dump_min + quota.unload_min)
    quota.step = max(1 - early_min / mine.shift_min, 0.1) / quota.left
    quota.due = quota.step / 2
    if policy.by_rule:
        quota.step, quota.due = 0.0, _TIE_BREAK * lane.haul.minutes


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
        truck.kind, truck.origin, truck.is_loaded = kind, len(mine.dumps), False
        truck.clock, truck.battery = 0.0, model.start_kwh
        # The last to start would queue longest, so they are the first to make their stop.
        turn = max(fleet.working - 1 - rank, 0) / fleet.working
        trips_left = int(fleet.trips * (1 - turn * max(policy.maintenance_spread, 0.0)))
        truck.stops_at = trips_left if model.maintenance_min else NONE
        truck.first_trip = truck.last_trip = NONE
        begin_trip(state.under_way[first + rank])


@compiled
def begin_trip(trip: Row) -> None:
    trip.charger = trip.pile = NONE
    trip.kwh = trip.charge_start = trip.charge_min = 0.0


@compiled
def _open_stations(mine: Mine, state: State, quotas: int) -> None:
    for server in range(len(mine.servers)):
        state.free_at[server] = 0.0
    for row in range(len(mine.loaders)):
        backlog = state.backlogs[row]
        backlog.work_min = backlog.last_load_end = backlog.lull_start = backlog.lull_end = 0.0
        backlog.last_arrival = -inf
    for dump in range(len(mine.dumps)):
        state.sent[dump] = 0
        for slot in range(RECENT_ARRIVALS):
            state.due_at_bay[dump, slot] = -inf
    for row in range(quotas):
        quota = state.quotas[row]
        backlog = state.backlogs[quota.loader]
        backlog.work_min += quota.left * quota.load_min
        last_load_end = mine.shift_min - quota.to_dump_min - quota.unload_min + quota.load_min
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
    return float(quota.left * (quota.to_dump_min + quota.unload_min + back.minutes))
