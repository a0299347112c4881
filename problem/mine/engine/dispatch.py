"""Where an empty truck goes next, and whether it is still needed."""

from math import inf

from problem.arrays import Floats
from problem.compiled import compiled
from problem.mine.engine.forecast import clash_at_bay, expect, expected_wait
from problem.mine.engine.genome import PHASES
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import NONE, Row, signed
from problem.mine.engine.state import State

_LAST_RESORT_MIN = 1e7
_CLOSING_SHARE = 0.1  # of the shift; keeps the weight on pace finite as time runs out
_STAFFING_MIN = 5.0  # for each truck that a dump lacks at the start


@compiled
def best_quota(
    mine: Mine, state: State, truck: Row, battery: float, policy: Row, bias_min: Floats
) -> tuple[int, float]:
    """The quota with the lowest score that the truck can serve, and the minutes that it wastes.

    A trip must end within the shift and leave the truck able to reach a charger. Its score adds up
    needless driving, queueing and clashes at the bay, less how far the quota lags and how hard its
    loader is pressed.
    """
    fleet, now = state.fleets[truck.kind], truck.clock
    elapsed = min(now / mine.shift_min, 1.0)
    die = policy.dice[min(int(elapsed * PHASES), PHASES - 1)]
    pace_weight = policy.pace_weight / (1 + _CLOSING_SHARE - elapsed)
    stop_min = mine.kinds[truck.kind].maintenance_min if maintenance_is_due(state, truck) else 0.0
    approaches = state.approaches[truck.origin]
    returns_left = state.returns_left[truck.kind, truck.origin]
    is_starting = truck.origin == len(mine.dumps)
    best, best_score, best_waste = NONE, inf, 0.0
    for row in range(fleet.first_quota, fleet.end_quota):
        quota, approach = state.quotas[row], approaches[row]
        excess = approach.excess_min + policy.stray_min * (returns_left[quota.face] <= 0)
        if is_starting:
            excess = excess * policy.start_focus - _STAFFING_MIN * state.staffing[quota.dump]
        spare_min = max(state.backlogs[quota.loader].spare_until - now, 0.0)
        pull = policy.pull_min * (quota.load_min / (quota.load_min + spare_min))
        score = excess + bias_min[quota.loader] + pace_weight * quota.due - pull
        if score >= best_score or quota.left == 0 or battery < approach.least_kwh:
            continue  # the terms below, which take longer to work out, only add

        arrival = now + approach.minutes + stop_min
        wait = expected_wait(mine, state, quota, arrival)
        score += policy.wait_weight * wait + policy.chance_min * _chance(die, row, quota.left)
        score += policy.clash_weight * clash_at_bay(state, quota, arrival + wait)
        score += _LAST_RESORT_MIN * (battery < approach.safe_kwh)
        if score < best_score and arrival + wait + quota.loaded_min <= mine.shift_min:
            best, best_score, best_waste = signed(row), score, approach.excess_min + wait
    return best, best_waste


@compiled
def _chance(die: int, quota: int, trip: int) -> float:
    """A number from 0 to 1 that looks random, but depends on nothing else."""
    mixed = (die * 7919 + signed(quota) * 104729 + trip * 1299709) % 2**31
    return (mixed * mixed >> 13) % 1024 / 1024


@compiled
def is_surplus(mine: Mine, fleet: Row, now: float, policy: Row) -> bool:
    """Whether the rest of its fleet has the time to finish the work without one truck."""
    time_left = (fleet.working - 1) * (mine.shift_min - now - fleet.trip_min / 2)
    return bool(fleet.trips_left * fleet.trip_min <= policy.retire_load * time_left)


@compiled
def maintenance_is_due(state: State, truck: Row) -> bool:
    fleet = state.fleets[truck.kind]
    return bool(truck.maintenance_due * fleet.trips <= fleet.trips - fleet.trips_left)


@compiled
def claim(mine: Mine, state: State, truck: Row, arrival: float) -> None:
    """Takes a trip off the truck's quota."""
    quota = state.quotas[truck.quota]
    quota.left -= 1
    quota.due += quota.step
    state.fleets[truck.kind].trips_left -= 1
    state.returns_left[truck.kind, truck.origin, quota.face] -= 1
    expect(mine, state, quota, arrival)


@compiled
def give_back(state: State, truck: Row) -> None:
    """Returns a trip that queues have pushed past the end of the shift."""
    state.quotas[truck.quota].left += 1
    state.fleets[truck.kind].trips_left += 1
