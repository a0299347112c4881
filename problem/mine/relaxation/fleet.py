"""The flows of one type of truck: they balance, and its batteries cover them."""

from collections import defaultdict
from collections.abc import Iterator
from math import floor, inf
from typing import NamedTuple

from problem.mine.legs import Leg, level_leg, starting_kwh, usable_kwh
from problem.mine.payloads import SLIVER
from problem.mine.relaxation.limits import LoadedTrips
from problem.mine.relaxation.network import Network
from problem.mine.relaxation.solver import Expression, Variable, total
from problem.mine.scenario import Charger, Scenario


class Charging(NamedTuple):
    """All that one type of truck does at one charger."""

    charger: Charger
    detour: Leg  # there and back
    visits: Variable
    kwh: Variable

    @property
    def minutes(self) -> Expression:
        return Expression(60 / self.charger.power_kw * self.kwh)


class Fleet:
    def __init__(self, loaded: LoadedTrips, network: Network) -> None:
        program, scenario = loaded.program, loaded.scenario
        self._program, self._use = program, loaded.margins.use
        self.network = network
        self.truck = network.truck
        self.trucks = program.variable()
        self.trips = {lane: loaded.trips[lane] for lane in network.lanes}
        self.starts = {face: program.variable() for face in network.starts}
        self.returns = {ends: program.variable() for ends in network.returns}
        self.ends = {name: program.variable() for name in self._dumps()}
        self.charging = list(self._charging(scenario))
        # Time off shift while others take the first turns at a face, or the last at a dump.
        self.held_min = {place: program.variable() for place in (*self.starts, *self.ends)}

        legs = list(self._legs())
        self.km = total(leg.km * times for leg, times in legs)
        self.driving_min = total(leg.minutes * times for leg, times in legs)
        self.stopped_min = total(stop.minutes for stop in self.charging)
        self.stopped_min += self.truck.maintenance_min * self.trucks
        self.working_min = self.driving_min + self.stopped_min
        self.working_min += total(
            (lane.load_min + lane.dump.unload_min) * trips for lane, trips in self.trips.items()
        )
        self.energy = total(leg.energy * times for leg, times in legs)

        self._balance_flows()
        self._fit_in_shift(scenario.shift_min)
        if usable_kwh(self.truck) < inf:
            self.energy += self._spilled_kwh()
            self._cover_energy()

    def _dumps(self) -> list[str]:
        return list(dict.fromkeys(lane.dump.name for lane in self.trips))

    def _charging(self, scenario: Scenario) -> Iterator[Charging]:
        for charger in scenario.chargers:
            in_reach = level_leg(self.truck, charger.km).energy <= usable_kwh(self.truck) < inf
            if in_reach and charger.dump in self.ends:
                detour = level_leg(self.truck, 2 * charger.km)
                yield Charging(charger, detour, self._program.variable(), self._program.variable())

    def _legs(self) -> Iterator[tuple[Leg, Variable]]:
        yield from ((lane.haul, trips) for lane, trips in self.trips.items())
        yield from ((self.network.starts[face], trucks) for face, trucks in self.starts.items())
        yield from ((self.network.returns[ends], trips) for ends, trips in self.returns.items())
        yield from ((stop.detour, stop.visits) for stop in self.charging)

    def _balance_flows(self) -> None:
        gained: defaultdict[str, Expression] = defaultdict(Expression)
        for face, trucks in self.starts.items():
            gained[face] += trucks
        for lane, trips in self.trips.items():
            gained[lane.face.name] -= trips
            gained[lane.dump.name] += trips
        for (dump, face), trips in self.returns.items():
            gained[dump] -= trips
            gained[face] += trips
        for dump, trucks in self.ends.items():
            gained[dump] -= trucks
        for surplus in gained.values():
            self._program.require(surplus == 0)
        self._program.require(total(self.starts.values()) == self.trucks)

    def _fit_in_shift(self, shift_min: float) -> None:
        taken_min = self.working_min + total(self.held_min.values())
        self._program.require(taken_min <= self._use * shift_min * self.trucks)

        trip_min = min((lane.minutes for lane in self.trips), default=inf)
        return_min = min((leg.minutes for leg in self.network.returns.values()), default=0)
        free_min = shift_min - self.truck.maintenance_min + return_min
        most_trips = floor(free_min / (trip_min + return_min) + SLIVER)
        self._program.require(total(self.trips.values()) <= most_trips * self.trucks)

    def _spilled_kwh(self) -> Expression:
        """Regeneration that a full battery cannot take: at least that of the first hauls."""
        spilled = self._program.variable()
        regenerated = total(-leg.energy * times for leg, times in self._legs() if leg.energy < 0)
        self._program.require(spilled <= regenerated)

        room_kwh = usable_kwh(self.truck) - starting_kwh(self.truck)
        unavoidable = Expression()
        for face, start in self.network.starts.items():
            spills = {
                lane: max(-lane.haul.energy - room_kwh - start.energy, 0)
                for lane in self.trips
                if lane.face.name == face
            }
            if any(spills.values()):
                firsts = {lane: self._program.variable() for lane in spills}
                self._program.require(total(firsts.values()) == self.starts[face])
                for lane, trips in firsts.items():
                    self._program.require(trips <= self.trips[lane])
                    unavoidable += spills[lane] * trips
        self._program.require(spilled >= unavoidable)
        return Expression(spilled)

    def _cover_energy(self) -> None:
        usable, starting = usable_kwh(self.truck), starting_kwh(self.truck)
        drained = self.energy - total(stop.kwh for stop in self.charging)
        self._program.require(drained <= self._use * starting * self.trucks)
        self._program.require(drained >= (starting - usable) * self.trucks)

        gained: defaultdict[str, Expression] = defaultdict(Expression)
        for stop in self.charging:
            self._program.require(stop.kwh <= self._use * usable * stop.visits)
            gained[stop.charger.dump] += stop.kwh - stop.detour.energy * stop.visits
        for dump, kwh in gained.items():
            leaving = total(trips for ends, trips in self.returns.items() if ends[0] == dump)
            self._program.require(kwh <= self._use * usable * leaving)
