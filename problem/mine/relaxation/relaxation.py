"""The flow relaxation: counts of trips that every valid schedule has to satisfy.

docs/bound.md says why each constraint holds.
"""

from problem.mine.relaxation import capacity, staggering
from problem.mine.relaxation.fleet import Fleet
from problem.mine.relaxation.limits import NO_MARGINS, Limit, LoadedTrips, Margins
from problem.mine.relaxation.network import network
from problem.mine.relaxation.solver import Expression, Variable, total
from problem.mine.scenario import Charger, Scenario


class Relaxation(LoadedTrips):
    """Loaded trips, and the trucks, empty legs and charging that it takes to drive them."""

    def __init__(self, scenario: Scenario, margins: Margins = NO_MARGINS) -> None:
        # With no truck at all, any type may be the one to ask for.
        available = [truck for truck in scenario.trucks if truck.count] or scenario.trucks
        super().__init__(scenario, [network(scenario, truck) for truck in available], margins)
        self.fleets = [Fleet(self, own) for own in self.networks]
        for fleet in self.fleets:
            limit = Limit("count", fleet.truck.name)
            self._limit(limit, Expression(fleet.trucks), fleet.truck.count)
        for charger in scenario.chargers:
            self._limit_piles(charger)
        staggering.hold_back(self.program, scenario, self.fleets)

    @property
    def counts(self) -> list[Variable]:
        """All the whole numbers. Empty flows are left out, as they follow from the loaded."""
        visits = (stop.visits for fleet in self.fleets for stop in fleet.charging)
        trucks = (fleet.trucks for fleet in self.fleets)
        return [*trucks, *self.active.values(), *self.trips.values(), *visits]

    def _limit_piles(self, charger: Charger) -> None:
        stops = [stop for fleet in self.fleets for stop in fleet.charging]
        if minutes := [stop.minutes for stop in stops if stop.charger is charger]:
            open_min = self.margins.use * capacity.pile_min(self.scenario, charger, self.networks)
            self._limit(Limit("piles", charger.name), total(minutes), charger.piles, open_min)
