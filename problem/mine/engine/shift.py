"""The shift, event by event. A truck sets out, loads at a face, and unloads at a dump.

Only a delivered load is logged. A truck whose trip would overrun the shift ends at its previous
unload, so whatever the genes, the log is a timetable that can be driven.
"""

from problem.arrays import Ints
from problem.compiled import compiled, spliced
from problem.mine.engine import agenda
from problem.mine.engine.briefing import begin_trip, call_first_trucks
from problem.mine.engine.charging import can_charge, draw, go_charging
from problem.mine.engine.claims import claim, give_back, is_surplus, maintenance_is_due
from problem.mine.engine.dispatch import best_trip
from problem.mine.engine.mine import Mine
from problem.mine.engine.open_lanes import close_spent_lanes
from problem.mine.engine.queues import join_queue
from problem.mine.engine.records import NONE, Row
from problem.mine.engine.state import State
from problem.mine.engine.stations import first_opening


@spliced
def run_shift(mine: Mine, state: State, trucks: int, policy: Row) -> int:
    """Returns how many trips were logged."""
    events = state.agenda[: agenda.size_for(trucks)]
    call_first_trucks(state, events)
    logged = 0
    while not agenda.is_empty(events):
        number = agenda.next_truck(events)
        truck, trip = state.trucks[number], state.under_way[number]
        if truck.is_loaded and _unload(mine, state, truck, trip):
            _log(state, number, logged)
            logged += 1
        if truck.is_loaded:
            give_back(state, truck)
            _retire(state, events, number)
        elif not _set_out(mine, state, truck, trip, policy):
            _retire(state, events, number)
        elif truck.is_loaded:
            join_queue(mine, state, events, number)
        else:
            agenda.book(events, number, truck.clock)
    return logged


@spliced
def _set_out(mine: Mine, state: State, truck: Row, trip: Row, policy: Row) -> bool:
    """Sends an empty truck to a face or a charger. False if its shift is over."""
    fleet, full_kwh = state.fleets[truck.kind], mine.kinds[truck.kind].full_kwh
    owes_nothing = truck.stops_at == NONE
    is_spare = owes_nothing and is_surplus(mine, fleet, truck.clock, policy)
    has_relief = owes_nothing and fleet.next_relief < fleet.end_truck
    stops_when_low = (is_spare or has_relief) and truck.last_trip != NONE
    may_charge = can_charge(mine, truck, trip) and not stops_when_low
    while True:
        battery = full_kwh if may_charge else truck.battery
        rank, row, wait_min = best_trip(mine, state, truck, battery, policy)
        if row == NONE:
            return False
        approach, quota = state.approaches[truck.origin, rank], state.quotas[row]
        is_low = truck.battery - approach.kwh < quota.safe_kwh
        bearable_min = state.parking_min[truck.kind, truck.origin] + policy.patience_min
        if (is_low and stops_when_low) or (
            is_spare and approach.excess_min + wait_min > bearable_min
        ):
            return False
        wants_charge = is_low or truck.battery < policy.charge_below * full_kwh
        if (
            may_charge
            and wants_charge
            and go_charging(mine, state, truck, trip, approach, quota, policy)
        ):
            return True
        if not (may_charge and is_low):
            _send(mine, state, truck, trip, approach, row, policy)
            if policy.by_rule:
                close_spent_lanes(mine, state, trip.lane)
            return True
        may_charge = False  # so choose again, with the charge that it has


@spliced
def _send(
    mine: Mine, state: State, truck: Row, trip: Row, approach: Row, row: int, policy: Row
) -> None:
    quota = state.quotas[row]
    truck.quota, truck.is_loaded = row, True
    trip.lane, trip.origin = quota.lane, truck.origin
    if truck.origin == len(mine.dumps):
        state.staffing[quota.dump] -= 1
    draw(mine, truck, trip, approach.kwh)
    draw(mine, truck, trip, quota.haul_kwh)

    truck.arrival, trip.maintains = truck.clock + approach.minutes, False
    if truck.stops_at != NONE:
        stop_min = mine.kinds[truck.kind].maintenance_min
        is_free = state.backlogs[quota.loader].ready_at >= truck.arrival + stop_min
        trip.maintains = is_free or maintenance_is_due(state, truck)
        truck.arrival += trip.maintains * stop_min
    claim(state, truck, approach, policy)


@compiled
def _unload(mine: Mine, state: State, truck: Row, trip: Row) -> bool:
    """False, and the truck stays loaded, if the shift would be over first."""
    quota = state.quotas[truck.quota]
    dump = mine.dumps[quota.dump]
    bay, start = first_opening(mine, dump, state.free_at, truck.clock, quota.unload_min)
    if start + quota.unload_min > mine.shift_min:
        return False
    trip.bay, trip.unload_start = bay, start
    truck.clock = state.free_at[bay] = start + quota.unload_min
    truck.origin, truck.is_loaded = quota.dump, False
    return True


@compiled
def _log(state: State, number: int, row: int) -> None:
    truck, trip = state.trucks[number], state.under_way[number]
    state.trips[row] = trip
    state.trips[row].truck = number
    if truck.first_trip == NONE:
        truck.first_trip = row
    truck.last_trip = row
    if trip.maintains:
        truck.stops_at = NONE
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
