"""The flow relaxation: counts of trips that every valid schedule has to satisfy.

docs/bound.md says why each constraint holds.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from math import inf
from typing import NamedTuple, get_args

from problem.mine.flow import capacity, staggering
from problem.mine.flow.fleet import Fleet
from problem.mine.flow.network import Lane, network, shovel_groups, stock_t
from problem.mine.flow.payloads import round_down, round_up
from problem.mine.flow.solver import Expression, Program, Variable, total
from problem.mine.scenario import Charger, Dump, Face, Material, Scenario, Shovel

MOST_EXTRA_SHOVELS = 20

Trips = dict[Lane, Variable]


class Margins(NamedTuple):
    """Shares of what the scenario allows. Below 1 the model is no longer a bound."""

    use: float = 1  # of the time of trucks, shovels, bays and piles, and of a battery
    blend: float = 1  # of each grade tolerance


NO_MARGINS = Margins()


class Limit(NamedTuple):
    """A key of the scenario that constrains the flows."""

    key: str
    owner: str = ""
    element: str = ""


class Allowance(NamedTuple):
    amount: float
    excess: Variable  # how far it is overstepped: held at 0, except to find out what conflicts


def tonnes(trips: Trips, weight: Callable[[Lane], float] = lambda _: 1) -> Expression:
    return total(lane.truck.payload_t * weight(lane) * count for lane, count in trips.items())


def off_target(lane: Lane, element: str) -> float:
    return lane.face.grade.get(element, 0) - lane.dump.grade_target[element]


class Relaxation:
    def __init__(self, scenario: Scenario, margins: Margins = NO_MARGINS) -> None:
        self.scenario, self._margins = scenario, margins
        self.program = Program()
        # With no truck at all, any type may be the one to ask for.
        available = [truck for truck in scenario.trucks if truck.count] or scenario.trucks
        self.fleets = [
            Fleet(self.program, scenario, network(scenario, truck), margins.use)
            for truck in available
        ]
        self.trips = {lane: count for fleet in self.fleets for lane, count in fleet.trips.items()}
        self.trips_from = self._trips_by(lambda lane: lane.face.name)
        self.trips_to = self._trips_by(lambda lane: lane.dump.name)
        self.trips_at = self._trips_by(lambda lane: lane.shovel.name)
        self.allowances: dict[Limit, Allowance] = {}
        self._active: dict[str, Variable] = {}

        self.program.require(total(self.trips.values()) >= 1)
        for fleet in self.fleets:
            self._limit(
                Limit("count", fleet.truck.name), Expression(fleet.trucks), fleet.truck.count
            )
        self._limit_active_faces()
        for face in scenario.faces:
            self._limit_face(face)
        for dump in scenario.dumps:
            self._limit_tonnage(dump)
            self._limit_blend(dump)
            self._limit_bays(dump)
        for name, group in shovel_groups(scenario).items():
            if self.trips_at[name]:
                self._limit_shovels(group)
        for charger in scenario.chargers:
            self._limit_piles(charger)
        staggering.hold_back(self.program, scenario, self.fleets)

    @property
    def choices(self) -> list[Variable]:
        """The whole numbers that matter most: the trucks used and the faces worked."""
        return [*(fleet.trucks for fleet in self.fleets), *self._active.values()]

    @property
    def counts(self) -> list[Variable]:
        """All the whole numbers. Empty flows are left out, as they follow from the loaded."""
        visits = (stop.visits for fleet in self.fleets for stop in fleet.charging)
        return [*self.choices, *self.trips.values(), *visits]

    def enforce(self, limits: Collection[Limit]) -> None:
        """Hold those limits, and lift all the others."""
        for limit, allowance in self.allowances.items():
            self.program.confine(allowance.excess, most=0 if limit in limits else inf)

    def _trips_by(self, key: Callable[[Lane], str]) -> defaultdict[str, Trips]:
        grouped: defaultdict[str, Trips] = defaultdict(dict)
        for lane, count in self.trips.items():
            grouped[key(lane)][lane] = count
        return grouped

    def _allow(self, limit: Limit, amount: float) -> Variable:
        self.allowances[limit] = Allowance(amount, self.program.variable(most=0))
        return self.allowances[limit].excess

    def _limit(self, limit: Limit, used: Expression, amount: float, unit: float = 1) -> None:
        self.program.require(used <= unit * (amount + self._allow(limit, amount)))

    def _limit_active_faces(self) -> None:
        most = self.scenario.max_active_faces
        if most is not None and most < len(self.trips_from):
            self._active = {face: self.program.variable(most=1) for face in self.trips_from}
            self._limit(Limit("max_active_faces"), total(self._active.values()), most)

    def _limit_face(self, face: Face) -> None:
        trips = self.trips_from[face.name]
        if face.max_loads is not None:
            self._limit(Limit("max_loads", face.name), total(trips.values()), face.max_loads)
        for material in get_args(Material):
            taken = {lane: count for lane, count in trips.items() if lane.dump.material == material}
            if taken and stock_t(face, material) < inf:
                most_t = round_down(stock_t(face, material), _payloads(taken))
                self._limit(Limit(f"{material}_t", face.name), tonnes(taken), most_t)

    def _limit_tonnage(self, dump: Dump) -> None:
        trips = self.trips_to[dump.name]
        if dump.min_t:
            least_t = round_up(dump.min_t, _payloads(trips))
            excess = self._allow(Limit("min_t", dump.name), least_t)
            self.program.require(tonnes(trips) >= least_t - excess)
        if dump.max_t < inf:
            most_t = round_down(dump.max_t, _payloads(trips))
            self._limit(Limit("max_t", dump.name), tonnes(trips), most_t)

    def _limit_blend(self, dump: Dump) -> None:
        trips = self.trips_to[dump.name]
        for element, tolerance in dump.grade_tolerance.items():
            excess = self._allow(Limit("grade_tolerance", dump.name, element), tolerance)
            allowed = self._margins.blend * tolerance * tonnes(trips) + (dump.min_t or 1) * excess
            off = deviation(trips, element)
            self.program.require(off <= allowed)
            self.program.require(-off <= allowed)

    def _limit_shovels(self, group: list[Shovel]) -> None:
        trips = self.trips_at[group[0].name]
        windows = capacity.shovel_windows(self.scenario, group, trips, self.fleets)
        load_min = min(lane.load_min for lane in trips)
        loads = [sum(window.jobs(load_min) for window in own) for own in windows]
        capacities = [(total(trips.values()), loads)]
        if rate := group[0].rate_t_per_min:
            payloads = _payloads(trips)
            most_t = [
                sum(round_down(window.minutes * rate, payloads) for window in own)
                for own in windows
            ]
            capacities = [*capacities, (tonnes(trips), most_t)]

        active = self._active.get(group[0].face, 1)
        extra = self._allow(Limit("shovels", group[0].name), len(group))
        self.program.require(extra <= MOST_EXTRA_SHOVELS * active)
        for used, by_shovel in capacities:
            most = sum(by_shovel) * active + max(by_shovel) * extra
            self.program.require(used <= self._margins.use * most)

    def _limit_bays(self, dump: Dump) -> None:
        if dump.unload_min and (trips := self.trips_to[dump.name]):
            loads = self._margins.use * capacity.loads_per_bay(self.scenario, dump, self.fleets)
            self._limit(Limit("bays", dump.name), total(trips.values()), dump.bays, loads)

    def _limit_piles(self, charger: Charger) -> None:
        stops = [stop for fleet in self.fleets for stop in fleet.charging]
        if minutes := [stop.minutes for stop in stops if stop.charger is charger]:
            open_min = self._margins.use * capacity.pile_min(self.scenario, charger, self.fleets)
            self._limit(Limit("piles", charger.name), total(minutes), charger.piles, open_min)


def deviation(trips: Trips, element: str) -> Expression:
    """The sum of tonnes x (grade - target) over trips to one dump."""
    return tonnes(trips, lambda lane: off_target(lane, element))


def _payloads(lanes: Iterable[Lane]) -> set[float]:
    return {lane.truck.payload_t for lane in lanes}
