"""Says, in a planner's terms, why a mine has no plan and what would give it one."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from math import ceil, floor, inf

from problem.mine.legs import usable_kwh
from problem.mine.relaxation.amendments import (
    Change,
    built_in_limits,
    downtime_by_truck,
    lifted,
    owner_of,
)
from problem.mine.relaxation.conflicts import find_conflicts
from problem.mine.relaxation.hours import unloads_by_hour
from problem.mine.relaxation.limits import DEMANDS, Rule, payloads
from problem.mine.relaxation.network import first_unloaded_min, possible_lanes
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.remedies import least_shortfalls_t, remedies
from problem.mine.relaxation.search import is_possible
from problem.mine.relaxation.solver import TooLargeError, on_failure, total
from problem.mine.relaxation.tonnage import shortfalls_t
from problem.mine.rules import HOUR_MIN
from problem.mine.scenario import Dump, Scenario
from problem.mine.shovels import shovel_groups

MOST_VARIABLES_EXPLAINED = 3000  # since that takes a hundred searches or more
MOST_NAMES = 8
WEEK_MIN = 7 * 24 * 60
_UNEXPLAINED = "No flows of trucks keep all of the mine's limits."


def why_infeasible(scenario: Scenario) -> list[str]:
    """Sentences: the limits that conflict, then the changes that would do.

    Empty unless the relaxation is proved infeasible.
    """
    with on_failure("It was not settled whether the mine has a plan"):
        try:
            model = Relaxation(scenario)
        except TooLargeError:
            return _describe_shortfalls(shortfalls_t(scenario))
        if is_possible(model):
            return []
        with on_failure("The limits that conflict were not found"):
            if model.program.size > MOST_VARIABLES_EXPLAINED:
                return _describe_shortfalls(least_shortfalls_t(model)) or [_UNEXPLAINED]
            return _explanation(scenario)
        return [_UNEXPLAINED]
    return []


def _describe_shortfalls(short_t: dict[str, float]) -> list[str]:
    if not short_t:
        return []
    missing = f"{floor(round(sum(short_t.values()), 3)):,} t"
    return [
        f"At least {missing} of what the dumps ask for cannot be delivered. "
        f"The flows that come nearest fall short at {_listed(list(short_t))}.",
        "The mine is too large for the limits that conflict to be singled out.",
    ]


def _explanation(scenario: Scenario) -> list[str]:
    conflicts = find_conflicts(scenario)
    reasons = [_describe_conflict(scenario, conflict) for conflict in conflicts]
    if not any(conflicts):
        return reasons
    for changes in remedies(scenario, conflicts[0]):
        opening = "One change would do" if len(changes) == 1 else "These changes would do together"
        if len(reasons) > len(conflicts):
            opening = "Or" if len(changes) == 1 else "Or together"
        described = "; ".join(_describe_change(scenario, change) for change in changes)
        reasons.append(f"{opening}: {described}.")
    return reasons


def _describe_conflict(scenario: Scenario, conflict: list[Rule]) -> str:
    demands = [limit for limit in conflict if limit.key in DEMANDS]
    others = [limit for limit in conflict if limit.key not in DEMANDS]
    if not others:
        return _describe_out_of_reach(lifted(scenario, built_in_limits(scenario)), demands)
    if not demands:
        return f"Not one load fits within {_named(scenario, others)}."
    sentence = f"No plan meets {_named(scenario, demands)} within {_named(scenario, others)}"
    least, most = demands[0], others[0]
    if len(conflict) == 2 and most.key == least.key.replace("min_t", "max_t"):
        dump = owner_of(scenario, least)
        if getattr(dump, least.key) <= getattr(dump, most.key):
            loads = sorted(payloads(Relaxation(scenario).trips_to[dump.name]))
            return f"{sentence}, with whole loads of {_listed([*map(_figure, loads)])} t."
    return f"{sentence}."


def _describe_out_of_reach(scenario: Scenario, demands: list[Rule]) -> str:
    if not demands:
        return _obstacle(scenario, scenario.dumps) or "No load can be delivered."
    if len(demands) == 1:
        dump = owner_of(scenario, demands[0])
        is_hourly = demands[0].key == "hourly_min_t"
        if reason := _obstacle(scenario, [dump]) or (is_hourly and _unfed_hour(scenario, dump)):
            return reason
    return f"No number of trucks can deliver {_named(scenario, demands)}."


def _named(scenario: Scenario, limits: list[Rule]) -> str:
    owners = defaultdict(list)
    for limit in limits:
        owners[_wording(scenario, limit)].append(limit.owner)
    return _listed([f"{start}{_listed(names)}{end}" for (start, end), names in owners.items()])


def _wording(scenario: Scenario, limit: Rule) -> tuple[str, str]:
    """What comes before and after the names of all who have such a limit."""
    key, _, element = limit
    match key:
        case "max_active_faces" | "grid_kw":
            return key, ""
        case "count":
            has_battery = usable_kwh(owner_of(scenario, limit)) < inf
            return f"the time {'and charge ' * has_battery}of the ", " trucks"
        case "shovels":
            return "the loading time of ", ""
        case "bays" | "piles":
            return f"the time of the {_slots(scenario, limit)} at ", ""
        case "minutes":
            return "the breaks for ", ""
        case "trucks":
            return f"the rule that keeps {element} trucks from ", ""
        case _:
            return f"the {element} {key} of " if element else f"the {key} of ", ""


def _slots(scenario: Scenario, limit: Rule) -> str:
    is_swap = limit.key == "piles" and owner_of(scenario, limit).swap_min
    return "swap lanes" if is_swap else limit.key


def _describe_change(scenario: Scenario, change: Change) -> str:
    (key, owner, element), value = change.limit, _figure(change.value)
    match key:
        case "max_active_faces":
            return f"{value} faces must work, and max_active_faces is {scenario.max_active_faces}"
        case "grid_kw":
            needed = f"{value} kW" if change.value < inf else "more"
            return f"the piles need {needed}, and grid_kw is {_figure(scenario.grid_kw)}"
        case "shovels":
            group = shovel_groups(scenario)[owner]
            return f"{group[0].face} needs {value} shovels like {owner}, and has {len(group)}"
        case "trucks":
            return f"let {owner} load {element} too"
        case "downtime":
            until = _figure(max(end for _, end in downtime_by_truck(scenario)[owner]))
            back = f"have truck {owner} back by minute {value}, not {until}"
            return back if change.value else f"do without the downtime of truck {owner}"
        case "grade_tolerance":
            return _describe_blend(scenario, change)
        case _:
            return _describe_new_value(scenario, change)


def _describe_new_value(scenario: Scenario, change: Change) -> str:
    (key, owner, element), value = change.limit, _figure(change.value)
    old = getattr(owner_of(scenario, change.limit), key)
    now, plural = _figure(old[element] if element else old), "s" * (change.value != 1)
    match key:
        case "count":
            return f"the shift needs {value} truck{plural} of {owner}, and its count is {now}"
        case "min_t" | "hourly_min_t" | "end_kwh":
            return f"lower the {key} of {owner} from {now} to {value}"
        case "grade_min" | "grade_max":
            verb = "lower" if key == "grade_min" else "raise"
            return f"{verb} the {element} {key} of {owner} from {now} to {value}"
        case "minutes":
            shorter = f"shorten the break {owner} from {now} to {value} min"
            return shorter if change.value else f"do without the break {owner}"
        case "max_t" | "hourly_max_t":
            amount = f"{value} t" if key == "max_t" else f"{value} t in an hour"
            return f"{owner} must take {amount}, and its {key} is {now}"
        case "bays" | "piles":
            return f"{owner} needs {value} {_slots(scenario, change.limit)}, and has {now}"
        case _:
            amount = f"{value} load{plural}" if key == "max_loads" else f"{value} t"
            return f"{owner} must give {amount}, and its {key} is {now}"


def _describe_blend(scenario: Scenario, change: Change) -> str:
    _, owner, element = change.limit
    dump = owner_of(scenario, change.limit)
    needs = (
        f"needs a grade_tolerance of {_figure(change.value)} for {element}, "
        f"and has {_figure(dump.grade_tolerance[element])}"
    )
    if not change.side:
        return f"{owner} {needs}"
    nearest = _figure(dump.grade_target[element] + change.side * change.value)
    direction = "below" if change.side > 0 else "above"
    return f"{owner}'s blend cannot get {direction} {nearest}% {element}, so it {needs}"


def _listed(names: Sequence[str]) -> str:
    if len(names) > MOST_NAMES:
        names = [*names[: MOST_NAMES - 2], f"{len(names) - MOST_NAMES + 2} others"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _figure(value: float) -> str:
    return f"{value:,.3f}".rstrip("0").rstrip(".")


def _unfed_hour(scenario: Scenario, dump: Dump) -> str | None:
    first_min = first_unloaded_min(dump.name, Relaxation(scenario).networks)
    unloads = unloads_by_hour(scenario, dump, first_min)
    if all(unloads):
        return None
    start_min = HOUR_MIN * unloads.index(0)
    is_early = first_min > start_min + HOUR_MIN
    cause = f"the first takes {_figure(first_min)} min" if is_early else "it is down"
    return (
        f"{dump.name} has an hourly_min_t, but can get no load from minute {start_min} to "
        f"{start_min + HOUR_MIN}: {cause}."
    )


def _obstacle(scenario: Scenario, dumps: Sequence[Dump]) -> str | None:
    """What keeps every load from those dumps, or None if nothing does."""
    names = {dump.name for dump in dumps}
    place = dumps[0].name if len(dumps) == 1 else "any dump"
    faces = {road.face for road in scenario.roads if road.dump in names}
    if not faces:
        return f"No road leads to {place}: add a row to roads."
    if not any(shovel.face in faces for shovel in scenario.shovels):
        return f"No face with a road to {place} has a shovel."
    lanes = (lane for truck in scenario.trucks for lane in possible_lanes(scenario, truck))
    if not any(lane.dump.name in names for lane in lanes):
        keys = " or ".join(sorted({f"{dump.material}_t" for dump in dumps}))
        return f"No face with a shovel and a road to {place} has any {keys} for it."

    def fits(shift_min: float) -> bool:
        model = Relaxation(scenario.model_copy(update={"shift_min": shift_min}))
        model.enforce([])
        delivered = (count for lane, count in model.trips.items() if lane.dump.name in names)
        model.program.require(total(delivered) >= 1)
        return is_possible(model)

    if fits(scenario.shift_min):
        return None
    longer = range(ceil(scenario.shift_min), ceil(scenario.shift_min) + WEEK_MIN)
    if not fits(longer[-1]):
        return (
            f"No truck has the charge to take a load to {place} and keep its reserve_kwh: "
            "it needs a larger battery_kwh or start_kwh."
        )
    needed = longer[bisect_left(longer, True, key=fits)]
    stops = ", given the downtime" if scenario.downtime else ""
    return (
        f"The shift is too short to take a load to {place}{stops}: "
        f"that needs a shift_min of {needed:,}, not {scenario.shift_min:g}."
    )
