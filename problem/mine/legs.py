"""How far, how long and how much energy each possible drive takes, and how long a load."""

from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats
from problem.mine.evaluation.tables import LEG
from problem.mine.records import Table
from problem.mine.scenario import Charger, Road, Scenario, Shovel, TruckType


class Leg(NamedTuple):
    km: float
    minutes: float
    kwh: float
    litres: float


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


def return_legs(scenario: Scenario) -> Table:
    face_row = {face.name: row for row, face in enumerate(scenario.faces)}
    dump_row = {dump.name: row for row, dump in enumerate(scenario.dumps)}
    legs = np.zeros((len(scenario.trucks), len(dump_row) + 1, len(face_row)), LEG)
    legs["minutes"] = inf
    for truck_type, truck in enumerate(scenario.trucks):
        for road in scenario.roads:
            legs[truck_type, dump_row[road.dump], face_row[road.face]] = return_leg(truck, road)
        legs[truck_type, -1] = [level_leg(truck, face.start_km) for face in scenario.faces]
    return legs


def detour_legs(scenario: Scenario, chargers: list[Charger]) -> Table:
    legs = [[level_leg(truck, charger.km) for charger in chargers] for truck in scenario.trucks]
    return np.array(legs, LEG)


def escape_kwh(scenario: Scenario) -> Floats:
    """By type and dump, the least energy that takes an empty truck to a charger.

    It is 0 where no charger can be reached on a full battery, as in a mine that has none: there a
    truck works down to its reserve.
    """
    return np.array([_escape_kwh(scenario, truck) for truck in scenario.trucks], float)


def _escape_kwh(scenario: Scenario, truck: TruckType) -> list[float]:
    needed = {dump.name: inf for dump in scenario.dumps} | {f.name: inf for f in scenario.faces}
    for charger in scenario.chargers:
        needed[charger.dump] = min(needed[charger.dump], level_leg(truck, charger.km).kwh)
    with_charger = {charger.dump for charger in scenario.chargers}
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
    full_kwh = (truck.battery_kwh or 0) - truck.reserve_kwh
    return [needed[dump.name] if needed[dump.name] < full_kwh else 0 for dump in scenario.dumps]


def _leg(truck: TruckType, km: float, minutes: float, per_km: float) -> Leg:
    if truck.power == "diesel":
        return Leg(km, minutes, kwh=0, litres=max(0, km * per_km))
    return Leg(km, minutes, kwh=km * per_km, litres=0)
