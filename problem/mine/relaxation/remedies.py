"""The smallest changes to its limits that make the relaxation feasible."""

from bisect import bisect_left
from collections.abc import Collection
from functools import partial
from itertools import groupby
from math import ceil, floor, inf

from problem.mine.payloads import round_down, round_up
from problem.mine.relaxation.amendments import Change, amended, built_in_limits, lifted, owner_of
from problem.mine.relaxation.conflicts import fewest
from problem.mine.relaxation.limits import (
    DEMANDS,
    GRADE_SIDES,
    Allowance,
    Rule,
    deviation,
    grade_tonnes,
    tonnes,
)
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import best_flows, is_possible, least_ratio
from problem.mine.relaxation.solver import Expression, SolverResult, total
from problem.mine.rules import hours
from problem.mine.scenario import Scenario

GRADES = ("grade_tolerance", *GRADE_SIDES)
# The order in which changes are offered.
ORDER = (
    *("count", "downtime", "end_kwh", *GRADES, "max_active_faces", "max_t", "hourly_max_t"),
    *("bays", "piles", "grid_kw", "trucks", "shovels", "max_loads", "ore_t", "waste_t"),
    *("minutes", *DEMANDS),
)
NOISE = 1e-5
TIE_BREAK = 1e-3  # keeps an excess at 0 where it would be free
SLIGHT = 0.01  # of a set of changes: not worth changing one more limit for

Sizes = dict[Rule, Expression]  # of the change to each limit that may move


def remedies(scenario: Scenario, conflict: list[Rule]) -> list[list[Change]]:
    """Sets of changes, each of which would do: first those that cut no tonnes."""
    model = Relaxation(scenario)
    suspects = [limit for limit in conflict if limit.key not in DEMANDS]
    found = _that_do(scenario, _single_changes(model, suspects))
    found = found or _that_do(scenario, [_joint_changes(scenario)])
    found += _that_do(scenario, [_least_cut(model, conflict, _supply(model))])
    if found:
        return found
    cuts = _least_cut(Relaxation(lifted(scenario, built_in_limits(scenario))), conflict, [])
    others = _joint_changes(amended(scenario, cuts))
    return _that_do(scenario, [others + cuts]) if others else []


def least_shortfalls_t(model: Relaxation) -> dict[str, float]:
    """By dump, in the fractional flows that come nearest to every `min_t`."""
    demands = [limit for limit in model.allowances if limit.key == "min_t"]
    cuts = {limit.owner: _cut_t(model, limit) for limit in demands}
    model.enforce(model.allowances.keys() - demands)
    best = model.program.minimise(total(cuts.values()))
    if best.solution is None:
        return {}
    return {dump: t for dump, cut in cuts.items() if (t := best.value(cut)) >= 1}


def _that_do(scenario: Scenario, options: list[list[Change]]) -> list[list[Change]]:
    """More piles are tried out, as the model only estimates what the grid lets them draw."""

    def does(changes: list[Change]) -> bool:
        is_sure = all(change.limit.key != "piles" for change in changes)
        return is_sure or is_possible(Relaxation(amended(scenario, changes)))

    return [changes for changes in options if changes and does(changes)]


def _supply(model: Relaxation) -> list[Rule]:
    return [limit for limit in model.allowances if limit.key not in DEMANDS]


def _single_changes(model: Relaxation, suspects: list[Rule]) -> list[list[Change]]:
    """The smallest change that would do alone, for each key and for each type of truck."""
    least = {limit: _least_excess(model, limit) for limit in suspects if limit in model.allowances}
    for limit in built_in_limits(model.scenario).keys() & suspects:
        least[limit] = 0 if is_possible(Relaxation(lifted(model.scenario, [limit]))) else inf
    curing = sorted(
        (limit for limit in suspects if least.get(limit, inf) < inf),
        key=lambda limit: (_rank(limit), least[limit]),
    )
    return [
        _change_alone(model, limit)
        for key, limits in groupby(curing, key=lambda limit: limit.key)
        for limit in list(limits)[: None if key == "count" else 1]
    ]


def _joint_changes(scenario: Scenario) -> list[Change]:
    """With the least sum of their relative sizes. A built-in limit moves only if it has to."""

    def suffices(limits: list[Rule]) -> bool:
        model = Relaxation(lifted(scenario, limits))
        model.enforce(model.allowances.keys() - _supply(model))
        return is_possible(model)

    if not suffices(built_in := list(built_in_limits(scenario))):
        return []
    needed = fewest(suffices, built_in)
    model = Relaxation(lifted(scenario, needed))
    allowances = {limit: model.allowances[limit] for limit in _supply(model)}
    percent = {limit: 100 / max(own.amount, 1) * own.excess for limit, own in allowances.items()}
    changes = _changes(model, _least_sum(model, percent, list(model.allowances)))
    for at, limit in enumerate(needed, start=1):
        changes.append(_eased(lifted(amended(scenario, changes), needed[at:]), limit))
    return sorted(changes, key=lambda change: _rank(change.limit))


