"""The scenario's limits on loaded trips: tonnages, blends, faces, shovels and bays.

A shovel or bay is of use once a truck can be there, and while that truck can still finish.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from math import inf
from typing import NamedTuple, get_args

from problem.mine.payloads import SLIVER, SLIVER_MIN, round_down, round_up
from problem.mine.relaxation.hours import unloads_by_hour
from problem.mine.relaxation.network import Lane, Network, closing_min, first_unloaded_min, stock_t
from problem.mine.relaxation.solver import Expression, Program, Variable, total
from problem.mine.relaxation.windows import Window, open_windows
from problem.mine.rules import hours
from problem.mine.scenario import Dump, Face, Material, Scenario, Shovel
from problem.mine.shovels import shovel_groups

MOST_VARIABLES = 20_000  # at which one search takes a few seconds
MOST_EXTRA_SHOVELS = 20
DEMANDS = ("min_t", "hourly_min_t")
GRADE_SIDES = {"grade_min": -1, "grade_max": 1}  # the sign of a grade that is past the limit

Trips = dict[Lane, Variable]


class Margins(NamedTuple):
    """Shares of what the scenario allows. Below 1 the model is no longer a bound."""

    use: float = 1  # of the time of trucks, shovels, bays and piles, and of a battery
    blend: float = 1  # of each grade tolerance
    forgiven_grade: float = 0  # not a share: how far past its limit a blend may be


NO_MARGINS = Margins()


class Rule(NamedTuple):
    """A key of the scenario that constrains the flows."""

    key: str
    owner: str = ""
    element: str = ""  # or the type of truck that a shovel cannot load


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


def grade_tonnes(trips: Trips, element: str, less: float = 0) -> Expression:
    return tonnes(trips, lambda lane: lane.face.grade.get(element, 0) - less)


class LoadedTrips:
    """A program of trips by lane that keep those limits, whatever trucks it takes to drive them."""

    def __init__(self, scenario: Scenario, networks: list[Network], margins: Margins) -> None:
        self.scenario, self.networks, self.margins = scenario, networks, margins
        self.program = Program(MOST_VARIABLES)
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
            if dump.hourly_min_t or dump.hourly_max_t < inf:
                self._limit_hours(dump)
        for name, group in shovel_groups(scenario).items():
            if self.trips_at[name]:
                self._limit_shovels(group)

    def enforce(self, limits: Collection[Rule]) -> None:
        """Hold those limits, and lift all the others."""
        for limit, allowance in self.allowances.items():
            self.program.confine(allowance.excess, most=0 if limit in limits else inf)

    def allow(self, limit: Rule, amount: float, loads: Collection[float] = ()) -> Variable:
        """The excess over that limit, which all its constraints share."""
        if limit not in self.allowances:
            self.allowances[limit] = Allowance(amount, self.program.variable(most=0), loads)
        return self.allowances[limit].excess

    def limit(self, limit: Rule, used: Expression, amount: float, unit: float = 1) -> None:
        self.program.require(used <= unit * (amount + self.allow(limit, amount)))

    def _trips_by(self, key: Callable[[Lane], str]) -> defaultdict[str, Trips]:
        grouped: defaultdict[str, Trips] = defaultdict(dict)
        for lane, count in self.trips.items():
            grouped[key(lane)][lane] = count
        return grouped

    def _most_t(self, limit: Rule, trips: Trips, most_t: float) -> Expression:
        most_t = round_down(most_t + SLIVER, payloads(trips))
        return Expression(most_t + self.allow(limit, most_t, payloads(trips)))

    def _least_t(self, limit: Rule, trips: Trips, least_t: float) -> Expression:
        least_t = round_up(max(least_t - SLIVER, 0), payloads(trips))
        return Expression(least_t - self.allow(limit, least_t, payloads(trips)))

    def _limit_tonnes(self, limit: Rule, trips: Trips, most_t: float) -> None:
        if trips and most_t < inf:
            self.program.require(tonnes(trips) <= self._most_t(limit, trips, most_t))

    def _limit_active_faces(self) -> None:
        most = self.scenario.max_active_faces
        if most is not None and most < len(self.trips_from):
            self.active = {face: self.program.variable(most=1) for face in self.trips_from}
            self.limit(Rule("max_active_faces"), total(self.active.values()), most)

    def _limit_face(self, face: Face) -> None:
        trips = self.trips_from[face.name]
        if face.max_loads is not None:
            self.limit(Rule("max_loads", face.name), total(trips.values()), face.max_loads)
        for material in get_args(Material):
            taken = {lane: count for lane, count in trips.items() if lane.dump.material == material}
            self._limit_tonnes(Rule(f"{material}_t", face.name), taken, stock_t(face, material))

    def _limit_dump(self, dump: Dump) -> None:
        trips = self.trips_to[dump.name]
        if dump.min_t:
            least_t = self._least_t(Rule("min_t", dump.name), trips, dump.min_t)
            self.program.require(tonnes(trips) >= least_t)
        self._limit_tonnes(Rule("max_t", dump.name), trips, dump.max_t)

    def _limit_blend(self, dump: Dump) -> None:
        trips = self.trips_to[dump.name]
        for element, tolerance in dump.grade_tolerance.items():
            excess = self.allow(Rule("grade_tolerance", dump.name, element), tolerance)
            most_off = self.margins.blend * tolerance + self.margins.forgiven_grade
            allowed = most_off * tonnes(trips) + (dump.min_t or 1) * excess
            off = deviation(trips, element)
            self.program.require(off <= allowed)
            self.program.require(-off <= allowed)
        for key, side in GRADE_SIDES.items():
            for element, grade in getattr(dump, key).items():
                excess = self.allow(Rule(key, dump.name, element), grade)
                limit = grade + side * self.margins.forgiven_grade
                past = side * grade_tonnes(trips, element, less=limit)
                self.program.require(past <= (dump.min_t or 1) * excess)

    def _limit_hours(self, dump: Dump) -> None:
        """Hours in which the bays can take as many loads share a variable: their mean tonnes."""
        trips, whole_hours = self.trips_to[dump.name], hours(self.scenario)[0]
        unloads = unloads_by_hour(self.scenario, dump, first_unloaded_min(dump.name, self.networks))
        alike = Counter((loads, hour < whole_hours) for hour, loads in enumerate(unloads))
        fed = Expression()
        for (loads, is_whole), count in alike.items():
            hour_t = self.program.variable(most=inf if loads else 0)
            fed += count * hour_t
            if 0 < loads < inf:
                bay_t = loads * max(payloads(trips))
                self.limit(Rule("bays", dump.name), Expression(hour_t), dump.bays, bay_t)
            if is_whole and dump.hourly_min_t:
                least_t = self._least_t(Rule("hourly_min_t", dump.name), trips, dump.hourly_min_t)
                self.program.require(hour_t >= least_t)
            if is_whole and dump.hourly_max_t < inf:
                most_t = self._most_t(Rule("hourly_max_t", dump.name), trips, dump.hourly_max_t)
                self.program.require(hour_t <= most_t)
        self.program.require(tonnes(trips) == fed)

    def _limit_shovels(self, group: list[Shovel]) -> None:
        trips = self.trips_at[group[0].name]
        windows = _shovel_windows(self.scenario, group, trips, self.networks)
        load_min = min(lane.load_min for lane in trips)
        loads = [sum(window.jobs(load_min) for window in own) for own in windows]
        capacities: list[tuple[Expression, Sequence[float]]] = [(total(trips.values()), loads)]
        if rate := group[0].rate_t_per_min:
            sizes = payloads(trips)
            most_t = [
                sum(round_down((window.minutes + SLIVER_MIN) * rate, sizes) for window in own)
                for own in windows
            ]
            capacities.append((tonnes(trips), most_t))

        active = self.active.get(group[0].face, 1)
        extra = self.allow(Rule("shovels", group[0].name), len(group))
        self.program.require(extra <= MOST_EXTRA_SHOVELS * active)
        for used, by_shovel in capacities:
            most = sum(by_shovel) * active + max(by_shovel) * extra
            self.program.require(used <= self.margins.use * most)

    def _limit_bays(self, dump: Dump) -> None:
        if dump.unload_min and (trips := self.trips_to[dump.name]):
            loads = self.margins.use * _loads_per_bay(self.scenario, dump, self.networks)
            self.limit(Rule("bays", dump.name), total(trips.values()), dump.bays, loads)


def _shovel_windows(
    scenario: Scenario, group: list[Shovel], lanes: Collection[Lane], networks: list[Network]
) -> list[list[Window]]:
    """The windows of each of the group's shovels, from the first arrival to the last haul."""
    face = group[0].face
    opens = min(network.arrival_min.get(face, inf) for network in networks)
    dumps = {lane.dump.name: lane.dump for lane in lanes}
    closing = {name: closing_min(scenario, dump) for name, dump in dumps.items()}
    closes = max(
        closing[lane.dump.name] - lane.dump.unload_min - lane.haul.minutes for lane in lanes
    )
    return [open_windows(scenario, [face, shovel.name], Window(opens, closes)) for shovel in group]


def _loads_per_bay(scenario: Scenario, dump: Dump, networks: list[Network]) -> int:
    opens = first_unloaded_min(dump.name, networks) - dump.unload_min
    windows = open_windows(scenario, [dump.name], Window(opens, scenario.shift_min))
    return sum(window.jobs(dump.unload_min) for window in windows)
