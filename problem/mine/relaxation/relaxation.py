"""The flow relaxation: counts of trips that every valid schedule has to satisfy.

docs/bound.md says why each constraint holds.
"""

from functools import cached_property

from problem.mine.payloads import SLIVER
from problem.mine.relaxation.batteries import limit_batteries
from problem.mine.relaxation.fleet import Fleet
from problem.mine.relaxation.limits import MOST_VARIABLES, NO_MARGINS, LoadedTrips, Margins
from problem.mine.relaxation.network import faces_down, lanes_by_road, network
from problem.mine.relaxation.periods import price_periods
from problem.mine.relaxation.piles import limit_piles
from problem.mine.relaxation.solver import TooLargeError, Variable, total
from problem.mine.relaxation.turns import take_turns
from problem.mine.rules import truck_downtime
from problem.mine.scenario import Scenario


class Relaxation(LoadedTrips):
    """Loaded trips, and the trucks, empty legs and charging that it takes to drive them.

    for_search: leave out what is valid but the search never does, which makes it no bound. That
    is driving back from a face that is down, and ending with a charge that is not needed.
    """

    def __init__(
        self, scenario: Scenario, margins: Margins = NO_MARGINS, for_search: bool = False
    ) -> None:
        if 2 * sum(lanes_by_road(scenario).values()) > MOST_VARIABLES:  # as most have a return
            raise TooLargeError
        # With no truck at all, any type may be the one to ask for.
        available = [truck for truck in scenario.trucks if truck.count] or scenario.trucks
        down = {} if for_search else faces_down(scenario)
        margins = margins._replace(forgiven_grade=0 if for_search else SLIVER)
        super().__init__(scenario, [network(scenario, own, down) for own in available], margins)
        periods = price_periods(scenario)
        stops = dict(zip(scenario.trucks, truck_downtime(scenario), strict=True))
        self.fleets: list[Fleet] = []
        for own in self.networks:
            self.fleets.append(Fleet(self, own, stops[own.truck], periods, for_search))
            limit_batteries(self, self.fleets[-1], periods)
        for fleet in self.fleets:
            fleet.roster.limit_trucks(self, fleet.truck)
        limit_piles(self, self.fleets, periods)
        take_turns(self.program, scenario, self.fleets)

    @property
    def counts(self) -> list[Variable]:
        """All the whole numbers. Empty flows are left out, as they follow from the loaded."""
        trucks = (fleet.trucks for fleet in self.fleets)
        by_span = (count for fleet in self.fleets for count in fleet.roster.counts)
        return [*trucks, *by_span, *self.active.values(), *self.trips.values(), *self.visits]

    @property
    def visits(self) -> list[Variable]:
        return [stop.visits for fleet in self.fleets for stop in fleet.charges.stops]

    @cached_property
    def loads(self) -> list[Variable]:
        """The loads of each type of truck at each dump, added to the program on first use.

        They are few, and keeping them whole accounts for most of what whole trips cost.
        """
        loads = []
        for fleet in self.fleets:
            for dump in fleet.ends:
                trips = (count for lane, count in fleet.trips.items() if lane.dump.name == dump)
                loads.append(self.program.equal_to(total(trips)))
        return loads
