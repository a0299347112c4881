"""The drives, stops and queues of a plan's trips, as arrays with an element a trip."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.mine.legs import Leg, haul_leg, level_leg, load_minutes, return_leg
from problem.mine.records import NONE, Table
from problem.mine.scenario import Scenario, TruckType
from problem.mine.solution import Solution


class Legs(NamedTuple):
    km: Floats
    minutes: Floats
    kwh: Floats
    litres: Floats


class Stops(NamedTuple):
    """When trucks are ready to be served, when they are, and for how long."""

    arrival: Floats
    start: Floats
    minutes: Floats


class Work(NamedTuple):
    """A trip runs: detour to a charger and back, approach, maintenance, load, haul, unload."""

    trips: Table
    is_first: Bools  # of its truck
    kind: Ints  # the truck type
    face: Ints
    road: Ints
    tonnes: Floats
    detour: Legs  # one way, and nothing for a trip without a charge
    approach: Legs  # from the depot or the previous dump
    haul: Legs
    maintenance_min: Floats
    load_min: Floats
    unload_min: Floats

    @property
    def km(self) -> Floats:
        return 2 * self.detour.km + self.approach.km + self.haul.km

    @property
    def litres(self) -> Floats:
        return 2 * self.detour.litres + self.approach.litres + self.haul.litres

    @property
    def charges(self) -> Bools:
        return np.asarray(self.trips["charger"] != NONE)

    @property
    def unload_end(self) -> Floats:
        return np.asarray(self.trips["unload_start"] + self.unload_min)

    @property
    def spans_min(self) -> Floats:
        """For each truck, the time from setting out to its last unload."""
        set_out = self.trips["load_start"] - self.maintenance_min - self.approach.minutes
        return np.asarray(self.unload_end[np.roll(self.is_first, -1)] - set_out[self.is_first])

    @property
    def pile(self) -> Stops:
        """Meaningful only for the trips that charge."""
        arrival = np.roll(self.unload_end, 1) + self.detour.minutes
        return Stops(arrival, self.trips["charge_start"], self.trips["charge_min"])

    @property
    def shovel(self) -> Stops:
        """A truck sets out just in time for its first load."""
        start = self.trips["load_start"]
        charged = self.trips["charge_start"] + self.trips["charge_min"] + self.detour.minutes
        departure = np.where(self.charges, charged, np.roll(self.unload_end, 1))
        arrival = departure + self.approach.minutes + self.maintenance_min
        return Stops(np.where(self.is_first, start, arrival), start, self.load_min)

    @property
    def bay(self) -> Stops:
        arrival = self.trips["load_start"] + self.load_min + self.haul.minutes
        return Stops(arrival, self.trips["unload_start"], self.unload_min)


class Roadbook:
    """Every drive and load that a scenario allows, by truck type."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        faces = {face.name: row for row, face in enumerate(scenario.faces)}
        dumps = {dump.name: row for row, dump in enumerate(scenario.dumps)}
        self.face_of_shovel = np.array([faces[shovel.face] for shovel in scenario.shovels])
        self.road_between = np.full((len(faces), len(dumps)), NONE)
        for row, road in enumerate(scenario.roads):
            self.road_between[faces[road.face], dumps[road.dump]] = row

        self.hauls = self._legs(haul_leg, scenario.roads)
        self.returns = self._legs(return_leg, scenario.roads)
        self.starts = self._legs(level_leg, [face.start_km for face in scenario.faces])
        # The last detour has no length, and is the one that a charger of NONE picks.
        self.detours = self._legs(level_leg, [*(charger.km for charger in scenario.chargers), 0])
        self.load_min = np.array(
            [
                [load_minutes(shovel, truck) for shovel in scenario.shovels]
                for truck in scenario.trucks
            ]
        )

    def work(self, solution: Solution, driven_by: Ints | None = None) -> Work:
        """`driven_by` puts another truck type on each trip."""
        trips, is_first = solution.trips, solution.is_first
        kind = trips["type"] if driven_by is None else driven_by
        dump, trucks = trips["dump"], self.scenario.trucks
        face = self.face_of_shovel[trips["shovel"]]
        road = self.road_between[face, dump]
        way_back = self.returns[:, kind, self.road_between[face, np.roll(dump, 1)]]
        return Work(
            trips=trips,
            is_first=is_first,
            kind=kind,
            face=face,
            road=road,
            tonnes=column(trucks, "payload_t")[kind],
            detour=Legs(*self.detours[:, kind, trips["charger"]]),
            approach=Legs(*np.where(is_first, self.starts[:, kind, face], way_back)),
            haul=Legs(*self.hauls[:, kind, road]),
            maintenance_min=column(trucks, "maintenance_min")[kind] * trips["maintains"],
            load_min=self.load_min[kind, trips["shovel"]],
            unload_min=column(self.scenario.dumps, "unload_min")[dump],
        )

    def _legs(self, leg: Callable[[TruckType, Any], Leg], ways: Sequence[Any]) -> Floats:
        """By field of Leg, truck type and way."""
        legs = [[leg(truck, way) for way in ways] for truck in self.scenario.trucks]
        return np.moveaxis(np.array(legs, float), -1, 0).copy()


def column(entries: Sequence[object], key: str) -> Floats:
    """One key of a scenario's table."""
    return np.array([getattr(entry, key) for entry in entries], float)
