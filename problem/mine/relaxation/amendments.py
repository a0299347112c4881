"""A mine with some of its limits changed."""

from collections.abc import Iterable, Sequence
from math import ceil, floor, inf
from typing import Any, NamedTuple

from problem.mine.legs import ending_kwh
from problem.mine.naming import unit_names
from problem.mine.relaxation.limits import Rule
from problem.mine.rules import can_load, grid_draw_kw, truck_downtime
from problem.mine.scenario import Record, Scenario
from problem.mine.shovels import shovel_groups

_TABLES = {
    "trucks": ("count", "end_kwh"),
    "faces": ("ore_t", "waste_t", "max_loads"),
    "chargers": ("piles",),
    "breaks": ("minutes",),
    "shovels": ("trucks",),
}
_WHOLE = ("count", "max_loads", "piles", "bays", "max_active_faces")


class Change(NamedTuple):
    limit: Rule
    value: float  # for "shovels", how many the group needs; for "downtime", when it has to be over
    # For a blend: 1 if it cannot get down to its target, -1 if not up to it, else 0.
    side: int = 0


def built_in_limits(scenario: Scenario) -> dict[Rule, Sequence[float]]:
    """Those that shape the relaxation, so that it has to be built again to change one.

    Each comes with ever easier values, of which the last does away with it.
    """
    easier: dict[Rule, Sequence[float]] = {}
    for truck in scenario.trucks:
        if ending_kwh(truck):
            most, least = ceil(truck.end_kwh or 0) - 1, floor(truck.reserve_kwh)
            easier[Rule("end_kwh", truck.name)] = range(most, least - 1, -1)
        for shovel in scenario.shovels:
            if not can_load(shovel, truck):
                easier[Rule("trucks", shovel.name, truck.name)] = [0]
    if scenario.grid_kw < inf:
        installed_kw = sum(own.piles * grid_draw_kw(own) for own in scenario.chargers)
        easier[Rule("grid_kw")] = [*_ever_more_kw(scenario.grid_kw, installed_kw), inf]
    for rest in scenario.breaks:
        easier[Rule("minutes", rest.name)] = range(ceil(rest.minutes) - 1, -1, -1)
    for name, stops in downtime_by_truck(scenario).items():
        last_min = min(max(end for _, end in stops), scenario.shift_min)
        easier[Rule("downtime", name)] = [*range(ceil(last_min) - 1, floor(stops[0][0]), -1), 0]
    return easier


def downtime_by_truck(scenario: Scenario) -> dict[str, list[tuple[float, float]]]:
    names = unit_names([vars(truck) for truck in scenario.trucks])
    by_type = zip(names, truck_downtime(scenario), strict=True)
    return {name: stops for own in by_type for name, stops in zip(*own, strict=True) if stops}


def lifted(scenario: Scenario, limits: Iterable[Rule]) -> Scenario:
    """Without those of the built-in limits."""
    easier = built_in_limits(scenario)
    return amended(scenario, (Change(own, easier[own][-1]) for own in limits if own in easier))


def owner_of(scenario: Scenario, limit: Rule) -> Any:
    """The entry that has the limit's key."""
    return next(row for row in getattr(scenario, _table(limit)) if row.name == limit.owner)


def amended(scenario: Scenario, changes: Iterable[Change]) -> Scenario:
    for limit, value, _ in changes:
        value = round(value) if limit.key in _WHOLE else value
        scenario = scenario.model_copy(update=_update(scenario, limit, value))
    return scenario


def _update(scenario: Scenario, limit: Rule, value: float) -> dict[str, Any]:
    key, owner, element = limit
    if not owner:
        return {key: value}
    if key == "shovels":
        group = shovel_groups(scenario)[owner]
        more = (_with(group[0], name=f"{owner}+{n}") for n in range(len(group), round(value)))
        return {key: (*scenario.shovels, *more)}
    if key == "downtime":
        stops = (
            _with(stop, end_min=min(stop.end_min, value)) if stop.where == owner else stop
            for stop in scenario.downtime
        )
        return {key: tuple(stop for stop in stops if stop.start_min < stop.end_min)}
    row, table = owner_of(scenario, limit), _table(limit)
    if key == "trucks":
        new = _with(row, trucks=(*row.trucks, element))
    elif key == "count":  # new trucks need names too, and a lone one keeps its own
        names = unit_names([vars(truck) for truck in scenario.trucks])[scenario.trucks.index(row)]
        names += [f"{owner}+{n}" for n in range(len(names), round(value))]
        new = _with(row, count=value, units=tuple(names))
    else:
        new = _with(row, **{key: getattr(row, key) | {element: value} if element else value})
    return {table: tuple(new if own is row else own for own in getattr(scenario, table))}


def _table(limit: Rule) -> str:
    return next((table for table, keys in _TABLES.items() if limit.key in keys), "dumps")


def _with(row: Record, **values: Any) -> Any:
    return row.model_copy(update=values)


def _ever_more_kw(grid_kw: float, installed_kw: float) -> range:
    """Whole kW, in no more than about 10,000 steps."""
    return range(floor(grid_kw) + 1, ceil(installed_kw) + 1, ceil(installed_kw / 10_000) or 1)
