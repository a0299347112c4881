"""The scenario by name: its places, the legs between them, and what is down when."""

from collections import defaultdict
from typing import NamedTuple

from problem.mine.naming import unit_names
from problem.mine.scenario import DEPOT, Downtime, Scenario, Shovel, TruckType
from problem.mine.verifier.tolerances import ROUNDING_MIN


class Leg(NamedTuple):
    km: float
    loaded: bool = False
    measured_min: float | None = None
    energy_factor: float = 1.0

    def minutes(self, truck: TruckType) -> float:
        if self.measured_min is not None:
            return self.measured_min
        return 60 * self.km / (truck.loaded_kmh if self.loaded else truck.empty_kmh)

    def energy(self, truck: TruckType) -> float:
        """In kWh or litres; negative downhill."""
        per_km = truck.loaded_per_km if self.loaded else truck.empty_per_km
        return self.km * per_km * self.energy_factor


class Site:
    def __init__(self, scenario: Scenario) -> None:
        self.shift_min = scenario.shift_min
        self.types = {truck.name: truck for truck in scenario.trucks}
        self.faces = {face.name: face for face in scenario.faces}
        self.shovels = {shovel.name: shovel for shovel in scenario.shovels}
        self.dumps = {dump.name: dump for dump in scenario.dumps}
        self.chargers = {charger.name: charger for charger in scenario.chargers}
        self.breaks = {rest.name: rest for rest in scenario.breaks}
        self.places = dict.fromkeys([DEPOT, *self.faces, *self.dumps, *self.chargers])
        self.hauls = {
            (road.face, road.dump): Leg(road.km, True, road.haul_min, road.loaded_energy_factor)
            for road in scenario.roads
        }
        self.empty_legs = empty_legs(scenario)
        self.face_downtime: defaultdict[str, list[Downtime]] = defaultdict(list)  # or a shovel's
        self.truck_downtime: defaultdict[str, list[Downtime]] = defaultdict(list)
        for stop in scenario.downtime:
            if shovel := self.shovels.get(stop.where):
                self.face_downtime[shovel.face].append(stop)
            elif stop.where in self.faces:
                self.face_downtime[stop.where].append(stop)
            elif stop.where not in self.dumps and stop.where not in self.chargers:
                self.truck_downtime[stop.where].append(stop)
        self.fixed_names = fixed_names(scenario, set(self.truck_downtime))

    def has_something_down(self, face: str, time_min: float) -> bool:
        stops = self.face_downtime[face]
        return any(stop.start_min - ROUNDING_MIN <= time_min < stop.end_min for stop in stops)


def fixed_names(scenario: Scenario, trucks_down: set[str]) -> dict[str, list[str]]:
    """By type, for those with `units`, and those where another name would dodge a downtime."""
    all_names = unit_names([vars(truck) for truck in scenario.trucks])
    return {
        truck.name: names
        for truck, names in zip(scenario.trucks, all_names, strict=True)
        if truck.units or not trucks_down.isdisjoint(names)
    }


def empty_legs(scenario: Scenario) -> dict[tuple[str, str], Leg]:
    legs = {(DEPOT, face.name): Leg(face.start_km) for face in scenario.faces}
    for road in scenario.roads:
        km = road.km if road.return_km is None else road.return_km
        return_leg = Leg(km, False, road.return_min, road.empty_energy_factor)
        legs[road.dump, road.face] = return_leg
        legs[road.face, road.dump] = return_leg  # the drive back from a face that is down
    for charger in scenario.chargers:
        legs[charger.dump, charger.name] = legs[charger.name, charger.dump] = Leg(charger.km)
    return legs


def loading_minutes(shovel: Shovel, truck: TruckType) -> float:
    if shovel.rate_t_per_min is not None:
        return truck.payload_t / shovel.rate_t_per_min
    assert shovel.load_min is not None  # a scenario's shovel has one or the other
    return shovel.load_min
