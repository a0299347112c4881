"""The shift, event by event. A truck sets out, loads at a face, and unloads at a dump.

Only a delivered load counts. A truck whose trip would overrun the shift ends at its previous
unload, so whatever the genes, those loads are a timetable that can be driven.
"""

from problem.arrays import Ints
from problem.compiled import compiled, spliced
from problem.mine.construction.charging import draw, go_charging
from problem.mine.construction.dispatch import best_trip, expect_arrival
from problem.mine.construction.initial_state import begin_trip, call_first_trucks
from problem.mine.construction.queues import join_queue
from problem.mine.construction.quotas import (
    close_spent_lanes,
    give_back,
    is_surplus,
    maintenance_is_due,
    take_trip,
)
from problem.mine.construction.returns import count_return
from problem.mine.construction.simd import one_of
from problem.mine.construction.state import State
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import Mine
from problem.mine.records import NONE, Row


@spliced
def run_shift(mine: Mine, state: State, trucks: int, policy: Row) -> int:
    """Returns how many trips were begun."""
    events = state.events[: event_queue.size_for(trucks)]
    call_first_trucks(state, events)
    begun = trucks
    while not event_queue.is_empty(events):
        number = event_queue.next_truck(events)
        truck = state.trucks[number]
        if truck.is_loaded:
            if not _unload(mine, state, truck):
                give_back(state, state.quotas[truck.quota])
                _retire(state, events, number)
                continue
            begin_trip(state, number, begun)
            begun += 1
        if not _set_out(mine, state, events, number, policy):
            _retire(state, events, number)
    return begun


@spliced
def _set_out(mine: Mine, state: State, events: Ints, number: int, policy: Row) -> bool:
    """Sends an empty truck to a face or a charger. False if its shift is over."""
    truck = state.trucks[number]
    fleet = state.fleets[truck.type]
    is_spare = stops_when_low = False
    if truck.stops_at == NONE:
        is_spare = is_surplus(mine, fleet, truck.clock, policy)
        has_relief = fleet.next_relief < fleet.end_truck
        stops_when_low = (is_spare or has_relief) and truck.last_trip != NONE
    may_charge = truck.is_by_charger and not stops_when_low
    while True:
        battery = truck.full_kwh if may_charge else truck.battery
        group, row, load_start = best_trip(mine, state, truck, battery, policy)
        if row == NONE:
            return False
        quota = state.quotas[row]
        drive = mine.returns[truck.type, truck.origin, mine.shovel_groups[group].face]
        is_low = truck.battery - drive.kwh < quota.safe_kwh
        is_stranded = battery - drive.kwh < quota.least_kwh  # by less than a score's rounding
        if is_stranded or (is_low and stops_when_low):
            return False
        if is_spare and _is_wasteful(state, truck, quota, load_start, policy):
            return False
        if may_charge & (is_low | (truck.battery < policy.charge_below * truck.full_kwh)):
            if go_charging(mine, state, truck, state.trips[truck.trip], drive, quota, policy):
                event_queue.book(events, number, truck.clock)
                return True
            if is_low:
                may_charge = False  # so choose again, with the charge that it has
                continue
        truck.quota = row
        _send(mine, state, events, number, drive, group, quota, policy)
        return True


@compiled
def _is_wasteful(state: State, truck: Row, quota: Row, load_start: float, policy: Row) -> bool:
    """Whether the trip would lose more time than is worth it, for a truck that could stop."""
    approach = one_of(state.approaches[truck.type, truck.origin], quota.group)
    wasted_min = approach.excess_min + load_start - approach.minutes - truck.clock
    return bool(wasted_min > state.parking_min[truck.type, truck.origin] + policy.patience_min)


@spliced
def _send(
    mine: Mine,
    state: State,
    events: Ints,
    number: int,
    drive: Row,
    group: int,
    quota: Row,
    policy: Row,
) -> None:
    """`group` is the quota's. Passed apart, it lets the booking start before the quota is read."""
    truck = state.trucks[number]
    trip = state.trips[truck.trip]
    truck.arrival = truck.clock + drive.minutes
    if truck.stops_at != NONE:
        stop_min = mine.truck_types[truck.type].maintenance_min
        is_free = one_of(state.backlogs, quota.group).ready_at >= truck.arrival + stop_min
        trip.maintains = is_free | maintenance_is_due(state, truck)
        truck.arrival += trip.maintains * stop_min
    take_trip(state, quota)
    join_queue(mine, state, events, number, group, quota)
    expect_arrival(mine, state, truck, quota.dump)
    count_return(mine, state, truck, quota.face, policy)
    truck.is_loaded, trip.lane, trip.origin = True, quota.lane, truck.origin
    draw(truck, trip, drive.kwh, quota.haul_kwh, 0.0)
    if policy.by_rule:
        close_spent_lanes(mine, state, quota.lane)


@compiled
def _unload(mine: Mine, state: State, truck: Row) -> bool:
    """False if the shift would be over first."""
    quota, trip = state.quotas[truck.quota], state.trips[truck.trip]
    dump = mine.dumps[quota.dump]
    bay, start = first_opening(mine, dump, state.free_at, truck.clock, quota.unload_min)
    end = start + quota.unload_min
    if end > mine.shift_min:
        return False
    trip.bay, trip.unload_start, trip.is_delivered = bay, start, True
    truck.clock = state.free_at[bay] = end
    truck.origin, truck.is_loaded, truck.is_by_charger = quota.dump, False, quota.ends_by_charger
    truck.last_trip = truck.trip
    if trip.maintains:
        truck.stops_at = NONE
    return True


@compiled
def _retire(state: State, events: Ints, number: int) -> None:
    """Ends a truck's shift. One that was held back takes over, if there is any."""
    truck = state.trucks[number]
    fleet = state.fleets[truck.type]
    event_queue.cancel(events, number)
    if fleet.next_relief < fleet.end_truck:
        state.trucks[fleet.next_relief].clock = truck.clock
        event_queue.book(events, fleet.next_relief, truck.clock)
        fleet.next_relief += 1
    else:
        fleet.working -= 1
