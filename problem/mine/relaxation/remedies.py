"""The smallest changes to its limits that make the relaxation feasible."""

from functools import partial
from itertools import groupby
from math import ceil, floor, inf
from typing import NamedTuple

from problem.mine.payloads import round_down, round_up
from problem.mine.relaxation.limits import Allowance, Rule, deviation, tonnes
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import best_flows, least_ratio
from problem.mine.relaxation.solver import Expression, SolverResult, total

# In the order in which changes are offered, each with the decimals that it is given to.
DECIMALS = {
    "count": 0,
    "grade_tolerance": 3,
    "max_active_faces": 0,
    "max_t": 3,
    "bays": 0,
    "piles": 0,
    "shovels": 0,
    "max_loads": 0,
    "ore_t": 3,
    "waste_t": 3,
    "min_t": 3,
}
NOISE = 1e-5


class Change(NamedTuple):
    limit: Rule
    value: float  # for "shovels", how many the group needs in all
    # For a blend: 1 if it cannot get down to its target, -1 if not up to it, else 0.
    side: int = 0


def remedies(model: Relaxation, conflict: list[Rule]) -> list[list[Change]]:
    """Sets of changes, each of which would do: first those that keep every min_t."""
    demand = [limit for limit in model.allowances if limit.key == "min_t"]
    supply = [limit for limit in model.allowances if limit.key != "min_t"]
    found = []
    for movable in (supply, demand):
        suspects = [limit for limit in conflict if limit in movable]
        found += _single_changes(model, suspects) or [_joint_changes(model, movable)]
    if not any(found):
        found = [_joint_changes(model, supply + demand)]
    return [changes for changes in found if changes]


def _single_changes(model: Relaxation, suspects: list[Rule]) -> list[list[Change]]:
    """The smallest change that would do alone, for each key and for each type of truck."""
    least = {limit: _least_excess(model, limit) for limit in suspects}
    curing = sorted(
        (limit for limit in suspects if least[limit] < inf),
        key=lambda limit: (_rank(limit), least[limit]),
    )
    return [
        changes
        for key, limits in groupby(curing, key=lambda limit: limit.key)
        for limit in list(limits)[: None if key == "count" else 1]
        if (changes := _change_alone(model, limit))
    ]


def _joint_changes(model: Relaxation, movable: list[Rule]) -> list[Change]:
    """Changes that would do together, with the least sum of their relative sizes."""
    model.enforce(model.allowances.keys() - movable)
    allowances = (model.allowances[limit] for limit in movable)
    percent = total(100 / max(amount, 1) * excess for amount, excess, _ in allowances)
    return _changes(model, _solve(model, percent))


def _rank(limit: Rule) -> int:
    return list(DECIMALS).index(limit.key)


def _least_excess(model: Relaxation, limit: Rule) -> float:
    """Lifts that limit alone. Infinite if not even fractional flows fit then."""
    model.enforce(model.allowances.keys() - {limit})
    return model.program.minimise(Expression(model.allowances[limit].excess)).bound


def _change_alone(model: Relaxation, limit: Rule) -> list[Change]:
    model.enforce(model.allowances.keys() - {limit})
    if limit.key != "grade_tolerance":
        result = _solve(model, Expression(model.allowances[limit].excess))
        return _changes(model, result)
    trips = model.trips_to[limit.owner]
    off = deviation(trips, limit.element)
    result = least_ratio(partial(_solve, model), model.program.largest([off, -off]), tonnes(trips))
    side = next((side for side in (1, -1) if model.program.minimise(side * off).bound > NOISE), 0)
    return [change._replace(side=side) for change in _changes(model, result)]


def _solve(model: Relaxation, objective: Expression) -> SolverResult:
    """The best flows found, with no limit overstepped by more than they need."""
    best = best_flows(model, objective)
    if best.solution is None:
        return best
    with model.program.confined({count: (best.value(count),) * 2 for count in model.counts}):
        return model.program.minimise(objective)


def _changes(model: Relaxation, result: SolverResult) -> list[Change]:
    """The limits that those flows overstep, each moved just far enough."""
    if result.solution is None:
        return []
    changes = []
    for limit, allowance in model.allowances.items():
        if limit.key == "grade_tolerance":
            trips = model.trips_to[limit.owner]
            off = abs(result.value(deviation(trips, limit.element)))
            over = off / max(result.value(tonnes(trips)), NOISE) - allowance.amount
        else:
            over = result.value(allowance.excess)
        if over > NOISE:
            changes.append(Change(limit, _moved(limit, allowance, over)))
    return sorted(changes, key=lambda change: _rank(change.limit))


def _moved(limit: Rule, allowance: Allowance, over: float) -> float:
    """Rounded outwards, and a tonnage to whole loads, as a large mine's trips are fractional."""
    steps: int = 10 ** DECIMALS[limit.key]
    if limit.key == "min_t":
        most_t = round_down(max(allowance.amount - over, 0) + NOISE, allowance.payloads)
        return floor(most_t * steps + NOISE) / steps
    needed = round_up(allowance.amount + over - NOISE, allowance.payloads)
    return ceil(needed * steps - NOISE) / steps
