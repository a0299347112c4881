"""The scenario by name: its places, the legs between them, and its trucks' batteries."""

from typing import NamedTuple

from problem.mine.scenario import DEPOT, Scenario, Shovel, TruckType
from problem.mine.verifier.tolerances import COLUMN, DRIFT_MIN, NOISE, ROUNDING_MIN, agrees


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


class Battery:
    """Eq. 12: after every leg the charge lies between the reserve and a full battery.

    A charge is known only by its rounded times, so each adds a little doubt about the level,
    and the schedule gets the benefit of it.
    """

    def __init__(self, full_kwh: float, reserve_kwh: float, kwh: float) -> None:
        self.full_kwh = full_kwh
        self.reserve_kwh = reserve_kwh
        self.kwh = kwh
        self.doubt_kwh = NOISE

    @classmethod
    def of(cls, truck: TruckType) -> "Battery | None":
        if truck.power == "diesel" or truck.battery_kwh is None:
            return None
        start_kwh = truck.battery_kwh if truck.start_kwh is None else truck.start_kwh
        return cls(truck.battery_kwh, truck.reserve_kwh, start_kwh)

    def draw(self, kwh: float) -> float:
        """Returns what was really drawn: regeneration stops at full."""
        drawn = max(kwh, self.kwh - self.full_kwh)
        self.kwh -= drawn
        return drawn

    def charge(self, power_kw: float, minutes: float) -> float:
        """Returns the kWh that did not fit, or 0 if rounding explains them."""
        kwh_per_min = power_kw / 60
        if self.doubt_kwh < kwh_per_min * DRIFT_MIN:
            self.doubt_kwh += kwh_per_min * ROUNDING_MIN
        reached = self.kwh + kwh_per_min * minutes
        self.kwh = min(reached, self.full_kwh)
        excess = reached - self.full_kwh
        return excess if excess > self.doubt_kwh else 0.0

    def is_below_reserve(self) -> bool:
        return self.kwh < self.reserve_kwh - self.doubt_kwh

    def could_hold(self, kwh: float) -> bool:
        return agrees(kwh, self.kwh, COLUMN + self.doubt_kwh)
