"""Where one type of truck can drive, and what each leg takes."""

from collections import defaultdict
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from problem.mine.relaxation.payloads import SLIVER
from problem.mine.relaxation.windows import Window, open_windows
from problem.mine.scenario import Dump, Face, Material, Road, Scenario, Shovel, TruckType
from problem.mine.shovels import shovel_groups

MIN_PER_H = 60


class Leg(NamedTuple):
    km: float
    minutes: float
    energy: float  # kWh or litres; below 0 when it regenerates


@dataclass(frozen=True, eq=False)
class Lane:
    """A loaded trip: from a group of identical shovels, known by its first, to a dump."""

    shovel: Shovel
    face: Face
    dump: Dump
    truck: TruckType
    haul: Leg

    @property
    def load_min(self) -> float:
        if self.shovel.rate_t_per_min:
            return self.truck.payload_t / self.shovel.rate_t_per_min
        return self.shovel.load_min or 0

    @property
    def minutes(self) -> float:
        return self.load_min + self.haul.minutes + self.dump.unload_min


class Network(NamedTuple):
    truck: TruckType
    lanes: list[Lane]
    starts: dict[str, Leg]  # from the depot, by face
    returns: dict[tuple[str, str], Leg]  # by dump and face
    arrival_min: dict[str, float]  # the earliest that a truck can be at each face


def stock_t(face: Face, material: Material) -> float:
    return face.ore_t if material == "ore" else face.waste_t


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


def empty_leg(truck: TruckType, km: float, factor: float = 1, minutes: float | None = None) -> Leg:
    return _leg(truck, km, truck.empty_kmh, truck.empty_per_km * factor, minutes)


def possible_lanes(scenario: Scenario, truck: TruckType) -> list[Lane]:
    """Every road from a shovel to a dump for a material that its face holds."""
    faces = {face.name: face for face in scenario.faces}
    dumps = {dump.name: dump for dump in scenario.dumps}
    groups = defaultdict(list)
    for shovel, *_ in shovel_groups(scenario).values():
        groups[shovel.face].append(shovel)
    return [
        Lane(shovel, faces[road.face], dumps[road.dump], truck, _haul(truck, road))
        for road in scenario.roads
        if stock_t(faces[road.face], dumps[road.dump].material) > 0
        for shovel in groups[road.face]
    ]


def network(scenario: Scenario, truck: TruckType) -> Network:
    """The legs of that type, less those that its battery or the shift's length rules out."""
    starts = {face.name: empty_leg(truck, face.start_km) for face in scenario.faces}
    starts = {face: leg for face, leg in starts.items() if _within(leg.energy, starting_kwh(truck))}
    returns = {(road.dump, road.face): _return(truck, road) for road in scenario.roads}
    returns = {ends: leg for ends, leg in returns.items() if _within(leg.energy, usable_kwh(truck))}

    most_kwh: defaultdict[str, float] = defaultdict(lambda: -inf)
    most_kwh.update({face: starting_kwh(truck) - leg.energy for face, leg in starts.items()})
    for (_, face), leg in returns.items():
        most_kwh[face] = max(most_kwh[face], usable_kwh(truck) - max(leg.energy, 0))
    lanes = possible_lanes(scenario, truck)
    lanes = [lane for lane in lanes if _within(lane.haul.energy, most_kwh[lane.face.name])]

    # No truck charges before its first unload.
    first_faces = {
        lane.face.name
        for lane in lanes
        if (start := starts.get(lane.face.name))
        and _within(start.energy + lane.haul.energy, starting_kwh(truck))
    }
    starts = {face: leg for face, leg in starts.items() if face in first_faces}

    arrival_min = _earliest_arrivals(lanes, starts, returns)
    closing = {dump.name: closing_min(scenario, dump) for dump in scenario.dumps}
    latest_min = scenario.shift_min - truck.maintenance_min
    lanes = [
        lane
        for lane in lanes
        if _within(
            arrival_min.get(lane.face.name, inf) + lane.minutes,
            min(closing[lane.dump.name], latest_min),
        )
    ]
    faces, dumps = {lane.face.name for lane in lanes}, {lane.dump.name for lane in lanes}
    return Network(
        truck,
        lanes,
        {face: leg for face, leg in starts.items() if face in faces},
        {ends: leg for ends, leg in returns.items() if ends[0] in dumps and ends[1] in faces},
        arrival_min,
    )


def closing_min(scenario: Scenario, dump: Dump) -> float:
    """The latest that an unload can end there."""
    if not dump.unload_min:
        return scenario.shift_min
    windows = open_windows(scenario, [dump.name], Window(0, scenario.shift_min))
    return max((window.end_min for window in windows if window.jobs(dump.unload_min)), default=0)


def _earliest_arrivals(
    lanes: list[Lane], starts: dict[str, Leg], returns: dict[tuple[str, str], Leg]
) -> dict[str, float]:
    """Shortest paths: a trip from a nearer face can be quicker than the road from the depot."""
    at_face = {face: leg.minutes for face, leg in starts.items()}
    while True:
        before = dict(at_face)
        unloaded: dict[str, float] = {}
        for lane in lanes:
            done = at_face.get(lane.face.name, inf) + lane.minutes
            unloaded[lane.dump.name] = min(unloaded.get(lane.dump.name, inf), done)
        for (dump, face), leg in returns.items():
            at_face[face] = min(at_face.get(face, inf), unloaded.get(dump, inf) + leg.minutes)
        if at_face == before:
            return at_face


def _haul(truck: TruckType, road: Road) -> Leg:
    per_km = truck.loaded_per_km * road.loaded_energy_factor
    return _leg(truck, road.km, truck.loaded_kmh, per_km, road.haul_min)


def _return(truck: TruckType, road: Road) -> Leg:
    km = road.km if road.return_km is None else road.return_km
    return empty_leg(truck, km, road.empty_energy_factor, road.return_min)


def _leg(truck: TruckType, km: float, kmh: float, per_km: float, minutes: float | None) -> Leg:
    most_regained = 0 if truck.power == "diesel" else usable_kwh(truck)
    return Leg(
        km,
        km / kmh * MIN_PER_H if minutes is None else minutes,
        max(km * per_km, -most_regained),
    )


def _within(amount: float, limit: float) -> bool:
    return amount <= limit + SLIVER
