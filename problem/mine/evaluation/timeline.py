"""A solution's drives, stops and queues, as arrays with an element a trip."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.mine.legs import Leg, haul_leg, level_leg, load_minutes, return_leg
from problem.mine.records import NONE, Table, column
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


class Timeline(NamedTuple):
    """A trip runs: detour to a charger and back, approach, maintenance, load, haul, unload."""

    trips: Table
    is_first: Bools  # of its truck
    charges: Bools
    type: Ints
    face: Ints
    road: Ints
    detour: Legs  # one way, and nothing for a trip without a charge
    approach: Legs  # from the depot or the previous dump
    haul: Legs
    set_out: Floats  # when the approach starts
    at_face: Floats  # when it ends
    pile: Stops  # meaningful only for the trips that charge
    shovel: Stops
    bay: Stops

    @property
    def spans_min(self) -> Floats:
        """For each truck, the time from setting out to its last unload."""
        ends = (self.bay.start + self.bay.minutes)[np.roll(self.is_first, -1)]
        return np.asarray(ends - self.set_out[self.is_first])


def timeline(scenario: Scenario, solution: Solution, driven_by: Ints | None = None) -> Timeline:
    """All the times that follow from the trips'. `driven_by` puts another truck type on each."""
    trips, is_first, trucks = solution.trips, solution.is_first, scenario.trucks
    types, charges = trips["type"] if driven_by is None else driven_by, trips["charger"] != NONE
    faces = {face.name: row for row, face in enumerate(scenario.faces)}
    dumps = {dump.name: row for row, dump in enumerate(scenario.dumps)}
    roads = np.full((len(faces), len(dumps)), NONE)
    for row, road in enumerate(scenario.roads):
        roads[faces[road.face], dumps[road.dump]] = row
    face = np.array([faces[shovel.face] for shovel in scenario.shovels])[trips["shovel"]]

    def by_trip(rule: Callable[[TruckType, Any], Any], ways: Sequence[Any], rows: Ints) -> Floats:
        """The rule is asked once for each truck type and way in use. NONE is the last way."""
        pairs, which = np.unique(types * len(ways) + rows % len(ways), return_inverse=True)
        found = [rule(trucks[pair // len(ways)], ways[pair % len(ways)]) for pair in pairs]
        return np.array(found, float)[which]

    def legs(rule: Callable[[TruckType, Any], Leg], ways: Sequence[Any], rows: Ints) -> Legs:
        return Legs(*by_trip(rule, ways, rows).reshape(-1, len(Leg._fields)).T)

    road_out, road_back = roads[face, trips["dump"]], roads[face, np.roll(trips["dump"], 1)]
    if (road_out == NONE).any() or (road_back[~is_first] == NONE).any():
        raise LookupError("a trip uses a road that the scenario does not have")
    from_depot = legs(level_leg, [each.start_km for each in scenario.faces], face)
    approach = Legs(*np.where(is_first, from_depot, legs(return_leg, scenario.roads, road_back)))
    detour = legs(level_leg, [*(each.km for each in scenario.chargers), 0], trips["charger"])
    haul = legs(haul_leg, scenario.roads, road_out)
    load_min = by_trip(lambda truck, at: load_minutes(at, truck), scenario.shovels, trips["shovel"])
    unload_min = column(scenario.dumps, "unload_min")[trips["dump"]]
    maintenance_min = column(trucks, "maintenance_min")[types] * trips["maintains"]

    unloaded = np.roll(trips["unload_start"] + unload_min, 1)
    charged = trips["charge_start"] + trips["charge_min"] + detour.minutes
    just_in_time = (trips["load_start"] - maintenance_min - approach.minutes).clip(min=0)
    set_out = np.select([is_first, charges], [just_in_time, charged], unloaded)
    at_face = set_out + approach.minutes
    return Timeline(
        *(trips, is_first, charges, types, face, road_out),
        *(detour, approach, haul, set_out, at_face),
        pile=Stops(unloaded + detour.minutes, trips["charge_start"], trips["charge_min"]),
        shovel=Stops(at_face + maintenance_min, trips["load_start"], load_min),
        bay=Stops(trips["load_start"] + load_min + haul.minutes, trips["unload_start"], unload_min),
    )
