"""Roads that the search drives only empty, in a mine that has too many to haul on them all."""

from math import inf

from problem.mine.scenario import Road, Scenario


def for_returns_only(road: Road) -> Road:
    return road.model_copy(update={"haul_min": inf})


def haul_roads(scenario: Scenario) -> list[Road]:
    """All the others."""
    return [road for road in scenario.roads if road.haul_min != inf]
