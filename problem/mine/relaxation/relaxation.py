"""The flow relaxation: counts of trips that every valid schedule has to satisfy.

docs/bound.md says why each constraint holds.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from heapq import merge
from itertools import chain, islice, repeat

from problem.mine.relaxation.fleet import Fleet
from problem.mine.relaxation.limits import NO_MARGINS, LoadedTrips, Margins, Rule, pile_min
from problem.mine.relaxation.network import network
from problem.mine.relaxation.solver import Expression, Program, Variable, total
from problem.mine.relaxation.windows import Window, backwards, open_windows, turns
from problem.mine.scenario import Charger, Dump, Scenario
from problem.mine.shovels import shovel_groups

# Any of the pieces are valid, and these few keep the program small.
PIECES = (0, 1, 2, 3, 5, 8, 12, 18, 27)


class Relaxation(LoadedTrips):
    """Loaded trips, and the trucks, empty legs and charging that it takes to drive them."""

    def __init__(self, scenario: Scenario, margins: Margins = NO_MARGINS) -> None:
        # With no truck at all, any type may be the one to ask for.
        available = [truck for truck in scenario.trucks if truck.count] or scenario.trucks
        super().__init__(scenario, [network(scenario, truck) for truck in available], margins)
        self.fleets = [Fleet(self, own) for own in self.networks]
        for fleet in self.fleets:
            limit = Rule("count", fleet.truck.name)
            self._limit(limit, Expression(fleet.trucks), fleet.truck.count)
        for charger in scenario.chargers:
            self._limit_piles(charger)
        _stagger(self.program, scenario, self.fleets)

    @property
    def counts(self) -> list[Variable]:
        """All the whole numbers. Empty flows are left out, as they follow from the loaded."""
        trucks = (fleet.trucks for fleet in self.fleets)
        return [*trucks, *self.active.values(), *self.trips.values(), *self.visits]

    @property
    def visits(self) -> list[Variable]:
        return [stop.visits for fleet in self.fleets for stop in fleet.charging]

    @cached_property
    def loads(self) -> list[Variable]:
        """The loads of each type of truck at each dump, added to the program on first use.

        They are few, and keeping them whole accounts for most of what whole trips cost.
        """
        loads = []
        for fleet in self.fleets:
            for dump in fleet.ends:
                loads.append(self.program.variable())
                trips = (count for lane, count in fleet.trips.items() if lane.dump.name == dump)
                self.program.require(total(trips) == loads[-1])
        return loads

    def _limit_piles(self, charger: Charger) -> None:
        stops = [stop for fleet in self.fleets for stop in fleet.charging]
        if minutes := [stop.minutes for stop in stops if stop.charger is charger]:
            open_min = self.margins.use * pile_min(self.scenario, charger, self.networks)
            self._limit(Rule("piles", charger.name), total(minutes), charger.piles, open_min)


def _stagger(program: Program, scenario: Scenario, fleets: list[Fleet]) -> None:
    """Trucks take turns for their first load and last unload, so few work the whole shift."""
    for face in scenario.faces:
        starting = [fleet for fleet in fleets if face.name in fleet.starts]
        for sharing in _alone_and_together(starting):
            _hold(
                program,
                total(fleet.starts[face.name] for fleet in sharing),
                total(fleet.held_min[face.name] for fleet in sharing),
                _first_load_delays(scenario, face.name, sharing),
            )
    for dump in scenario.dumps:
        ending = [fleet for fleet in fleets if dump.name in fleet.ends and dump.unload_min]
        for sharing in _alone_and_together(ending):
            _hold(
                program,
                total(fleet.ends[dump.name] for fleet in sharing),
                total(fleet.held_min[dump.name] for fleet in sharing),
                _last_unload_leads(scenario, dump),
            )


def _alone_and_together(fleets: list[Fleet]) -> list[list[Fleet]]:
    return [[fleet] for fleet in fleets] + ([fleets] if len(fleets) > 1 else [])


def _first_load_delays(scenario: Scenario, face: str, fleets: list[Fleet]) -> Iterator[float]:
    """The least time that the first, second, ... truck to start at a face does not work."""
    lanes = [lane for fleet in fleets for lane in fleet.trips if lane.face.name == face]
    drives = [fleet.network.starts[face].minutes for fleet in fleets]
    within = Window(min(drives), scenario.shift_min)
    groups = shovel_groups(scenario)
    shovel_turns = []
    for name in dict.fromkeys(lane.shovel.name for lane in lanes):
        load_min = min(lane.load_min for lane in lanes if lane.shovel.name == name)
        for shovel in groups[name]:
            windows = open_windows(scenario, [face, shovel.name], within)
            shovel_turns.append(turns(windows, load_min))
    # A truck can make its maintenance stop while it waits for its turn.
    busy_min = max(drives) + max(fleet.truck.maintenance_min for fleet in fleets)
    return (max(turn - busy_min, 0) for turn in merge(*shovel_turns))


def _last_unload_leads(scenario: Scenario, dump: Dump) -> Iterator[float]:
    """The least time that the last, last but one, ... truck to end at a dump has left over."""
    windows = open_windows(scenario, [dump.name], Window(0, scenario.shift_min))
    leads = turns(backwards(windows, scenario.shift_min), dump.unload_min)
    return chain.from_iterable(repeat(lead, dump.bays) for lead in leads)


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
