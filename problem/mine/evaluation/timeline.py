"""A solution's drives, stops and queues, as arrays with an element a trip."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.mine.evaluation.tables import ROUNDING_MIN
from problem.mine.legs import Leg, haul_leg, level_leg, load_minutes, return_leg
from problem.mine.records import NONE, Table, column
from problem.mine.rules import truck_downtime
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


class Ends(NamedTuple):
    """How each truck's shift ends. Without a final charge, its `pile` is a stop of no length."""

    duties: Table  # the solution's, and for every truck
    charges: Bools
    leaves: Floats  # its last dump
    detour: Legs
    pile: Stops


class Timeline(NamedTuple):
    """A trip runs: detour to a charger and back, approach, maintenance, load, haul, unload.

    A truck sets out for its next stop as soon as the way there is clear of its breaks and downtime.
    """

    trips: Table
    is_first: Bools  # of its truck
    charges: Bools
    type: Ints
    face: Ints
    road: Ints
    detour: Legs  # one way, and nothing for a trip without a charge
    approach: Legs  # from the depot or the previous dump
    haul: Legs  # or the drive back, of a trip that turns back
    set_out: Floats  # when the approach starts
    at_face: Floats  # when it ends
    pile: Stops  # meaningful only for the trips that charge
    shovel: Stops
    bay: Stops
    leaves_for_pile: Floats
    leaves_for_face: Floats  # from the charger, if it went to one
    ends: Ends  # by truck

    @property
    def spans_min(self) -> Floats:
        """For each truck, the time from setting out to the end of its last stop."""
        ends = self.ends.pile.start + self.ends.pile.minutes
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

    def by_trip(
        rule: Callable[[TruckType, Any], Any], ways: Sequence[Any], rows: Ints, types: Ints = types
    ) -> Floats:
        """The rule is asked once for each truck type and way in use. NONE is the last way."""
        pairs, which = np.unique(types * len(ways) + rows % len(ways), return_inverse=True)
        found = [rule(trucks[pair // len(ways)], ways[pair % len(ways)]) for pair in pairs]
        return np.array(found, float)[which]

    def legs(
        rule: Callable[[TruckType, Any], Leg], ways: Sequence[Any], rows: Ints, types: Ints = types
    ) -> Legs:
        return Legs(*by_trip(rule, ways, rows, types).reshape(-1, len(Leg._fields)).T)

    road_out, road_back = roads[face, trips["dump"]], roads[face, np.roll(trips["dump"], 1)]
    if (road_out == NONE).any() or (road_back[~is_first] == NONE).any():
        raise LookupError("a trip uses a road that the scenario does not have")
    from_depot = legs(level_leg, [each.start_km for each in scenario.faces], face)
    approach = Legs(*np.where(is_first, from_depot, legs(return_leg, scenario.roads, road_back)))
    charger_km, duties = (
        [*(each.km for each in scenario.chargers), 0],
        solution.with_duties().duties,
    )
    detour = legs(level_leg, charger_km, trips["charger"])
    final_detour = legs(level_leg, charger_km, duties["charger"], types[is_first])
    is_loaded, haul = ~trips["turns_back"], legs(haul_leg, scenario.roads, road_out)
    if not is_loaded.all():
        haul = Legs(*np.where(is_loaded, haul, legs(return_leg, scenario.roads, road_out)))
    load_min = by_trip(lambda truck, at: load_minutes(at, truck), scenario.shovels, trips["shovel"])
    unload_min = column(scenario.dumps, "unload_min")[trips["dump"]]
    load_min, unload_min = load_min * is_loaded, unload_min * is_loaded
    maintenance_min = column(trucks, "maintenance_min")[types] * trips["maintains"]

    unloads_end, truck = trips["unload_start"] + unload_min, is_first.cumsum() - 1
    unloaded = np.maximum(np.roll(unloads_end, 1), trips["held_until"])
    last_unloaded = unloads_end[np.roll(is_first, -1)]
    calendar = calendar_of(scenario, trips[is_first], duties)
    for_pile = _when_clear(calendar, truck, unloaded, detour.minutes)
    free = np.where(charges, trips["charge_start"] + trips["charge_min"], unloaded)
    for_face = _when_clear(
        calendar, truck, free, detour.minutes + approach.minutes + maintenance_min
    )
    just_in_time = (trips["load_start"] - maintenance_min - approach.minutes).clip(min=0)
    for_face = np.where(is_first, just_in_time, for_face)
    set_out = for_face + detour.minutes
    at_face = set_out + approach.minutes

    ends_charging = duties["charger"] != NONE
    leaves = _when_clear(calendar, truck[is_first], last_unloaded, final_detour.minutes)
    final = leaves + final_detour.minutes, duties["charge_start"]
    arrival, start = np.where(ends_charging, final, last_unloaded)
    return Timeline(
        *(trips, is_first, charges, types, face, road_out),
        *(detour, approach, haul, set_out, at_face),
        pile=Stops(for_pile + detour.minutes, trips["charge_start"], trips["charge_min"]),
        shovel=Stops(at_face + maintenance_min, trips["load_start"], load_min),
        bay=Stops(trips["load_start"] + load_min + haul.minutes, trips["unload_start"], unload_min),
        leaves_for_pile=for_pile,
        leaves_for_face=for_face,
        ends=Ends(
            duties, ends_charging, leaves, final_detour, Stops(arrival, start, duties["charge_min"])
        ),
    )


def calendar_of(
    scenario: Scenario, first_trips: Table, duties: Table
) -> list[tuple[float, float, int]]:
    """The start, end and truck of every break and every truck's own downtime, in order."""
    downtime = truck_downtime(scenario)
    entries: list[tuple[float, float, int]] = []
    for truck, (first, duty) in enumerate(zip(first_trips, duties, strict=True)):
        entries += [
            (start, end, truck) for start, end in downtime[first["type"]][first["truck"] - 1]
        ]
        taken = zip(duty["breaks"], scenario.breaks, strict=False)
        entries += [(start, start + own.minutes, truck) for start, own in taken if start >= 0]
    return sorted(entries)


def _when_clear(
    calendar: list[tuple[float, float, int]], trucks: Ints, free: Floats, minutes: Floats
) -> Floats:
    """The soonest that trucks which are free from then have so many minutes unbroken."""
    starts = free.copy()
    for start, end, truck in calendar:
        own = slice(*np.searchsorted(trucks, [truck, truck + 1]))
        meets = (starts[own] < end) & (starts[own] + minutes[own] > start + ROUNDING_MIN)
        starts[own][meets] = end
    return starts