def _least_cut(model: Relaxation, conflict: list[Rule], supply: list[Rule]) -> list[Change]:
    """The fewest tonnes to do without, within those limits: at one dump, if about as few."""
    cuts = {limit: _cut_t(model, limit) for limit in model.allowances if limit.key in DEMANDS}
    held = [*supply, *cuts]
    best = _least_sum(model, cuts, held)
    if best.solution is not None and len(_changes(model, best, held)) > 1:
        most_t = (1 + SLIGHT) * best.value(total(cuts.values()))
        for limit in (limit for limit in conflict if limit in cuts):
            model.enforce(set(held) - {limit})
            if model.program.minimise(cuts[limit]).bound <= most_t:
                alone = _solve(model, cuts[limit])
                if alone.solution is not None and alone.value(cuts[limit]) <= most_t:
                    return _changes(model, alone, held)
    return _changes(model, best, held)


def _cut_t(model: Relaxation, limit: Rule) -> Expression:
    """Counted from the scenario's own figure, which the allowance has rounded up to whole loads."""
    amount, excess, _ = model.allowances[limit]
    if limit.key == "hourly_min_t":
        return Expression(hours(model.scenario)[0] * excess)
    rounding_t = amount - owner_of(model.scenario, limit).min_t
    return model.program.largest([excess - rounding_t, TIE_BREAK * excess])


def _least_sum(model: Relaxation, sizes: Sizes, held: list[Rule]) -> SolverResult:
    """Slight changes are mostly left by a search that stopped early, so it tries without them."""
    model.enforce(set(held) - sizes.keys())
    objective = total(sizes.values())
    best = _solve(model, objective)
    if best.solution is None:
        return best
    slight = SLIGHT * best.value(objective)
    model.enforce(set(held) - {limit for limit in sizes if best.value(sizes[limit]) > slight})
    if any(NOISE < best.value(size) <= slight for size in sizes.values()):
        fewer = _solve(model, objective)
        if fewer.solution is not None and fewer.value(objective) <= best.value(objective) + slight:
            return fewer
    return best


def _eased(scenario: Scenario, limit: Rule) -> Change:
    """The least change to a built-in limit, given that doing away with it would do."""
    values = built_in_limits(scenario)[limit]

    def does(value: float) -> bool:
        return is_possible(Relaxation(amended(scenario, [Change(limit, value)])))

    return Change(limit, values[bisect_left(values, True, hi=len(values) - 1, key=does)])


def _rank(limit: Rule) -> int:
    return ORDER.index(limit.key)


def _least_excess(model: Relaxation, limit: Rule) -> float:
    """Lifts that limit alone. Infinite if not even fractional flows fit then."""
    model.enforce(model.allowances.keys() - {limit})
    return model.program.minimise(Expression(model.allowances[limit].excess)).bound


def _change_alone(model: Relaxation, limit: Rule) -> list[Change]:
    if limit not in model.allowances:
        return [_eased(model.scenario, limit)]
    model.enforce(model.allowances.keys() - {limit})
    if limit.key not in GRADES:
        return _changes(model, _solve(model, Expression(model.allowances[limit].excess)))
    ways = _past_grade(model, limit)
    trips, past = model.trips_to[limit.owner], model.program.largest(ways.values())
    result = least_ratio(partial(_solve, model), past, tonnes(trips))
    side = next((side for side in ways if model.program.minimise(ways[side]).bound > NOISE), 0)
    return [change._replace(side=side) for change in _changes(model, result)]


def _past_grade(model: Relaxation, limit: Rule) -> dict[int, Expression]:
    """The sum of tonnes x how far the grade is past the limit, on each side that it guards."""
    trips, amount = model.trips_to[limit.owner], model.allowances[limit].amount
    if side := GRADE_SIDES.get(limit.key):
        return {side: side * grade_tonnes(trips, limit.element, less=amount)}
    off = deviation(trips, limit.element)
    return {side: side * off - amount * tonnes(trips) for side in (1, -1)}


def _solve(model: Relaxation, objective: Expression) -> SolverResult:
    """The best flows found, with no limit overstepped by more than they need."""
    best = best_flows(model, objective)
    if best.solution is None:
        return best
    with model.program.confined({count: (best.value(count),) * 2 for count in model.counts}):
        return model.program.minimise(objective)


def _changes(
    model: Relaxation, result: SolverResult, limits: Collection[Rule] | None = None
) -> list[Change]:
    """The limits that those flows overstep, each moved just far enough."""
    if result.solution is None:
        return []
    changes = []
    for limit in model.allowances if limits is None else limits:
        if limit.key in GRADES:
            past = max(map(result.value, _past_grade(model, limit).values()))
            over = past / max(result.value(tonnes(model.trips_to[limit.owner])), 1)
        else:
            over = result.value(model.allowances[limit].excess)
        if over > NOISE:
            changes.append(Change(limit, _moved(limit, model.allowances[limit], over)))
    return sorted(changes, key=lambda change: _rank(change.limit))


def _moved(limit: Rule, allowance: Allowance, over: float) -> float:
    """Rounded outwards, and a tonnage to whole loads, as a large mine's trips are fractional."""
    steps = 1000 if limit.key in GRADES or limit.key.endswith("_t") else 1
    if limit.key in (*DEMANDS, "grade_min"):
        most = round_down(max(allowance.amount - over, 0) + NOISE, allowance.payloads)
        return floor(most * steps + NOISE) / steps
    needed = round_up(allowance.amount + over - NOISE, allowance.payloads)
    return ceil(needed * steps - NOISE) / steps
