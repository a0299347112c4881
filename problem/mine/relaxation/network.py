"""Where one type of truck can drive, and what each leg takes."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from problem.mine.legs import (
    Leg,
    haul_leg,
    level_leg,
    load_minutes,
    return_leg,
    starting_kwh,
    usable_kwh,
)
from problem.mine.payloads import SLIVER, SLIVER_MIN
from problem.mine.relaxation.windows import Window, gaps, open_windows
from problem.mine.roads import haul_roads
from problem.mine.rules import can_load
from problem.mine.scenario import Dump, Face, Material, Road, Scenario, Shovel, TruckType
from problem.mine.shovels import shovel_groups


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
        return load_minutes(self.shovel, self.truck)

    @property
    def minutes(self) -> float:
        return self.load_min + self.haul.minutes + self.dump.unload_min


class Network(NamedTuple):
    truck: TruckType
    lanes: list[Lane]
    starts: dict[str, Leg]  # from the depot, by face
    returns: dict[tuple[str, str], Leg]  # by dump and face
    drives_back: dict[tuple[str, str], Leg]  # empty, by face and dump
    down: dict[str, list[Window]]  # when those may set off, by face
    arrival_min: dict[str, float]  # the earliest that a truck can be at each face


def stock_t(face: Face, material: Material) -> float:
    return face.ore_t if material == "ore" else face.waste_t


def possible_lanes(scenario: Scenario, truck: TruckType) -> list[Lane]:
    """Every road from a shovel that can load the truck to a dump for what its face holds."""
    faces = {face.name: face for face in scenario.faces}
    dumps = {dump.name: dump for dump in scenario.dumps}
    groups = defaultdict(list)
    for shovel, *_ in shovel_groups(scenario).values():
        if can_load(shovel, truck):
            groups[shovel.face].append(shovel)
    return [
        Lane(shovel, faces[road.face], dumps[road.dump], truck, _capped(haul_leg, truck, road))
        for road in haul_roads(scenario)
        if stock_t(faces[road.face], dumps[road.dump].material) > 0
        for shovel in groups[road.face]
    ]


def lanes_by_road(scenario: Scenario) -> dict[Road, int]:
    """How many `possible_lanes` there are over all types of truck, on each road that has any."""
    faces = {face.name: face for face in scenario.faces}
    materials = {dump.name: dump.material for dump in scenario.dumps}
    loadable = Counter[str]()
    for shovel, *_ in shovel_groups(scenario).values():
        loadable[shovel.face] += sum(can_load(shovel, truck) for truck in scenario.trucks)
    return {
        road: loadable[road.face]
        for road in haul_roads(scenario)
        if loadable[road.face] and stock_t(faces[road.face], materials[road.dump]) > 0
    }


def faces_down(scenario: Scenario) -> dict[str, list[Window]]:
    """When each face or any of its shovels is down, for those that ever are."""
    shift, stopped = Window(0, scenario.shift_min), {stop.where for stop in scenario.downtime}
    places = {face.name: {face.name} for face in scenario.faces}
    for shovel in scenario.shovels:
        places[shovel.face].add(shovel.name)
    return {
        face: windows
        for face, own in places.items()
        if own & stopped and (windows := gaps(open_windows(scenario, own, shift), shift))
    }


def network(scenario: Scenario, truck: TruckType, down: dict[str, list[Window]]) -> Network:
    """The legs of that type, less those that its battery or the shift's length rules out.

    down: when an empty truck may drive back from each face.
    """
    starts = {face.name: level_leg(truck, face.start_km) for face in scenario.faces}
    starts = {face: leg for face, leg in starts.items() if _within(leg.energy, starting_kwh(truck))}
    roads = haul_roads(scenario)
    returns = {(road.dump, road.face): _capped(return_leg, truck, road) for road in roads}
    returns = {ends: leg for ends, leg in returns.items() if _within(leg.energy, usable_kwh(truck))}

    most_kwh: defaultdict[str, float] = defaultdict(lambda: -inf)
    most_kwh.update({face: starting_kwh(truck) - leg.energy for face, leg in starts.items()})
    for (_, face), leg in returns.items():
        most_kwh[face] = max(most_kwh[face], usable_kwh(truck) - max(leg.energy, 0))
    lanes = possible_lanes(scenario, truck)
    lanes = [lane for lane in lanes if _within(lane.haul.energy, most_kwh[lane.face.name])]

    # No truck charges before it has left its first face.
    first_faces = {
        lane.face.name
        for lane in lanes
        if (start := starts.get(lane.face.name))
        and _within(start.energy + lane.haul.energy, starting_kwh(truck))
    }
    starts = {face: leg for face, leg in starts.items() if face in first_faces or face in down}

    # A maintenance stop can fill the wait for the downtime, and is taken off the shift below.
    opens = {face: windows[0].start_min - truck.maintenance_min for face, windows in down.items()}
    arrival_min = _earliest_arrivals(lanes, starts, returns, opens)
    closing = {dump.name: closing_min(scenario, dump) for dump in scenario.dumps}
    latest_min = scenario.shift_min - truck.maintenance_min
    lanes = [
        lane
        for lane in lanes
        if _within(
            arrival_min.get(lane.face.name, inf) + lane.minutes - SLIVER_MIN,
            min(closing[lane.dump.name], latest_min),
        )
    ]
    drives_back = {
        (face, dump): leg
        for (dump, face), leg in returns.items()
        if face in down and _within(arrival_min[face] - SLIVER_MIN, down[face][-1].end_min)
    }
    ways = [*((lane.face.name, lane.dump.name) for lane in lanes), *drives_back]
    faces, dumps = {face for face, _ in ways}, {dump for _, dump in ways}
    return Network(
        truck,
        lanes,
        {face: leg for face, leg in starts.items() if face in faces},
        {ends: leg for ends, leg in returns.items() if ends[0] in dumps and ends[1] in faces},
        drives_back,
        {face: down[face] for face, _ in drives_back},
        arrival_min,
    )


def closing_min(scenario: Scenario, dump: Dump) -> float:
    """The latest that an unload can end there."""
    if not dump.unload_min:
        return scenario.shift_min
    windows = open_windows(scenario, [dump.name], Window(0, scenario.shift_min))
    return max((window.end_min for window in windows if window.jobs(dump.unload_min)), default=0)


def first_unloaded_min(dump: str, networks: list[Network]) -> float:
    lanes = ((own, lane) for own in networks for lane in own.lanes if lane.dump.name == dump)
    return min((own.arrival_min[lane.face.name] + lane.minutes for own, lane in lanes), default=inf)


def _earliest_arrivals(
    lanes: list[Lane],
    starts: dict[str, Leg],
    returns: dict[tuple[str, str], Leg],
    back_from_min: dict[str, float],
) -> dict[str, float]:
    """Shortest paths: a trip from a nearer face can be quicker than the road from the depot."""
    at_face = {face: leg.minutes for face, leg in starts.items()}
    while True:
        before = dict(at_face)
        at_dump: defaultdict[str, float] = defaultdict(lambda: inf)
        for lane in lanes:
            done = at_face.get(lane.face.name, inf) + lane.minutes
            at_dump[lane.dump.name] = min(at_dump[lane.dump.name], done)
        for (dump, face), leg in returns.items():
            if face in back_from_min:
                leaves = max(at_face.get(face, inf), back_from_min[face])
                at_dump[dump] = min(at_dump[dump], leaves + leg.minutes)
        for (dump, face), leg in returns.items():
            at_face[face] = min(at_face.get(face, inf), at_dump[dump] + leg.minutes)
        if at_face == before:
            return at_face


def _capped(drive: Callable[[TruckType, Road], Leg], truck: TruckType, road: Road) -> Leg:
    """No drive regains more than the battery can hold."""
    leg = drive(truck, road)
    return leg._replace(kwh=max(leg.kwh, -usable_kwh(truck)))


def _within(amount: float, limit: float) -> bool:
    return amount <= limit + SLIVER
