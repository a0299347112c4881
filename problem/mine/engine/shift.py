"""The shift, event by event. A truck sets out, loads at a face, and unloads at a dump.

Only a delivered load is logged. A truck whose trip would overrun the shift ends at its previous
unload, so whatever the genes, the log is a timetable that can be driven.
"""

from math import inf

from problem.arrays import Floats, Ints
from problem.compiled import compiled, spliced
from problem.mine.engine import agenda
from problem.mine.engine.briefing import begin_trip, call_first_trucks
from problem.mine.engine.charging import can_charge, drive, go_charging
from problem.mine.engine.dispatch import (
    best_quota,
    claim,
    give_back,
    is_surplus,
    maintenance_is_due,
)
from problem.mine.engine.mine import Mine
from problem.mine.engine.open_lanes import close_spent_lanes
from problem.mine.engine.records import NONE, Row
from problem.mine.engine.state import LOAD, SET_OUT, UNLOAD, State
from problem.mine.engine.stations import first_opening


@spliced
def run_shift(mine: Mine, state: State, trucks: int, policy: Row, bias_min: Floats) -> int:
    """Returns how many trips were logged."""
    events = state.agenda[: 2 * max(trucks, 1)]
    call_first_trucks(state, events)
    logged = 0
    while not agenda.is_empty(events):
        number = agenda.next_truck(events)
        truck, trip = state.trucks[number], state.under_way[number]
        goes_on = True
        if truck.next_event == LOAD:
            goes_on = _load(mine, state, truck, trip)
        elif truck.next_event == UNLOAD:
            goes_on = _unload(mine, state, truck, trip)
            if goes_on:
                _log(state, number, logged)
                logged += 1
        if not goes_on:
            give_back(state, truck)
        elif truck.next_event == SET_OUT:
            goes_on = _set_out(mine, state, truck, trip, policy, bias_min)
        if goes_on:
            agenda.book(events, number, truck.clock)
        else:
            _retire(state, events, number)
    return logged


@spliced
def _set_out(
    mine: Mine, state: State, truck: Row, trip: Row, policy: Row, bias_min: Floats
) -> bool:
    """Sends an empty truck to a face or a charger. False if its shift is over."""
    fleet, full_kwh = state.fleets[truck.kind], mine.kinds[truck.kind].full_kwh
    owes_nothing = truck.maintenance_due == inf
    is_spare = owes_nothing and is_surplus(mine, fleet, truck.clock, policy)
    has_relief = owes_nothing and fleet.next_relief < fleet.end_truck
    stops_when_low = (is_spare or has_relief) and truck.last_trip != NONE
    may_charge = can_charge(mine, truck, trip) and not stops_when_low
    while True:
        battery = full_kwh if may_charge else truck.battery
        quota, waste_min = best_quota(mine, state, truck, battery, policy, bias_min)
        if quota == NONE:
            return False
        is_low = truck.battery < state.approaches[truck.origin, quota].safe_kwh
        is_wasteful = waste_min > state.parking_min[truck.kind, truck.origin] + policy.patience_min
        if (is_low and stops_when_low) or (is_wasteful and is_spare):
            return False
        wants_charge = is_low or truck.battery < policy.charge_below * full_kwh
        if may_charge and wants_charge and go_charging(mine, state, truck, trip, quota, policy):
            return True
        if not (may_charge and is_low):
            _drive_to_face(mine, state, truck, trip, quota)
            if policy.by_rule:
                close_spent_lanes(mine, state, trip.lane)
            return True
        may_charge = False  # so choose again, with the charge that it has


@spliced
def _drive_to_face(mine: Mine, state: State, truck: Row, trip: Row, row: int) -> None:
    quota = state.quotas[row]
    truck.quota, truck.next_event = row, LOAD
    trip.lane, trip.origin = quota.lane, truck.origin
    if truck.origin == len(mine.dumps):
        state.staffing[quota.dump] -= 1
    drive(mine, truck, trip, mine.returns[truck.kind, truck.origin, quota.face])

    stop_min = mine.kinds[truck.kind].maintenance_min
    is_free = state.backlogs[quota.loader].ready_at >= truck.clock + stop_min
    trip.maintains = maintenance_is_due(state, truck) or (is_free and truck.maintenance_due < inf)
    if trip.maintains:
        truck.clock += stop_min
    claim(mine, state, truck, truck.clock)


@compiled
def _load(mine: Mine, state: State, truck: Row, trip: Row) -> bool:
    lane = mine.lanes[trip.lane]
    loader = mine.loaders[lane.loader]
    shovel, start = first_opening(mine, loader, state.free_at, truck.clock, lane.load_min)
    if start + state.quotas[truck.quota].loaded_min > mine.shift_min:
        return False
    trip.shovel, trip.load_start = shovel, start
    truck.clock = state.free_at[shovel] = start + lane.load_min
    drive(mine, truck, trip, lane.haul)
    truck.next_event = UNLOAD
    return True


@compiled
def _unload(mine: Mine, state: State, truck: Row, trip: Row) -> bool:
    lane = mine.lanes[trip.lane]
    dump = mine.dumps[lane.dump]
    bay, start = first_opening(mine, dump, state.free_at, truck.clock, lane.unload_min)
    if start + lane.unload_min > mine.shift_min:
        return False
    trip.bay, trip.unload_start = bay, start
    truck.clock = state.free_at[bay] = start + lane.unload_min
    truck.origin, truck.next_event = lane.dump, SET_OUT
    return True


@compiled
def _log(state: State, number: int, row: int) -> None:
    truck, trip = state.trucks[number], state.under_way[number]
    trip.truck = number
    state.trips[row] = trip
    if truck.first_trip == NONE:
        truck.first_trip = row
    truck.last_trip = row
    if trip.maintains:
        truck.maintenance_due = inf
    begin_trip(trip)


@compiled
def _retire(state: State, events: Ints, number: int) -> None:
    """Ends a truck's shift. One that was held back takes over, if there is any."""
    truck = state.trucks[number]
    fleet = state.fleets[truck.kind]
    agenda.cancel(events, number)
    if fleet.next_relief < fleet.end_truck:
        state.trucks[fleet.next_relief].clock = truck.clock
        agenda.book(events, fleet.next_relief, truck.clock)
        fleet.next_relief += 1
    else:
        fleet.working -= 1
