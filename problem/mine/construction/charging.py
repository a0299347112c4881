"""When a truck charges, where, and for how long."""

from math import inf

from problem.compiled import compiled
from problem.mine.construction.state import State
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import Mine
from problem.mine.records import NONE, Row, signed

SHORTEST_CHARGE_MIN = 0.01
ROUNDING_KWH = 1e-9


@compiled
def draw(truck: Row, trip: Row, out_kwh: float, back_kwh: float, charged_kwh: float) -> None:
    """Takes two legs' energy from the battery. Regeneration stops when that is full."""
    battery = min(truck.battery - out_kwh, truck.full_kwh) + charged_kwh
    battery = min(battery - back_kwh, truck.full_kwh)
    trip.kwh, truck.battery = trip.kwh + truck.battery + charged_kwh - battery, battery


@compiled
def go_charging(
    mine: Mine, state: State, truck: Row, trip: Row, drive: Row, quota: Row, policy: Row
) -> bool:
    """Takes the truck to the charger that has it back soonest (eq. 11), if that is worth doing.

    It must be back in time to serve the quota. A truck that could serve it without charging goes
    only if it will need more later and a pile is free now, which spreads the fleet's stops out.
    """
    dump = mine.dumps[truck.origin]
    needed_kwh = min(quota.safe_kwh + drive.kwh, truck.full_kwh)
    is_forced = truck.battery < needed_kwh
    latest_return = mine.shift_min - drive.minutes - quota.to_dump_min - quota.unload_min
    best, best_return = NONE, inf
    for row in range(dump.first_charger, dump.end_charger):
        leg, charger = mine.detours[truck.type, row], mine.chargers[row]
        wanted_kwh = max(_kwh_for_rest_of_shift(mine, state, truck, charger, policy), needed_kwh)
        if truck.battery < leg.kwh or wanted_kwh <= truck.battery:
            continue
        leave_kwh = min(wanted_kwh + leg.kwh + ROUNDING_KWH, truck.full_kwh)
        minutes = (leave_kwh - (truck.battery - leg.kwh)) / charger.kwh_per_min
        arrival = truck.clock + leg.minutes
        pile, start = first_opening(mine, charger, state.free_at, arrival, minutes)
        back = start + minutes + leg.minutes
        gains = leave_kwh - leg.kwh > truck.battery and minutes >= SHORTEST_CHARGE_MIN
        if gains and (is_forced or start == arrival) and back < min(best_return, latest_return):
            best, best_return = signed(row), back
            trip.pile, trip.charge_start, trip.charge_min = pile, start, minutes
    if best != NONE:
        _charge(mine, state, truck, trip, best)
    return best != NONE


@compiled
def _charge(mine: Mine, state: State, truck: Row, trip: Row, charger: int) -> None:
    detour, trip.charger = mine.detours[truck.type, charger], charger
    truck.is_by_charger = False
    draw(truck, trip, detour.kwh, detour.kwh, trip.charge_min * mine.chargers[charger].kwh_per_min)
    state.free_at[trip.pile] = trip.charge_start + trip.charge_min
    truck.clock = state.free_at[trip.pile] + detour.minutes


@compiled
def _kwh_for_rest_of_shift(
    mine: Mine, state: State, truck: Row, charger: Row, policy: Row
) -> float:
    """Enough for its share of the trips left, or for as many as it has time to charge and drive."""
    fleet = state.fleets[truck.type]
    minutes = mine.shift_min - truck.clock + truck.battery / charger.kwh_per_min
    in_time = minutes / (fleet.trip_min + fleet.trip_kwh / charger.kwh_per_min)
    trips = min(in_time, fleet.trips_left / fleet.working)
    most_kwh = policy.charge_to * truck.full_kwh
    return float(min(trips * fleet.trip_kwh * policy.charge_margin, most_kwh))
