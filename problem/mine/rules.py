"""What a scenario's keys come to, where that takes more than reading one. Not for the verifier."""

from collections import defaultdict
from math import ceil, floor, inf

from problem.mine.naming import unit_names
from problem.mine.scenario import Charger, Dump, Scenario, Shovel, TruckType

HOUR_MIN = 60


def can_load(shovel: Shovel, truck: TruckType) -> bool:
    return not shovel.trucks or truck.name in shovel.trucks


def grade_limits(dump: Dump) -> dict[str, tuple[float, float]]:
    """The least and most of each element that has a limit, whichever keys set them."""
    limits = {}
    for element in dump.grade_tolerance | dump.grade_min | dump.grade_max:
        target, off = dump.grade_target.get(element, 0), dump.grade_tolerance.get(element, inf)
        least, most = dump.grade_min.get(element, -inf), dump.grade_max.get(element, inf)
        limits[element] = max(least, target - off), min(most, target + off)
    return limits


def hours(scenario: Scenario) -> tuple[int, int]:
    """How many the shift has: whole ones, and with any part at its end."""
    return floor(scenario.shift_min / HOUR_MIN), ceil(scenario.shift_min / HOUR_MIN)


def grid_draw_kw(charger: Charger) -> float:
    """That of one pile. A swap station is outside the grid limit."""
    return charger.power_kw or 0.0


def fixed_minutes(charger: Charger) -> float:
    """What a stop there takes however little it adds: connecting, or the whole of a swap."""
    return charger.swap_min or charger.connect_min


def usable_chargers(scenario: Scenario) -> list[Charger]:
    return [own for own in scenario.chargers if grid_draw_kw(own) <= scenario.grid_kw]


def truck_downtime(scenario: Scenario) -> list[list[list[tuple[float, float]]]]:
    """By type and truck, the starts and ends of its own downtime, in order."""
    stations = scenario.faces, scenario.shovels, scenario.dumps, scenario.chargers
    taken, stops = {own.name for table in stations for own in table}, defaultdict(list)
    for stop in scenario.downtime:
        if stop.where not in taken:
            stops[stop.where].append((stop.start_min, stop.end_min))
    names = unit_names([vars(truck) for truck in scenario.trucks])
    return [[sorted(stops[name]) for name in own] for own in names]


def is_hourly(dump: Dump) -> bool:
    return bool(dump.hourly_min_t or dump.hourly_max_t < inf or dump.hourly_blend)


def has_final_charges(scenario: Scenario) -> bool:
    return any(own.count and (own.end_kwh or 0) > own.reserve_kwh for own in scenario.trucks)


def has_timed_rules(scenario: Scenario) -> bool:
    """Whether it has any rule that dispatch knows nothing of, and a timetable must apply."""
    return (
        bool(scenario.tariffs or scenario.breaks or scenario.grid_kw < inf)
        or has_final_charges(scenario)
        or any(charger.connect_min or charger.swap_min for charger in scenario.chargers)
        or any(map(is_hourly, scenario.dumps))
        or any(map(any, truck_downtime(scenario)))
    )
