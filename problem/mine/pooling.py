"""Trucks that are listed a row each: searching them as one type, and naming them afterwards."""

from collections import defaultdict

import numpy as np

from problem.mine.limits import LONGEST_NAME
from problem.mine.naming import unit_names
from problem.mine.rules import can_load
from problem.mine.scenario import Scenario, TruckType
from problem.mine.solution import Solution


def pooled(scenario: Scenario) -> Scenario:
    """The same mine, with one type for each set of rows that differ only in names and count."""
    pools, rows = _pools(scenario), scenario.trucks
    if len(pools) == len(rows):
        return scenario
    units = _distinct_names(scenario)
    types = [
        _merged([rows[row] for row in pool], [name for row in pool for name in units[row]])
        for pool in pools
    ]
    renamed = {
        rows[row].name: own.name for pool, own in zip(pools, types, strict=True) for row in pool
    }
    shovels = [
        shovel.model_copy(update={"trucks": tuple(renamed[name] for name in shovel.trucks)})
        for shovel in scenario.shovels
    ]
    return scenario.model_copy(update={"trucks": tuple(types), "shovels": tuple(shovels)})


def unpooled(scenario: Scenario, solution: Solution) -> Solution:
    """A solution of the pooled scenario, for the scenario's own rows. The first are used first."""
    types, trucks = solution.trips["type"].copy(), solution.trips["truck"].copy()
    for pool, rows in enumerate(_pools(scenario)):
        own = solution.trips["type"] == pool
        before = np.cumsum([0, *(scenario.trucks[row].count for row in rows[:-1])])
        place = np.searchsorted(before, trucks[own]) - 1
        types[own] = np.array(rows)[place]
        trucks[own] -= before[place]
    return solution.renumbered(types, trucks)


def as_pooled(scenario: Scenario, solution: Solution) -> Solution:
    """The inverse of `unpooled`."""
    pools, before = np.zeros((2, len(scenario.trucks)), int)
    for pool, rows in enumerate(_pools(scenario)):
        pools[rows] = pool
        before[rows] = np.cumsum([0, *(scenario.trucks[row].count for row in rows[:-1])])
    types = solution.trips["type"]
    return solution.renumbered(pools[types], before[types] + solution.trips["truck"])


def _distinct_names(scenario: Scenario) -> list[list[str]]:
    """Pooled, they all become `units`, and no downtime may name both a unit and a station."""
    tables = (scenario.faces, scenario.shovels, scenario.dumps, scenario.chargers)
    stations = {own.name for table in tables for own in table}
    taken = stations & {stop.where for stop in scenario.downtime}
    names = unit_names([vars(truck) for truck in scenario.trucks])
    return [[f"{name} (the truck)" if name in taken else name for name in own] for own in names]


def _pools(scenario: Scenario) -> list[list[int]]:
    """A row without trucks is there for comparison, and stays by itself."""
    alike = defaultdict(list)
    for row, truck in enumerate(scenario.trucks):
        model = truck.model_dump_json(exclude={"name", "count", "units"})
        shovels = tuple(can_load(shovel, truck) for shovel in scenario.shovels)
        alike[(model, shovels) if truck.count else row].append(row)
    return list(alike.values())


def _merged(rows: list[TruckType], units: list[str]) -> TruckType:
    name = f"{rows[0].name} (and the rows like it)"
    name = name if len(rows) > 1 and len(name) <= LONGEST_NAME else rows[0].name
    return rows[0].model_copy(update={"name": name, "count": len(units), "units": tuple(units)})
