"""Gets a shift ready: quotas from the ordered trips, idle stations, and trucks at the depot."""

from math import inf

from problem.arrays import Floats, Ints
from problem.compiled import compiled, spliced
from problem.mine.construction.charging import note_energy_requirements
from problem.mine.construction.dispatch import level_staffing
from problem.mine.construction.queues import review_backlog
from problem.mine.construction.returns import plan_returns
from problem.mine.construction.simd import eight, eight_of, one_of
from problem.mine.construction.state import RECENT_ARRIVALS, State
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.tables import Mine
from problem.mine.records import NONE, Row, signed

_TIE_BREAK = 1e-3


@spliced
def set_up_shift(mine: Mine, state: State, trucks: Ints, policy: Row, bias_min: Floats) -> int:
    """Returns how many trucks may take part."""
    next_quota = next_truck = 0
    for truck_type in range(len(mine.truck_types)):
        fleet = state.fleets[truck_type]
        fleet.first_quota = next_quota
        _list_quotas(mine, state, truck_type, policy)
        _line_up(mine, state, truck_type, next_truck, min(trucks[truck_type], fleet.trips), policy)
        if fleet.trips:
            plan_returns(mine, state, truck_type, policy, bias_min)
            note_energy_requirements(mine, state, truck_type)
        next_quota, next_truck = signed(fleet.end_quota), fleet.end_truck
    _open_stations(mine, state, next_quota)
    if not policy.by_rule:
        _plan_staffing(mine, state)
        level_staffing(mine, state)
    return next_truck


@compiled
def call_first_trucks(state: State, events: Ints) -> None:
    event_queue.clear(events)
    for truck_type in range(len(state.fleets)):
        fleet = state.fleets[truck_type]
        for truck in range(fleet.first_truck, fleet.next_relief):
            event_queue.enter(events, truck, 0.0)
    event_queue.arrange(events)


@compiled
def _list_quotas(mine: Mine, state: State, truck_type: int, policy: Row) -> None:
    fleet = state.fleets[truck_type]
    fleet.end_quota, fleet.trips = fleet.first_quota, 0
    for block in range(state.pickups.shape[1]):
        pickups = eight_of(state.pickups[truck_type], block)
        pickups.due = pickups.least_kwh = pickups.safe_kwh = eight(inf)
        pickups.latest_start = eight(-inf)
    for group in range(len(mine.shovel_groups)):
        for block in range(state.hauls.shape[2]):
            eight_of(state.hauls[truck_type, group], block).due = eight(inf)
        for lane in mine.lane_of[truck_type, group]:
            if lane != NONE and state.lane_trips[lane]:
                quota = state.quotas[fleet.end_quota]
                quota.lane, quota.left = lane, state.lane_trips[lane]
                _describe(mine, quota, policy)
                _add_to_dispatch(mine, state, quota)
                state.quota_at[truck_type, group, quota.dump] = fleet.end_quota
                fleet.end_quota += 1
                fleet.trips += quota.left
    fleet.trips_left = fleet.trips


@compiled
def _describe(mine: Mine, quota: Row, policy: Row) -> None:
    """Copies in all that a trip reads, so that it finds it in one place."""
    lane = mine.lanes[quota.lane]
    dump, has_battery = mine.dumps[lane.dump], mine.truck_types[lane.type].full_kwh > 0
    quota.type, quota.group, quota.face, quota.dump = lane.type, lane.group, lane.face, lane.dump
    quota.load_min, quota.unload_min = lane.load_min, lane.unload_min
    quota.to_dump_min, quota.haul_kwh = lane.load_min + lane.haul.minutes, lane.haul.kwh
    quota.ends_by_charger = has_battery and dump.end_charger > dump.first_charger
    # Long trips are paced to end early, which leaves short ones to fill the last minutes.
    early_min = policy.long_first * (quota.to_dump_min + quota.unload_min)
    quota.step = max(1 - early_min / mine.shift_min, 0.1) / quota.left
    quota.due = quota.step / 2
    if policy.by_rule:
        quota.step, quota.due = 0.0, _TIE_BREAK * lane.haul.minutes


