"""Trucks take turns for their first load and last unload, so few work the whole shift."""

from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import islice

from problem.mine.relaxation.fleet import Fleet
from problem.mine.relaxation.solver import Expression, Program, total
from problem.mine.relaxation.windows import Window, backwards, open_windows, turns
from problem.mine.scenario import Dump, Scenario, Shovel
from problem.mine.shovels import shovel_groups

# Any of the pieces are valid, and these few keep the program small.
PIECES = (0, 1, 2, 3, 5, 8, 12, 18, 27)
MOST_SIZE_BY_TYPE = 40_000  # types x variables, past which a type's own turns cost too many rows


def take_turns(program: Program, scenario: Scenario, fleets: list[Fleet]) -> None:
    groups, is_large = shovel_groups(scenario), len(fleets) * program.size > MOST_SIZE_BY_TYPE
    for face in scenario.faces:
        starting = [fleet for fleet in fleets if face.name in fleet.starts]
        for sharing in _sharing(starting, is_large):
            _hold(
                program,
                total(fleet.starts[face.name] for fleet in sharing),
                total(fleet.held_min[face.name] for fleet in sharing),
                _first_load_delays(scenario, face.name, groups, sharing),
            )
    for dump in scenario.dumps:
        ending = [fleet for fleet in fleets if dump.name in fleet.ends and dump.unload_min]
        for sharing in _sharing(ending, is_large):
            _hold(
                program,
                total(fleet.ends[dump.name] for fleet in sharing),
                total(_after_last_unloads_min(fleet, dump.name) for fleet in sharing),
                _last_unload_leads(scenario, dump, sharing),
            )


def _sharing(fleets: list[Fleet], only_together: bool) -> list[list[Fleet]]:
    """Each type alone, and all together."""
    if only_together or len(fleets) <= 1:
        return [fleets] if fleets else []
    return [*([fleet] for fleet in fleets), fleets]


def _first_load_delays(
    scenario: Scenario, face: str, groups: dict[str, list[Shovel]], fleets: list[Fleet]
) -> Iterator[float]:
    """The least time that the first, second, ... truck to start at a face does not work."""
    lanes = [lane for fleet in fleets for lane in fleet.trips if lane.face.name == face]
    drives = [fleet.network.starts[face].minutes for fleet in fleets]
    within = Window(min(drives), scenario.shift_min)
    shovel_turns = []
    for name in dict.fromkeys(lane.shovel.name for lane in lanes):
        load_min = min(lane.load_min for lane in lanes if lane.shovel.name == name)
        for shovel in groups[name]:
            windows = open_windows(scenario, [face, shovel.name], within)
            shovel_turns.append(turns(windows, load_min))
    # A truck can make its maintenance stop while it waits, and leave once anything there is down.
    busy_min = max(drives) + max(fleet.truck.maintenance_min for fleet in fleets)
    leaves = [own.network.down[face][0].start_min for own in fleets if face in own.network.down]
    latest_min = min([*leaves, *(fleet.roster.edge_min for fleet in fleets)])
    return (max(min(turn, latest_min) - busy_min, 0) for turn in merge(*shovel_turns))


def _after_last_unloads_min(fleet: Fleet, dump: str) -> Expression:
    stops = (stop for stop in fleet.charges.last_stops if stop.charger.dump == dump)
    return total([fleet.held_min[dump], *(stop.all_minutes for stop in stops)])


def _last_unload_leads(scenario: Scenario, dump: Dump, fleets: list[Fleet]) -> Iterator[float]:
    """The least time that the last, last but one, ... truck to end at a dump has left over."""
    windows = open_windows(scenario, [dump.name], Window(0, scenario.shift_min))
    edge_min = min(fleet.roster.edge_min for fleet in fleets)
    for lead in turns(backwards(windows, scenario.shift_min), dump.unload_min):
        yield from dump.bays * [min(lead, edge_min)]


def _hold(
    program: Program, trucks: Expression, held_min: Expression, delays: Iterable[float]
) -> None:
    """n trucks are held for the sum of the first n delays: convex, so above each of its pieces."""
    so_far, slope = 0.0, 0.0
    for ahead, delay in enumerate(islice(delays, PIECES[-1] + 1)):
        if ahead in PIECES and delay > slope:
            program.require(held_min >= so_far + delay * (trucks - ahead))
            slope = delay
        so_far += delay
