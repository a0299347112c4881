"""Shovels that can stand in for each other, which the flows and the simulator both pool."""

from collections import defaultdict

from problem.mine.scenario import Scenario, Shovel


def shovel_groups(scenario: Scenario) -> dict[str, list[Shovel]]:
    """The identical shovels of each face, by the name of the first."""
    alike = defaultdict(list)
    for shovel in scenario.shovels:
        pace = shovel.load_min, shovel.rate_t_per_min
        alike[shovel.face, pace, frozenset(shovel.trucks)].append(shovel)
    return {group[0].name: group for group in alike.values()}
