"""What one type of truck does at the chargers: its visits, and its kWh at each price."""

from collections.abc import Collection
from itertools import repeat
from math import inf
from typing import NamedTuple

from problem.mine.legs import Leg, ending_kwh, level_leg, usable_kwh
from problem.mine.relaxation.periods import Period
from problem.mine.relaxation.solver import Expression, Program, Variable, total
from problem.mine.relaxation.windows import Window
from problem.mine.rules import fixed_minutes, usable_chargers
from problem.mine.scenario import Charger, Scenario, TruckType


class Stop(NamedTuple):
    """The visits to one charger: either those between trips, or those that end a truck's shift."""

    charger: Charger
    detour: Leg
    visits: Variable
    kwh: Variable

    @property
    def minutes(self) -> Expression:
        """On a pile or in a swap lane."""
        visit_min = fixed_minutes(self.charger)
        terms = (minutes_per_kwh(self.charger), self.kwh), (visit_min, self.visits)
        return total(minutes * amount for minutes, amount in terms if minutes)

    @property
    def all_minutes(self) -> Expression:
        return total([self.minutes, self.detour.minutes * self.visits])


class Purchase(NamedTuple):
    period: Period
    charger: Charger
    kwh: Expression
    swaps: Expression  # that start in the period


def minutes_per_kwh(charger: Charger) -> float:
    """0 at a swap station, where the time does not depend on the energy."""
    return 60 / (charger.power_kw or inf)


class Charges:
    def __init__(
        self,
        program: Program,
        scenario: Scenario,
        truck: TruckType,
        dumps: Collection[str],
        periods: list[Period],
    ) -> None:
        chargers = [
            own
            for own in usable_chargers(scenario)
            if own.dump in dumps and level_leg(truck, own.km).energy <= usable_kwh(truck) < inf
        ]

        def stops(ways: int) -> list[Stop]:
            return [
                Stop(own, level_leg(truck, ways * own.km), program.variable(), program.variable())
                for own in chargers
            ]

        last_pays = ending_kwh(truck) > 0 or any(period.surcharge < 0 for period in periods)
        self.stops_between = stops(ways=2)
        self.last_stops = stops(ways=1) if last_pays else []
        self.stops = self.stops_between + self.last_stops
        self.purchases = [
            purchase for own in chargers for purchase in self._split(program, own, periods)
        ]
        self.surcharge = total(
            own.period.surcharge * own.kwh for own in self.purchases if own.period.surcharge
        )

    def bought_within(self, window: Window) -> list[Purchase]:
        return [own for own in self.purchases if own.period.window.within(window).minutes]

    def _split(self, program: Program, charger: Charger, periods: list[Period]) -> list[Purchase]:
        stops = [stop for stop in self.stops if stop.charger is charger]
        kwh = _parts(program, total(stop.kwh for stop in stops), len(periods))
        swaps = [Expression() for _ in periods]
        if charger.swap_min:
            swaps = _parts(program, total(stop.visits for stop in stops), len(periods))
        return list(map(Purchase, periods, repeat(charger), kwh, swaps))


def _parts(program: Program, whole: Expression, count: int) -> list[Expression]:
    if count == 1:
        return [whole]
    parts = [Expression(program.variable()) for _ in range(count)]
    program.require(total(parts) == whole)
    return parts
