"""Trucks that are listed a row each: searching them as one type, and naming them afterwards."""

from collections import defaultdict

import numpy as np

from problem.mine.limits import LONGEST_NAME
from problem.mine.scenario import Scenario, TruckType
from problem.mine.solution import Solution


def pooled(scenario: Scenario) -> Scenario:
    """The same mine, with one type for each set of rows that differ only in name and count."""
    types = [_merged([scenario.trucks[row] for row in rows]) for rows in _pools(scenario)]
    return scenario.model_copy(update={"trucks": tuple(types)})


def unpooled(scenario: Scenario, solution: Solution) -> Solution:
    """A solution of the pooled scenario, for the scenario's own rows. The first are used first."""
    trips = solution.trips.copy()
    for pool, rows in enumerate(_pools(scenario)):
        own = solution.trips["type"] == pool
        before = np.cumsum([0, *(scenario.trucks[row].count for row in rows[:-1])])
        place = np.searchsorted(before, trips["truck"][own]) - 1
        trips["type"][own] = np.array(rows)[place]
        trips["truck"][own] -= before[place]
    return Solution(trips[np.lexsort((trips["truck"], trips["type"]))])


def single_trucks(scenario: Scenario) -> set[str]:
    """The rows whose one truck goes by the row's name, since no numbered truck can have it."""
    names = {truck.name for truck in scenario.trucks}
    singles = (truck.name.rpartition("-") for truck in scenario.trucks if truck.count == 1)
    return {"".join(parts) for parts in singles if not (parts[0] in names and parts[2].isdigit())}


def _pools(scenario: Scenario) -> list[list[int]]:
    """A row without trucks is there for comparison, and stays by itself."""
    alike = defaultdict(list)
    for row, truck in enumerate(scenario.trucks):
        alike[truck.model_dump_json(exclude={"name", "count"}) if truck.count else row].append(row)
    return list(alike.values())


def _merged(rows: list[TruckType]) -> TruckType:
    if len(rows) == 1:
        return rows[0]
    name = f"{rows[0].name} (and the rows like it)"
    name = name if len(name) <= LONGEST_NAME else rows[0].name
    return rows[0].model_copy(update={"name": name, "count": sum(row.count for row in rows)})
