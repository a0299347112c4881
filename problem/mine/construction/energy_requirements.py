"""The charge that each quota's trips call for, so that no truck is stranded."""

from math import inf

from problem.compiled import compiled, spliced
from problem.mine.construction.simd import ROUNDING
from problem.mine.construction.simd_tables import one_of
from problem.mine.construction.state import State
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Row

_CUSHION = 0.03  # of a battery, kept in hand where possible, since real drives vary


@spliced
def note_needs(mine: Mine, state: State, truck_type: int) -> None:
    _find_comebacks(mine, state, truck_type)
    fleet, rounding_kwh = state.fleets[truck_type], ROUNDING * mine.truck_types[truck_type].full_kwh
    for row in range(fleet.first_quota, fleet.end_quota):
        quota = state.quotas[row]
        escape_kwh, comeback_kwh = (
            mine.escape_kwh[truck_type, quota.dump],
            state.comeback_kwh[quota.dump],
        )
        comeback_kwh = max(comeback_kwh, escape_kwh) if comeback_kwh < inf else escape_kwh
        comeback_kwh += _CUSHION * mine.truck_types[truck_type].full_kwh
        quota.least_kwh = _kwh_at_face(mine, truck_type, quota, escape_kwh)
        quota.safe_kwh = _kwh_at_face(mine, truck_type, quota, comeback_kwh)
        haul = one_of(state.hauls[truck_type, quota.group], quota.dump)
        haul.least_kwh, haul.safe_kwh = quota.least_kwh - rounding_kwh, quota.safe_kwh
        pickup = one_of(state.pickups[truck_type], quota.group)
        pickup.least_kwh = min(pickup.least_kwh, haul.least_kwh)
        pickup.safe_kwh = min(pickup.safe_kwh, haul.safe_kwh)


@compiled
def _find_comebacks(mine: Mine, state: State, truck_type: int) -> None:
    """From each dump, the least energy that reaches a charger by carrying this fleet's loads."""
    needed = state.comeback_kwh
    for origin in range(len(mine.dumps)):
        dump = mine.dumps[origin]
        has_charger = dump.end_charger > dump.first_charger
        needed[origin] = mine.escape_kwh[truck_type, origin] if has_charger else inf
    for _ in range(len(mine.dumps)):
        _find_loading_needs(mine, state, truck_type)
        improved = False
        for origin in range(len(mine.dumps)):
            if mine.dumps[origin].end_charger > mine.dumps[origin].first_charger:
                continue
            for face in range(len(state.loading_kwh)):
                leg = mine.returns[truck_type, origin, face]
                kwh = max(state.loading_kwh[face] + leg.kwh, 0.0)
                if (
                    kwh < needed[origin]
                    and leg.minutes < inf
                    and kwh <= mine.truck_types[truck_type].full_kwh
                ):
                    needed[origin], improved = kwh, True
        if not improved:
            break


@compiled
def _find_loading_needs(mine: Mine, state: State, truck_type: int) -> None:
    """The same from each face, by the comebacks found so far."""
    needed = state.loading_kwh
    for face in range(len(needed)):
        needed[face] = inf
    for row in range(state.fleets[truck_type].first_quota, state.fleets[truck_type].end_quota):
        quota = state.quotas[row]
        kwh = _kwh_at_face(mine, truck_type, quota, state.comeback_kwh[quota.dump])
        needed[quota.face] = min(needed[quota.face], kwh)


@compiled
def _kwh_at_face(mine: Mine, truck_type: int, quota: Row, left_kwh: float) -> float:
    """The charge to load with, to stay above the reserve (eq. 12) and end with `left_kwh`."""
    at_face = max(left_kwh + quota.haul_kwh, 0.0)
    return (
        float(at_face) if max(left_kwh, at_face) <= mine.truck_types[truck_type].full_kwh else inf
    )
