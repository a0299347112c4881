"""Spells a solution's timeline out as the rows of a schedule."""

from collections.abc import Collection, Iterator
from itertools import pairwise, starmap
from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats
from problem.mine.evaluation.timeline import Legs, Stops, Timeline, timeline
from problem.mine.naming import unit_names
from problem.mine.records import Table
from problem.mine.scenario import DEPOT, Scenario
from problem.mine.schedule import Activity, ActivityKind
from problem.mine.solution import Solution, Trip

_INSTANT_MIN = 1e-7


class _Step(NamedTuple):
    activity: ActivityKind
    destination: str  # none if it stands still
    end: float
    slot: str = ""
    material: str = ""
    km: float = 0.0
    kwh: float = 0.0  # taken from the battery


def spell_out(
    scenario: Scenario, solution: Solution, singles: Collection[str] | None = None
) -> list[Activity]:
    """Every truck's activities, from its first drive to its last stop.

    singles: the types whose truck has no number. The default is `single_types`.
    """
    names = unit_names([vars(truck) for truck in scenario.trucks], singles)
    times, rows = timeline(scenario, solution), []
    trips = list(starmap(Trip, solution.trips.tolist()))
    firsts = [*np.flatnonzero(times.is_first).tolist(), len(trips)]
    for truck, (first, end_trip) in enumerate(pairwise(firsts)):
        trip, clock = trips[first], float(times.set_out[first])
        model, name = scenario.trucks[trip.type], names[trip.type][trip.truck - 1]
        place = DEPOT if times.approach.km[first] else scenario.shovels[trip.shovel].face
        battery = model.battery_kwh if model.start_kwh is None else model.start_kwh
        steps = [
            step for at in range(first, end_trip) for step in _steps(scenario, times, at, trips[at])
        ]
        if times.ends.charges[truck]:
            ends = times.ends
            steps += _to_charge(scenario, ends.duties, ends.leaves, ends.detour, ends.pile, truck)
        starts = times.ends.duties["breaks"][truck].tolist()
        for activity, to, end, slot, material, km, kwh in _with_breaks(scenario, starts, steps):
            if activity == "wait" and end <= clock + _INSTANT_MIN:
                continue
            if battery is not None and model.battery_kwh is not None:
                battery = min(battery - float(kwh), model.battery_kwh)
            end, tonnes = max(float(end), clock), model.payload_t if material else 0.0
            when_and_where = name, model.name, activity, clock, end, place, to or place
            rows.append(Activity(*when_and_where, slot, material, tonnes, km, battery))
            clock, place = end, to or place
    return rows


def _with_breaks(scenario: Scenario, starts: list[float], steps: list[_Step]) -> Iterator[_Step]:
    """Each break takes part of a wait."""
    taken = zip(starts, scenario.breaks, strict=False)
    breaks = sorted((start, own.minutes, own.name) for start, own in taken if start >= 0)
    for step in steps:
        while breaks and step.activity == "wait" and breaks[0][0] < step.end - _INSTANT_MIN:
            start, minutes, name = breaks.pop(0)
            yield from (_wait(start), _Step("break", "", start + minutes, name))
        yield step


def _wait(end: float) -> _Step:
    return _Step("wait", "", end)


def _to_charge(
    scenario: Scenario, rows: Table, leaves: Floats, detour: Legs, pile: Stops, at: int
) -> Iterator[_Step]:
    """From a dump to the end of a charge."""
    charger, minutes = scenario.chargers[rows["charger"][at]], float(pile.minutes[at])
    kwh = (minutes - charger.connect_min) * charger.power_kw / 60 if charger.power_kw else inf
    yield _wait(leaves[at])
    yield _Step("empty", charger.name, pile.arrival[at], km=charger.km, kwh=detour.kwh[at])
    yield _wait(pile.start[at])
    yield _Step("charge", "", pile.start[at] + minutes, str(rows["pile"][at]), kwh=-kwh)


def _steps(scenario: Scenario, times: Timeline, at: int, trip: Trip) -> Iterator[_Step]:
    shovel, dump = scenario.shovels[trip.shovel], scenario.dumps[trip.dump]

    def drive(to: str, legs: Legs, end: float) -> _Step:
        return _Step("empty", to, end, km=float(legs.km[at]), kwh=legs.kwh[at])

    def stop(activity: ActivityKind, stops: Stops, slot: object) -> _Step:
        return _Step(activity, "", stops.start[at] + stops.minutes[at], str(slot))

    if times.charges[at]:
        yield from _to_charge(
            scenario, times.trips, times.leaves_for_pile, times.detour, times.pile, at
        )
    yield _wait(times.leaves_for_face[at])
    if times.charges[at]:
        charger = scenario.chargers[trip.charger]
        yield drive(charger.dump, times.detour, times.set_out[at])._replace(km=charger.km)
    if times.approach.km[at] or not times.is_first[at]:
        yield drive(shovel.face, times.approach, times.at_face[at])
    if trip.maintains and scenario.trucks[trip.type].maintenance_min:
        yield _Step("maintenance", "", times.shovel.arrival[at])
    yield _wait(trip.load_start)
    if trip.turns_back:
        yield drive(dump.name, times.haul, trip.unload_start)
        return
    for loaded in (
        stop("load", times.shovel, shovel.name),
        drive(dump.name, times.haul, times.bay.arrival[at])._replace(activity="haul"),
        _wait(trip.unload_start),
        stop("unload", times.bay, trip.bay),
    ):
        yield loaded._replace(material=dump.material)
