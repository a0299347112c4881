"""Driving a shift's own assignments through a scenario: its times, and first come, first served."""

from collections.abc import Generator, Iterable, Mapping
from heapq import heappop, heappush
from typing import NamedTuple

from problem.mine.fitting.cycles import Cycle
from problem.mine.legs import Leg, haul_leg, level_leg, load_minutes, return_leg
from problem.mine.scenario import DEPOT, Scenario, TruckType
from problem.mine.schedule import Activity, ActivityKind

WORK = ("empty", "load", "haul", "unload")


class Route(NamedTuple):
    cycles: list[Cycle]
    start_min: float = 0.0
    stop_before: int = 0  # the cycle before whose load the truck makes its one stop


def drive(scenario: Scenario, routes: Mapping[str, Route]) -> dict[str, list[Activity]]:
    """Each truck's rows, given its route. They may run past the end of the shift."""
    pit = _Pit(scenario)
    types = {unit: own for own in scenario.trucks for unit in own.units}
    trucks = {name: _Truck(name, types[name], route.start_min) for name, route in routes.items()}
    drivers = {name: pit.follow(trucks[name], route) for name, route in routes.items()}
    arrivals = sorted((truck.clock, name) for name, truck in trucks.items())
    while arrivals:
        _, name = heappop(arrivals)
        if (clock := next(drivers[name], None)) is not None:
            heappush(arrivals, (clock, name))
    return {name: truck.rows for name, truck in trucks.items()}


def minutes_of(rows: Iterable[Activity], *activities: str) -> float:
    return sum(row.end_min - row.start_min for row in rows if row.activity in activities)


class _Truck:
    def __init__(self, name: str, model: TruckType, clock: float) -> None:
        self.name, self.type, self.clock = name, model, clock
        self.place, self.material = DEPOT, ""
        self.rows: list[Activity] = []

    def do(self, activity: ActivityKind, minutes: float, slot: str = "") -> None:
        self._add(activity, minutes, self.place, slot, 0)

    def go(self, activity: ActivityKind, leg: Leg, place: str) -> None:
        self._add(activity, leg.minutes, place, "", leg.km)

    def wait_until(self, clock: float) -> None:
        if clock > self.clock:
            self.do("wait", clock - self.clock)

    def _add(self, activity: ActivityKind, minutes: float, to: str, slot: str, km: float) -> None:
        who, when = (self.name, self.type.name), (self.clock, self.clock + minutes)
        cargo = self.material, self.type.payload_t if self.material else 0
        self.rows.append(Activity(*who, activity, *when, self.place, to, slot, *cargo, km))
        self.clock, self.place = when[1], to


class _Pit:
    def __init__(self, scenario: Scenario) -> None:
        self._faces = {face.name: face for face in scenario.faces}
        self._shovels = {shovel.name: shovel for shovel in scenario.shovels}
        self._dumps = {dump.name: dump for dump in scenario.dumps}
        self._roads = {(road.face, road.dump): road for road in scenario.roads}
        self._shovel_free = dict.fromkeys(self._shovels, 0.0)
        self._bays_free = {dump.name: [0.0] * dump.bays for dump in scenario.dumps}

    def follow(self, truck: _Truck, route: Route) -> Generator[float, None, None]:
        """Yields the time whenever the truck joins a queue, so that earlier ones can go first."""
        for index, cycle in enumerate(route.cycles):
            self._drive_to_face(truck, cycle.face)
            if index == route.stop_before and truck.type.maintenance_min:
                truck.do("maintenance", truck.type.maintenance_min)
            yield truck.clock
            self._load(truck, cycle)
            truck.go("haul", haul_leg(truck.type, self._roads[cycle.face, cycle.dump]), cycle.dump)
            yield truck.clock
            self._unload(truck)

    def _drive_to_face(self, truck: _Truck, face: str) -> None:
        if truck.place != DEPOT:
            truck.go("empty", return_leg(truck.type, self._roads[face, truck.place]), face)
        elif km := self._faces[face].start_km:
            truck.go("empty", level_leg(truck.type, km), face)
        truck.place = face

    def _load(self, truck: _Truck, cycle: Cycle) -> None:
        truck.wait_until(self._shovel_free[cycle.shovel])
        truck.material = self._dumps[cycle.dump].material
        truck.do("load", load_minutes(self._shovels[cycle.shovel], truck.type), cycle.shovel)
        self._shovel_free[cycle.shovel] = truck.clock

    def _unload(self, truck: _Truck) -> None:
        free = self._bays_free[truck.place]
        bay = free.index(min(free))
        truck.wait_until(free[bay])
        truck.do("unload", self._dumps[truck.place].unload_min, str(bay + 1))
        free[bay], truck.material = truck.clock, ""
