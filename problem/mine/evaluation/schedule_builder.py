"""Spells a solution's timeline out as the rows of a schedule."""

from collections.abc import Collection, Iterator
from itertools import starmap
from typing import NamedTuple

from problem.mine.evaluation.timeline import Legs, Stops, Timeline, timeline
from problem.mine.naming import unit_names
from problem.mine.scenario import DEPOT, Scenario
from problem.mine.schedule import Activity, ActivityKind
from problem.mine.solution import Solution, Trip

_INSTANT_MIN = 1e-7


class _Step(NamedTuple):
    activity: ActivityKind
    destination: str
    end: float
    slot: str = ""
    material: str = ""
    km: float = 0.0
    kwh: float = 0.0  # taken from the battery


def spell_out(
    scenario: Scenario, solution: Solution, singles: Collection[str] | None = None
) -> list[Activity]:
    """Every truck's activities, from its first drive to its last unload.

    singles: the types whose truck has no number. The default is the scenario's `single_trucks`.
    """
    names = unit_names([vars(truck) for truck in scenario.trucks], singles)
    times, rows = timeline(scenario, solution), []
    for at, trip in enumerate(starmap(Trip, solution.trips.tolist())):
        model = scenario.trucks[trip.type]
        if times.is_first[at]:
            name = names[trip.type][trip.truck - 1]
            clock = float(times.set_out[at])
            place = DEPOT if times.approach.km[at] else scenario.shovels[trip.shovel].face
            battery = model.battery_kwh if model.start_kwh is None else model.start_kwh
        for activity, to, end, slot, material, km, kwh in _steps(scenario, times, at, trip):
            if activity == "wait" and end <= clock + _INSTANT_MIN:
                continue
            if battery is not None and model.battery_kwh is not None:
                battery = min(battery - float(kwh), model.battery_kwh)
            end, tonnes = max(float(end), clock), model.payload_t if material else 0.0
            when_and_where = name, model.name, activity, clock, end, place, to
            rows.append(Activity(*when_and_where, slot, material, tonnes, km, battery))
            clock, place = end, to
    return rows


def _steps(scenario: Scenario, times: Timeline, at: int, trip: Trip) -> Iterator[_Step]:
    shovel, dump = scenario.shovels[trip.shovel], scenario.dumps[trip.dump]

    def drive(to: str, legs: Legs, end: float) -> _Step:
        return _Step("empty", to, end, km=float(legs.km[at]), kwh=legs.kwh[at])

    def stop(activity: ActivityKind, place: str, stops: Stops, slot: object) -> _Step:
        return _Step(activity, place, stops.start[at] + stops.minutes[at], str(slot))

    if times.charges[at]:
        charger = scenario.chargers[trip.charger]
        charged_kwh = trip.charge_min * charger.power_kw / 60
        yield drive(charger.name, times.detour, times.pile.arrival[at])._replace(km=charger.km)
        yield _Step("wait", charger.name, trip.charge_start)
        yield stop("charge", charger.name, times.pile, trip.pile)._replace(kwh=-charged_kwh)
        yield drive(charger.dump, times.detour, times.set_out[at])._replace(km=charger.km)
    if times.approach.km[at] or not times.is_first[at]:
        yield drive(shovel.face, times.approach, times.at_face[at])
    if trip.maintains and scenario.trucks[trip.type].maintenance_min:
        yield _Step("maintenance", shovel.face, times.shovel.arrival[at])
    yield _Step("wait", shovel.face, trip.load_start)
    for loaded in (
        stop("load", shovel.face, times.shovel, shovel.name),
        drive(dump.name, times.haul, times.bay.arrival[at])._replace(activity="haul"),
        _Step("wait", dump.name, trip.unload_start),
        stop("unload", dump.name, times.bay, trip.bay),
    ):
        yield loaded._replace(material=dump.material)
