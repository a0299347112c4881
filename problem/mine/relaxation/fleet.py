"""The flows of one type of truck: they balance, and its trucks have the time for them."""

from collections import defaultdict
from collections.abc import Iterator
from math import floor, inf

from problem.mine.legs import Leg, starting_kwh, usable_kwh
from problem.mine.payloads import SLIVER, SLIVER_MIN
from problem.mine.relaxation.charging import Charges
from problem.mine.relaxation.limits import LoadedTrips
from problem.mine.relaxation.network import Network
from problem.mine.relaxation.periods import Period
from problem.mine.relaxation.roster import Roster, Stops
from problem.mine.relaxation.solver import Expression, Variable, total


class Fleet:
    def __init__(
        self,
        loaded: LoadedTrips,
        network: Network,
        downtime: list[Stops],
        periods: list[Period],
        for_search: bool,
    ) -> None:
        program, scenario = loaded.program, loaded.scenario
        self._program, self._use = program, loaded.margins.use
        self._forgiven_min = 0 if for_search else SLIVER_MIN
        self.network = network
        self.truck = network.truck
        self.trucks = program.variable()
        self.trips = {lane: loaded.trips[lane] for lane in network.lanes}
        self.starts = {face: program.variable() for face in network.starts}
        self.returns = {ends: program.variable() for ends in network.returns}
        self.drives_back = {ends: program.variable() for ends in network.drives_back}
        self.ends = {name: program.variable() for name in self._dumps()}
        self.charges = Charges(program, scenario, self.truck, self.ends, periods)
        self.roster = Roster(program, scenario, self.trucks, downtime)
        # Time off shift while others take the first turns at a face, or the last at a dump.
        self.held_min = {place: program.variable() for place in (*self.starts, *self.ends)}
        # A last charge, even a needless one, fills idle time and may follow breaks and downtime.
        self.may_end_charging = bool(self.charges.stops) and not for_search

        legs = list(self._legs())
        self.km = total(leg.km * times for leg, times in legs)
        self.driving_min = total(leg.minutes * times for leg, times in legs)
        self.stopped_min = total(stop.minutes for stop in self.charges.stops)
        self.stopped_min += self.truck.maintenance_min * self.trucks
        self.handling_min = total(
            (lane.load_min + lane.dump.unload_min) * trips for lane, trips in self.trips.items()
        )
        self.working_min = self.driving_min + self.stopped_min + self.handling_min
        self.energy = total(leg.energy * times for leg, times in legs)

        self._balance_flows()
        self._fit_in_shift()
        self._limit_drives_back()
        self.spilled_kwh = self._spilled_kwh() if usable_kwh(self.truck) < inf else Expression()
        self.energy += self.spilled_kwh

    @property
    def paid_min(self) -> Expression:
        return total([self.working_min, self.roster.break_min, self.roster.down_min])

    def _dumps(self) -> list[str]:
        hauled_to = (lane.dump.name for lane in self.trips)
        return list(dict.fromkeys([*hauled_to, *(dump for _, dump in self.drives_back)]))

    def _legs(self) -> Iterator[tuple[Leg, Variable]]:
        yield from ((lane.haul, trips) for lane, trips in self.trips.items())
        yield from ((self.network.starts[face], trucks) for face, trucks in self.starts.items())
        yield from ((self.network.returns[ends], trips) for ends, trips in self.returns.items())
        yield from ((self.network.drives_back[ends], n) for ends, n in self.drives_back.items())
        yield from ((stop.detour, stop.visits) for stop in self.charges.stops)

    def _balance_flows(self) -> None:
        gained: defaultdict[str, Expression] = defaultdict(Expression)
        for face, trucks in self.starts.items():
            gained[face] += trucks
        for lane, trips in self.trips.items():
            gained[lane.face.name] -= trips
            gained[lane.dump.name] += trips
        for (origin, destination), trips in (self.returns | self.drives_back).items():
            gained[origin] -= trips
            gained[destination] += trips
        for dump, trucks in self.ends.items():
            gained[dump] -= trucks
        for surplus in gained.values():
            self._program.require(surplus == 0)
        self._program.require(total(self.starts.values()) == self.trucks)
        for dump in dict.fromkeys(dump for _, dump in self.drives_back):
            unloads = total(n for lane, n in self.trips.items() if lane.dump.name == dump)
            self._program.require(self.ends[dump] <= unloads)  # none ends with a drive back

    def _fit_in_shift(self) -> None:
        working_min = self.working_min
        if self._forgiven_min:
            working_min = working_min - self._forgiven_min * self.trucks
        self.roster.fit(working_min, total(self.held_min.values()), self._use)

        trip_min = min((lane.minutes for lane in self.trips), default=inf)
        return_min = min((leg.minutes for leg in self.network.returns.values()), default=0)
        free_min = self.roster.most_free_min() - self.truck.maintenance_min + return_min
        most_trips = floor((free_min + SLIVER_MIN) / (trip_min + return_min) + SLIVER)
        self._program.require(total(self.trips.values()) <= most_trips * self.trucks)

    def _limit_drives_back(self) -> None:
        """Between two from one face, a truck has to get to a dump and return."""
        for face, windows in self.network.down.items():
            returns = (leg for (_, to), leg in self.network.returns.items() if to == face)
            if loop_min := 2 * min((leg.minutes for leg in returns), default=0):
                most = sum(1 + window.jobs(loop_min) for window in windows)
                made = total(n for (origin, _), n in self.drives_back.items() if origin == face)
                self._program.require(made <= most * self.trucks)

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
            if any(spills.values()) and face not in self.network.down:
                firsts = {lane: self._program.variable() for lane in spills}
                self._program.require(total(firsts.values()) == self.starts[face])
                for lane, trips in firsts.items():
                    self._program.require(trips <= self.trips[lane])
                    unavoidable += spills[lane] * trips
        self._program.require(spilled >= unavoidable)
        return Expression(spilled)
