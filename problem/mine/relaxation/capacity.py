"""When shovels, bays and piles are of use: once a truck can be there, while it can finish."""

from collections.abc import Collection
from math import inf

from problem.mine.legs import level_leg
from problem.mine.relaxation.network import Lane, Network, closing_min
from problem.mine.relaxation.windows import Window, open_windows
from problem.mine.scenario import Charger, Dump, Scenario, Shovel


def shovel_windows(
    scenario: Scenario, group: list[Shovel], lanes: Collection[Lane], networks: list[Network]
) -> list[list[Window]]:
    """The windows of each of the group's shovels, from the first arrival to the last haul."""
    face = group[0].face
    opens = min(network.arrival_min.get(face, inf) for network in networks)
    closes = max(
        closing_min(scenario, lane.dump) - lane.dump.unload_min - lane.haul.minutes
        for lane in lanes
    )
    return [open_windows(scenario, [face, shovel.name], Window(opens, closes)) for shovel in group]


def loads_per_bay(scenario: Scenario, dump: Dump, networks: list[Network]) -> int:
    opens = _first_unloaded_min(dump.name, networks) - dump.unload_min
    windows = open_windows(scenario, [dump.name], Window(opens, scenario.shift_min))
    return sum(window.jobs(dump.unload_min) for window in windows)


def pile_min(scenario: Scenario, charger: Charger, networks: list[Network]) -> float:
    """A truck charges after an unload, and then makes at least one more trip."""
    drive_min = min(level_leg(network.truck, charger.km).minutes for network in networks)
    trip_min = min(lane.minutes for network in networks for lane in network.lanes)
    return_min = min(
        (
            leg.minutes
            for network in networks
            for (dump, _), leg in network.returns.items()
            if dump == charger.dump
        ),
        default=inf,
    )
    within = Window(
        _first_unloaded_min(charger.dump, networks) + drive_min,
        scenario.shift_min - drive_min - return_min - trip_min,
    )
    return sum(window.minutes for window in open_windows(scenario, [charger.name], within))


def _first_unloaded_min(dump: str, networks: list[Network]) -> float:
    return min(
        network.arrival_min[lane.face.name] + lane.minutes
        for network in networks
        for lane in network.lanes
        if lane.dump.name == dump
    )
