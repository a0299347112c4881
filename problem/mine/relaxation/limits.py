"""The scenario's limits on loaded trips: tonnages, blends, faces, shovels and bays.

A shovel, bay or pile is of use once a truck can be there, and while that truck can still finish.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from math import inf
from typing import NamedTuple, get_args

from problem.mine.legs import level_leg
from problem.mine.payloads import round_down, round_up
from problem.mine.relaxation.network import Lane, Network, closing_min, stock_t
from problem.mine.relaxation.solver import Expression, Program, Variable, total
from problem.mine.relaxation.windows import Window, open_windows
from problem.mine.scenario import Charger, Dump, Face, Material, Scenario, Shovel
from problem.mine.shovels import shovel_groups

MOST_EXTRA_SHOVELS = 20

Trips = dict[Lane, Variable]


class Margins(NamedTuple):
    """Shares of what the scenario allows. Below 1 the model is no longer a bound."""

    use: float = 1  # of the time of trucks, shovels, bays and piles, and of a battery
    blend: float = 1  # of each grade tolerance


NO_MARGINS = Margins()


class Rule(NamedTuple):
    """A key of the scenario that constrains the flows."""

    key: str
    owner: str = ""
    element: str = ""


class Allowance(NamedTuple):
    amount: float
    excess: Variable  # how far it is overstepped: held at 0, except to find out what conflicts
    payloads: Collection[float]  # for a tonnage, the loads that make it up


def tonnes(trips: Trips, weight: Callable[[Lane], float] = lambda _: 1) -> Expression:
    return total(lane.truck.payload_t * weight(lane) * count for lane, count in trips.items())


def payloads(trips: Trips) -> set[float]:
    return {lane.truck.payload_t for lane in trips}


def off_target(lane: Lane, element: str) -> float:
    return lane.face.grade.get(element, 0) - lane.dump.grade_target[element]


def deviation(trips: Trips, element: str) -> Expression:
    """The sum of tonnes x (grade - target) over trips to one dump."""
    return tonnes(trips, lambda lane: off_target(lane, element))


class LoadedTrips:
    """A program of trips by lane that keep those limits, whatever trucks it takes to drive them."""

    def __init__(self, scenario: Scenario, networks: list[Network], margins: Margins) -> None:
        self.scenario, self.networks, self.margins = scenario, networks, margins
        self.program = Program()
        self.trips = {lane: self.program.variable() for own in networks for lane in own.lanes}
        self.trips_from = self._trips_by(lambda lane: lane.face.name)
        self.trips_to = self._trips_by(lambda lane: lane.dump.name)
        self.trips_at = self._trips_by(lambda lane: lane.shovel.name)
        self.allowances: dict[Rule, Allowance] = {}
        self.active: dict[str, Variable] = {}  # by face, if they cannot all work

        self.program.require(total(self.trips.values()) >= 1)
        self._limit_active_faces()
        for face in scenario.faces:
            self._limit_face(face)
        for dump in scenario.dumps:
            self._limit_dump(dump)
            self._limit_blend(dump)
            self._limit_bays(dump)
        for name, group in shovel_groups(scenario).items():
            if self.trips_at[name]:
                self._limit_shovels(group)

    def enforce(self, limits: Collection[Rule]) -> None:
        """Hold those limits, and lift all the others."""
        for limit, allowance in self.allowances.items():
            self.program.confine(allowance.excess, most=0 if limit in limits else inf)

    def _trips_by(self, key: Callable[[Lane], str]) -> defaultdict[str, Trips]:
        grouped: defaultdict[str, Trips] = defaultdict(dict)
        for lane, count in self.trips.items():
            grouped[key(lane)][lane] = count
        return grouped

    def _allow(self, limit: Rule, amount: float, loads: Collection[float] = ()) -> Variable:
        self.allowances[limit] = Allowance(amount, self.program.variable(most=0), loads)
        return self.allowances[limit].excess

    def _limit(self, limit: Rule, used: Expression, amount: float, unit: float = 1) -> None:
        self.program.require(used <= unit * (amount + self._allow(limit, amount)))

    def _limit_tonnes(self, limit: Rule, trips: Trips, most_t: float) -> None:
        if trips and most_t < inf:
            most_t = round_down(most_t, payloads(trips))
            self.program.require(
                tonnes(trips) <= most_t + self._allow(limit, most_t, payloads(trips))
            )

    def _limit_active_faces(self) -> None:
        most = self.scenario.max_active_faces
        if most is not None and most < len(self.trips_from):
            self.active = {face: self.program.variable(most=1) for face in self.trips_from}
            self._limit(Rule("max_active_faces"), total(self.active.values()), most)

    def _limit_face(self, face: Face) -> None:
        trips = self.trips_from[face.name]
        if face.max_loads is not None:
            self._limit(Rule("max_loads", face.name), total(trips.values()), face.max_loads)
        for material in get_args(Material):
            taken = {lane: count for lane, count in trips.items() if lane.dump.material == material}
            self._limit_tonnes(Rule(f"{material}_t", face.name), taken, stock_t(face, material))

    def _limit_dump(self, dump: Dump) -> None:
        trips = self.trips_to[dump.name]
        if dump.min_t:
            least_t = round_up(dump.min_t, payloads(trips))
            excess = self._allow(Rule("min_t", dump.name), least_t, payloads(trips))
            self.program.require(tonnes(trips) >= least_t - excess)
        self._limit_tonnes(Rule("max_t", dump.name), trips, dump.max_t)

    def _limit_blend(self, dump: Dump) -> None:
        trips = self.trips_to[dump.name]
        for element, tolerance in dump.grade_tolerance.items():
            excess = self._allow(Rule("grade_tolerance", dump.name, element), tolerance)
            allowed = self.margins.blend * tolerance * tonnes(trips) + (dump.min_t or 1) * excess
            off = deviation(trips, element)
            self.program.require(off <= allowed)
            self.program.require(-off <= allowed)

    def _limit_shovels(self, group: list[Shovel]) -> None:
        trips = self.trips_at[group[0].name]
        windows = _shovel_windows(self.scenario, group, trips, self.networks)
        load_min = min(lane.load_min for lane in trips)
        loads = [sum(window.jobs(load_min) for window in own) for own in windows]
        capacities: list[tuple[Expression, Sequence[float]]] = [(total(trips.values()), loads)]
        if rate := group[0].rate_t_per_min:
            most_t = [
                sum(round_down(window.minutes * rate, payloads(trips)) for window in own)
                for own in windows
            ]
            capacities.append((tonnes(trips), most_t))

        active = self.active.get(group[0].face, 1)
        extra = self._allow(Rule("shovels", group[0].name), len(group))
        self.program.require(extra <= MOST_EXTRA_SHOVELS * active)
        for used, by_shovel in capacities:
            most = sum(by_shovel) * active + max(by_shovel) * extra
            self.program.require(used <= self.margins.use * most)

    def _limit_bays(self, dump: Dump) -> None:
        if dump.unload_min and (trips := self.trips_to[dump.name]):
            loads = self.margins.use * _loads_per_bay(self.scenario, dump, self.networks)
            self._limit(Rule("bays", dump.name), total(trips.values()), dump.bays, loads)


def _shovel_windows(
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


def _loads_per_bay(scenario: Scenario, dump: Dump, networks: list[Network]) -> int:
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
