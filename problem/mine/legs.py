"""Each drive's length, time and energy, a load's time, and a battery's usable charge."""

from math import inf
from typing import NamedTuple

from problem.mine.rules import usable_chargers
from problem.mine.scenario import Road, Scenario, Shovel, TruckType


class Leg(NamedTuple):
    km: float
    minutes: float
    kwh: float  # below 0 when it regenerates
    litres: float

    @property
    def energy(self) -> float:
        """In kWh or litres, whichever the truck runs on."""
        return self.kwh + self.litres


def load_minutes(shovel: Shovel, truck: TruckType) -> float:
    return shovel.load_min or truck.payload_t / (shovel.rate_t_per_min or inf)


def haul_leg(truck: TruckType, road: Road) -> Leg:
    minutes = 60 * road.km / truck.loaded_kmh if road.haul_min is None else road.haul_min
    return _leg(truck, road.km, minutes, truck.loaded_per_km * road.loaded_energy_factor)


def return_leg(truck: TruckType, road: Road) -> Leg:
    km = road.km if road.return_km is None else road.return_km
    minutes = 60 * km / truck.empty_kmh if road.return_min is None else road.return_min
    return _leg(truck, km, minutes, truck.empty_per_km * road.empty_energy_factor)


def level_leg(truck: TruckType, km: float) -> Leg:
    """An empty drive off the haul roads: from the depot, or to or from a charger."""
    return _leg(truck, km, 60 * km / truck.empty_kmh, truck.empty_per_km)


def usable_kwh(truck: TruckType) -> float:
    """The charge between full and the reserve. A truck with no battery never runs out."""
    if truck.power == "diesel" or truck.battery_kwh is None:
        return inf
    return truck.battery_kwh - truck.reserve_kwh


def starting_kwh(truck: TruckType) -> float:
    """The part of `usable_kwh` that a truck starts with."""
    if truck.start_kwh is None or usable_kwh(truck) == inf:
        return usable_kwh(truck)
    return truck.start_kwh - truck.reserve_kwh


def ending_kwh(truck: TruckType) -> float:
    """The part of `usable_kwh` that a truck must end with."""
    return max((truck.end_kwh or 0) - truck.reserve_kwh, 0) if usable_kwh(truck) < inf else 0


def escape_kwh(scenario: Scenario, truck: TruckType) -> list[float]:
    """By dump, the least energy that takes an empty truck to a charger.

    It is 0 where no charger can be reached on a full battery, as in a mine that has none: there a
    truck works down to its reserve.
    """
    needed = {dump.name: inf for dump in scenario.dumps} | {f.name: inf for f in scenario.faces}
    for charger in (chargers := usable_chargers(scenario)):
        needed[charger.dump] = min(needed[charger.dump], level_leg(truck, charger.km).kwh)
    with_charger = {charger.dump for charger in chargers}
    drives = [(road.face, road.dump, level_leg(truck, road.km).kwh) for road in scenario.roads]
    drives += [
        (road.dump, road.face, max(0, return_leg(truck, road).kwh))
        for road in scenario.roads
        if road.dump not in with_charger
    ]
    improved = True
    while improved:
        improved = False
        for start, end, kwh in drives:
            if kwh + needed[end] < needed[start]:
                needed[start], improved = kwh + needed[end], True
    full_kwh = usable_kwh(truck)
    return [needed[dump.name] if needed[dump.name] < full_kwh else 0 for dump in scenario.dumps]


def _leg(truck: TruckType, km: float, minutes: float, per_km: float) -> Leg:
    if truck.power == "diesel":
        return Leg(km, minutes, kwh=0, litres=max(0, km * per_km))
    return Leg(km, minutes, kwh=km * per_km, litres=0)
