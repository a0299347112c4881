"""Says, in a planner's terms, why a mine has no plan and what would give it one."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from math import ceil

from problem.mine.relaxation.limits import Rule, payloads
from problem.mine.relaxation.network import possible_lanes
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.remedies import Change, remedies
from problem.mine.relaxation.search import is_infeasible, levels
from problem.mine.relaxation.solver import Variable, total
from problem.mine.scenario import Charger, Dump, Face, Scenario
from problem.mine.shovels import shovel_groups

MOST_NAMES = 8
WEEK_MIN = 7 * 24 * 60
MOST_CONFLICTS = 3


def why_infeasible(scenario: Scenario) -> list[str]:
    """Sentences: the limits that conflict, then the changes that would do.

    Empty unless the relaxation is proved infeasible.
    """
    model = Relaxation(scenario)
    conflicts = find_conflicts(model)
    reasons = [_describe_conflict(model, conflict) for conflict in conflicts]
    if not any(conflicts):
        return reasons
    for changes in remedies(model, conflicts[0]):
        opening = "One change would do" if len(changes) == 1 else "These changes would do together"
        if len(reasons) > len(conflicts):
            opening = "Or" if len(changes) == 1 else "Or together"
        described = "; ".join(_describe_change(scenario, change) for change in changes)
        reasons.append(f"{opening}: {described}.")
    return reasons


def _describe_conflict(model: Relaxation, conflict: list[Rule]) -> str:
    scenario = model.scenario
    if not conflict:
        return _obstacle(scenario, scenario.dumps) or "No load can be delivered."
    owners = defaultdict(list)
    for limit in conflict:
        owners[limit.key, limit.element].append(limit.owner)
    if ("min_t", "") not in owners:
        limits = [_name_limits(*key, names) for key, names in owners.items()]
        return f"Not one load fits within {_listed(limits)}."

    dumps = [dump for dump in scenario.dumps if dump.name in owners["min_t", ""]]
    demand = _name_limits("min_t", "", owners.pop(("min_t", "")))
    if not owners:
        unreachable = _obstacle(scenario, dumps) if len(dumps) == 1 else None
        return unreachable or f"No number of trucks can deliver {demand}."
    limits = [_name_limits(*key, names) for key, names in owners.items()]
    sentence = f"No plan meets {demand} within {_listed(limits)}"
    if list(owners) == [("max_t", "")] and dumps[0].min_t <= dumps[0].max_t:
        loads = _listed([_figure(load) for load in sorted(payloads(model.trips_to[dumps[0].name]))])
        return f"{sentence}, with whole loads of {loads} t."
    return f"{sentence}."


def _name_limits(key: str, element: str, owners: list[str]) -> str:
    match key:
        case "max_active_faces":
            return key
        case "count":
            return f"the time and charge of the {_listed(owners)} trucks"
        case "shovels":
            return f"the loading time of {_listed(owners)}"
        case "bays" | "piles":
            return f"the time of the {key} at {_listed(owners)}"
        case "grade_tolerance":
            return f"the {element} grade_tolerance of {_listed(owners)}"
        case _:
            return f"the {key} of {_listed(owners)}"


def _describe_change(scenario: Scenario, change: Change) -> str:
    (key, owner, _), value = change.limit, _figure(change.value)
    if key == "grade_tolerance":
        return _describe_blend(scenario, change)
    if key == "max_active_faces":
        return f"{value} faces must work, and max_active_faces is {scenario.max_active_faces}"
    if key == "shovels":
        group = shovel_groups(scenario)[owner]
        return f"{group[0].face} needs {value} shovels like {owner}, and has {len(group)}"
    if key == "count":
        count = next(truck.count for truck in scenario.trucks if truck.name == owner)
        trucks = "truck" if change.value == 1 else "trucks"
        return f"the shift needs {value} {trucks} of {owner}, and its count is {count}"
    places: list[Face | Dump | Charger] = [*scenario.faces, *scenario.dumps, *scenario.chargers]
    now = _figure(next(getattr(place, key) for place in places if place.name == owner))
    match key:
        case "min_t":
            return f"lower the min_t of {owner} from {now} to {value}"
        case "max_t":
            return f"{owner} must take {value} t, and its max_t is {now}"
        case "bays" | "piles":
            return f"{owner} needs {value} {key}, and has {now}"
        case "max_loads":
            return f"{owner} must give {value} loads, and its max_loads is {now}"
        case _:
            return f"{owner} must give {value} t, and its {key} is {now}"


def _describe_blend(scenario: Scenario, change: Change) -> str:
    _, owner, element = change.limit
    dump = next(dump for dump in scenario.dumps if dump.name == owner)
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


def find_conflicts(model: Relaxation) -> list[list[Rule]]:
    """Small sets of limits that cannot be met together, with none in common and none to spare.

    An empty one means that no load fits.
    """
    conflicts: list[list[Rule]] = []
    held = list(model.allowances)
    while len(conflicts) < MOST_CONFLICTS:
        model.enforce(held)
        whole = next((whole for whole in levels(model) if is_infeasible(model, whole)), None)
        if whole is None:
            break
        conflict = _needed(model, whole, [], held)
        if not conflict:
            return [[]]
        conflicts.append(conflict)
        held = [limit for limit in held if limit not in conflict]
    return conflicts


def _needed(
    model: Relaxation, whole: list[Variable], given: list[Rule], suspects: list[Rule]
) -> list[Rule]:
    """Which suspects it takes to conflict with the given limits, by halving (QuickXplain)."""
    model.enforce(set(given))
    if is_infeasible(model, whole):
        return []
    if len(suspects) <= 1:
        return suspects
    front, back = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
    from_back = _needed(model, whole, given + front, back)
    return _needed(model, whole, given + from_back, front) + from_back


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
        return not any(is_infeasible(model, whole) for whole in levels(model))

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
