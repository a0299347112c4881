"""When shovels, bays and piles are of use: once a truck can be there, while it can finish."""

from collections.abc import Collection
from math import inf

from problem.mine.flow.fleet import Fleet
from problem.mine.flow.network import Lane, closing_min, empty_leg
from problem.mine.flow.windows import Window, open_windows
from problem.mine.scenario import Charger, Dump, Scenario, Shovel


def shovel_windows(
    scenario: Scenario, group: list[Shovel], lanes: Collection[Lane], fleets: list[Fleet]
) -> list[list[Window]]:
    """The windows of each of the group's shovels, from the first arrival to the last haul."""
    face = group[0].face
    opens = min(fleet.network.arrival_min.get(face, inf) for fleet in fleets)
    closes = max(
        closing_min(scenario, lane.dump) - lane.dump.unload_min - lane.haul.minutes
        for lane in lanes
    )
    return [open_windows(scenario, [face, shovel.name], Window(opens, closes)) for shovel in group]


def loads_per_bay(scenario: Scenario, dump: Dump, fleets: list[Fleet]) -> int:
    opens = _first_unloaded_min(dump.name, fleets) - dump.unload_min
    windows = open_windows(scenario, [dump.name], Window(opens, scenario.shift_min))
    return sum(window.jobs(dump.unload_min) for window in windows)


def pile_min(scenario: Scenario, charger: Charger, fleets: list[Fleet]) -> float:
    """A truck charges after an unload, and then makes at least one more trip."""
    drive_min = min(empty_leg(fleet.truck, charger.km).minutes for fleet in fleets)
    trip_min = min(lane.minutes for fleet in fleets for lane in fleet.trips)
    return_min = min(
        (
            leg.minutes
            for fleet in fleets
            for (dump, _), leg in fleet.network.returns.items()
            if dump == charger.dump
        ),
        default=inf,
    )
    within = Window(
        _first_unloaded_min(charger.dump, fleets) + drive_min,
        scenario.shift_min - drive_min - return_min - trip_min,
    )
    return sum(window.minutes for window in open_windows(scenario, [charger.name], within))


def _first_unloaded_min(dump: str, fleets: list[Fleet]) -> float:
    return min(
        fleet.network.arrival_min[lane.face.name] + lane.minutes
        for fleet in fleets
        for lane in fleet.trips
        if lane.dump.name == dump
    )
