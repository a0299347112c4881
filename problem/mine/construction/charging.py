"""When a truck charges, where and for how long, and the charge that each trip requires."""

from math import inf

from problem.compiled import compiled, spliced
from problem.mine.construction.simd import ROUNDING, one_of
from problem.mine.construction.state import State
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import ROUNDING_KWH, SHORTEST_CHARGE_MIN, Mine
from problem.mine.records import NONE, Row, signed

_CUSHION = 0.03  # of a battery, kept in hand where possible, since real drives vary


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
    trip.charge_kwh = trip.charge_min * mine.chargers[charger].kwh_per_min
    draw(truck, trip, detour.kwh, detour.kwh, trip.charge_kwh)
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


@spliced
def note_energy_requirements(mine: Mine, state: State, truck_type: int) -> None:
    _find_dump_requirements(mine, state, truck_type)
    fleet, rounding_kwh = state.fleets[truck_type], ROUNDING * mine.truck_types[truck_type].full_kwh
    for row in range(fleet.first_quota, fleet.end_quota):
        quota = state.quotas[row]
        escape_kwh = mine.escape_kwh[truck_type, quota.dump]
        to_charger_kwh = state.to_charger_kwh[quota.dump]
        to_charger_kwh = max(to_charger_kwh, escape_kwh) if to_charger_kwh < inf else escape_kwh
        to_charger_kwh += _CUSHION * mine.truck_types[truck_type].full_kwh
        quota.least_kwh = _kwh_at_face(mine, truck_type, quota, escape_kwh)
        quota.safe_kwh = _kwh_at_face(mine, truck_type, quota, to_charger_kwh)
        haul = one_of(state.hauls[truck_type, quota.group], quota.dump)
        haul.least_kwh, haul.safe_kwh = quota.least_kwh - rounding_kwh, quota.safe_kwh
        pickup = one_of(state.pickups[truck_type], quota.group)
        pickup.least_kwh = min(pickup.least_kwh, haul.least_kwh)
        pickup.safe_kwh = min(pickup.safe_kwh, haul.safe_kwh)


@compiled
def _find_dump_requirements(mine: Mine, state: State, truck_type: int) -> None:
    """From each dump, the least energy that reaches a charger by carrying this fleet's loads."""
    needed, full_kwh = state.to_charger_kwh, mine.truck_types[truck_type].full_kwh
    for origin in range(len(mine.dumps)):
        dump = mine.dumps[origin]
        has_charger = dump.end_charger > dump.first_charger
        needed[origin] = mine.escape_kwh[truck_type, origin] if has_charger else inf
    for _ in range(len(mine.dumps)):
        _find_face_requirements(mine, state, truck_type)
        improved = False
        for origin in range(len(mine.dumps)):
            if mine.dumps[origin].end_charger > mine.dumps[origin].first_charger:
                continue
            for face in range(len(state.loading_kwh)):
                leg = mine.returns[truck_type, origin, face]
                kwh = max(state.loading_kwh[face] + leg.kwh, 0.0)
                if kwh < needed[origin] and leg.minutes < inf and kwh <= full_kwh:
                    needed[origin], improved = kwh, True
        if not improved:
            break


@compiled
def _find_face_requirements(mine: Mine, state: State, truck_type: int) -> None:
    """The same from each face, by what has been found for the dumps so far."""
    needed = state.loading_kwh
    for face in range(len(needed)):
        needed[face] = inf
    for row in range(state.fleets[truck_type].first_quota, state.fleets[truck_type].end_quota):
        quota = state.quotas[row]
        kwh = _kwh_at_face(mine, truck_type, quota, state.to_charger_kwh[quota.dump])
        needed[quota.face] = min(needed[quota.face], kwh)


@compiled
def _kwh_at_face(mine: Mine, truck_type: int, quota: Row, left_kwh: float) -> float:
    """The charge to load with, to stay above the reserve (eq. 12) and end with `left_kwh`."""
    at_face, full_kwh = max(left_kwh + quota.haul_kwh, 0.0), mine.truck_types[truck_type].full_kwh
    return float(at_face) if max(left_kwh, at_face) <= full_kwh else inf
