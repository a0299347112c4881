"""Spells a plan's trips out as the rows of a schedule."""

from collections.abc import Iterator
from itertools import groupby, starmap
from operator import attrgetter

from problem.mine.legs import Leg, haul_leg, level_leg, load_minutes, return_leg
from problem.mine.records import NONE, Table
from problem.mine.scenario import DEPOT, Scenario, TruckType
from problem.mine.schedule import Activity, ActivityKind
from problem.mine.solution import Solution, Trip

_INSTANT_MIN = 1e-7


def spell_out(scenario: Scenario, solution: Solution) -> list[Activity]:
    """Every truck's activities, from its first drive to its last unload."""
    return list(_activities(scenario, solution.trips))


def _activities(scenario: Scenario, trips: Table) -> Iterator[Activity]:
    roads = {(road.face, road.dump): road for road in scenario.roads}
    start_km = {face.name: face.start_km for face in scenario.faces}
    for (truck_type, number), own in groupby(
        starmap(Trip, trips.tolist()), attrgetter("type", "truck")
    ):
        model = scenario.trucks[truck_type]
        diary = _Diary(f"{model.name}-{number}", model)
        for trip in own:
            shovel, dump = scenario.shovels[trip.shovel], scenario.dumps[trip.dump]
            stop_min = model.maintenance_min if trip.maintains else 0
            if diary.rows:
                if trip.charger != NONE:
                    _visit_charger(diary, scenario, trip)
                diary.drive(
                    "empty", shovel.face, return_leg(model, roads[shovel.face, diary.place])
                )
            else:
                leg = level_leg(model, start_km[shovel.face])
                diary.start(shovel.face, leg, arrival=trip.load_start - stop_min)
            if stop_min:
                diary.stay("maintenance", diary.clock, stop_min)
            diary.wait_until(trip.load_start)
            diary.material = dump.material
            diary.stay("load", trip.load_start, load_minutes(shovel, model), shovel.name)
            diary.drive("haul", dump.name, haul_leg(model, roads[shovel.face, dump.name]))
            diary.stay("unload", trip.unload_start, dump.unload_min, str(trip.bay))
            diary.material = ""
        yield from diary.rows


class _Diary:
    """Writes one truck's rows, keeping its clock, place, load and battery."""

    def __init__(self, name: str, model: TruckType) -> None:
        self.name, self.model = name, model
        self.rows: list[Activity] = []
        self.clock, self.place, self.material = 0.0, DEPOT, ""
        self.battery_kwh = model.battery_kwh if model.start_kwh is None else model.start_kwh

    def start(self, face: str, from_depot: Leg, arrival: float) -> None:
        self.clock = max(arrival - from_depot.minutes, 0.0)
        if from_depot.km:
            self.drive("empty", face, from_depot)
        self.place = face

    def drive(self, activity: ActivityKind, destination: str, leg: Leg) -> None:
        self.charge_by(-leg.kwh)
        self._write(activity, leg.minutes, destination, km=leg.km)

    def stay(self, activity: ActivityKind, start: float, minutes: float, slot: str = "") -> None:
        self.wait_until(start)
        self._write(activity, minutes, self.place, slot)

    def wait_until(self, time: float) -> None:
        if time > self.clock + _INSTANT_MIN:
            self._write("wait", time - self.clock, self.place)

    def charge_by(self, kwh: float) -> None:
        if self.battery_kwh is not None and self.model.battery_kwh is not None:
            self.battery_kwh = min(self.battery_kwh + kwh, self.model.battery_kwh)

    def _write(
        self, activity: ActivityKind, minutes: float, place: str, slot: str = "", km: float = 0.0
    ) -> None:
        start, self.clock = self.clock, self.clock + minutes
        tonnes = self.model.payload_t if self.material else 0.0
        self.rows.append(
            Activity(
                *(self.name, self.model.name, activity, start, self.clock, self.place, place),
                *(slot, self.material, tonnes, km, self.battery_kwh),
            )
        )
        self.place = place


def _visit_charger(diary: _Diary, scenario: Scenario, trip: Trip) -> None:
    charger = scenario.chargers[trip.charger]
    detour = level_leg(diary.model, charger.km)
    diary.drive("empty", charger.name, detour)
    diary.wait_until(trip.charge_start)
    diary.charge_by(trip.charge_min * charger.power_kw / 60)
    diary.stay("charge", trip.charge_start, trip.charge_min, str(trip.pile))
    diary.drive("empty", charger.dump, detour)