@compiled
def _add_to_dispatch(mine: Mine, state: State, quota: Row) -> None:
    haul = one_of(state.hauls[quota.type, quota.group], quota.dump)
    haul.due, haul.to_dump_min = quota.due, quota.to_dump_min
    pickup = one_of(state.pickups[quota.type], quota.group)
    latest_start = mine.deadline - quota.to_dump_min - quota.unload_min
    pickup.due, pickup.load_min = min(pickup.due, haul.due), quota.load_min
    pickup.latest_start = max(pickup.latest_start, latest_start)
    one_of(state.dump_states, quota.dump).unload_min = quota.unload_min


@compiled
def _line_up(
    mine: Mine, state: State, truck_type: int, first: int, count: int, policy: Row
) -> None:
    fleet, model = state.fleets[truck_type], mine.truck_types[truck_type]
    held_back = int(count * max(policy.relief_share, 0.0)) if model.full_kwh else 0
    fleet.working = count - held_back
    fleet.first_truck, fleet.end_truck = first, first + count
    fleet.next_relief = first + fleet.working
    for rank in range(count):
        truck = state.trucks[first + rank]
        truck.type, truck.origin = truck_type, len(mine.dumps)
        truck.is_loaded = truck.is_by_charger = False
        truck.clock, truck.battery, truck.full_kwh = 0.0, model.start_kwh, model.full_kwh
        # The last to start would queue longest, so they are the first to make their stop.
        turn = max(fleet.working - 1 - rank, 0) / fleet.working
        trips_left = int(fleet.trips * (1 - turn * max(policy.maintenance_spread, 0.0)))
        truck.stops_at = trips_left if model.maintenance_min else NONE
        truck.last_trip = NONE
        begin_trip(state, first + rank, first + rank)


@compiled
def begin_trip(state: State, number: int, row: int) -> None:
    trip, state.trucks[number].trip = state.trips[row], row
    trip.truck, trip.charger, trip.pile = number, NONE, NONE
    trip.maintains = trip.is_delivered = False
    trip.kwh = trip.charge_start = trip.charge_min = trip.charge_kwh = 0.0
    trip.top_up = trip.pause_min = 0


@compiled
def _open_stations(mine: Mine, state: State, quotas: int) -> None:
    for server in range(len(mine.servers)):
        state.free_at[server] = 0.0
    for row in range(len(mine.dumps)):
        dump, dump_state = mine.dumps[row], one_of(state.dump_states, row)
        dump_state.clash_share = 0.1 ** (signed(dump.end_server) - signed(dump.first_server) - 1)
        dump_state.surplus = state.sent[row] = 0
        for turn in range(RECENT_ARRIVALS):
            one_of(state.arrivals[turn], row).time = -inf
    for row in range(len(mine.shovel_groups)):
        group, queue = mine.shovel_groups[row], state.queues[row]
        backlog = one_of(state.backlogs, row)
        queue.last_arrival, queue.latest_start = -inf, 0.0
        queue.work_share = 1 / (group.end_server - group.first_server)
        backlog.lull_start = backlog.lull_end = 0.0
    for row in range(quotas):
        quota = state.quotas[row]
        queue = state.queues[quota.group]
        last_load_end = mine.shift_min - quota.to_dump_min - quota.unload_min + quota.load_min
        queue.latest_start = max(queue.latest_start, last_load_end)
    for row in range(quotas):
        quota = state.quotas[row]
        queue = state.queues[quota.group]
        queue.latest_start -= quota.left * quota.load_min * queue.work_share
    for row in range(len(mine.shovel_groups)):
        review_backlog(mine, state, row)


@compiled
def _plan_staffing(mine: Mine, state: State) -> None:
    """Shares the first trucks among the dumps by the time that their loads take."""
    for truck_type in range(len(mine.truck_types)):
        fleet = state.fleets[truck_type]
        minutes = 0.0
        for row in range(fleet.first_quota, fleet.end_quota):
            minutes += _round_trips_min(mine, state.quotas[row])
        for row in range(fleet.first_quota, fleet.end_quota):
            quota = state.quotas[row]
            trucks = fleet.working * _round_trips_min(mine, quota) / minutes
            one_of(state.dump_states, quota.dump).surplus -= trucks


@compiled
def _round_trips_min(mine: Mine, quota: Row) -> float:
    back = mine.returns[quota.type, quota.dump, quota.face]
    return float(quota.left * (quota.to_dump_min + quota.unload_min + back.minutes))
