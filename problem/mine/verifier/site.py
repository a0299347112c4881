"""The scenario by name: its places, and the legs that a truck may drive between them."""

from typing import NamedTuple

from problem.mine.scenario import DEPOT, Scenario, Shovel, TruckType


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
        self.places = dict.fromkeys([DEPOT, *self.faces, *self.dumps, *self.chargers])
        self.hauls = {
            (road.face, road.dump): Leg(road.km, True, road.haul_min, road.loaded_energy_factor)
            for road in scenario.roads
        }
        self.empty_legs = empty_legs(scenario)


def empty_legs(scenario: Scenario) -> dict[tuple[str, str], Leg]:
    legs = {(DEPOT, face.name): Leg(face.start_km) for face in scenario.faces}
    for road in scenario.roads:
        km = road.km if road.return_km is None else road.return_km
        legs[road.dump, road.face] = Leg(km, False, road.return_min, road.empty_energy_factor)
    for charger in scenario.chargers:
        legs[charger.dump, charger.name] = legs[charger.name, charger.dump] = Leg(charger.km)
    return legs


def loading_minutes(shovel: Shovel, truck: TruckType) -> float:
    if shovel.rate_t_per_min is not None:
        return truck.payload_t / shovel.rate_t_per_min
    assert shovel.load_min is not None  # a scenario's shovel has one or the other
    return shovel.load_min
