"""A schedule as the tasks that it asks for, and what chance makes of each in a noisy shift.

None of that depends on the queues. Arrays of draws have a row a task and a column a replay.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, fields
from math import inf
from typing import NamedTuple, Protocol, Self

import numpy as np

from problem.arrays import Bools, Floats
from problem.errors import InputError
from problem.mine.legs import Leg, haul_leg, level_leg, return_leg, starting_kwh, usable_kwh
from problem.mine.limits import LONGEST_REPAIR_MIN, MOST_BREAKDOWNS
from problem.mine.records import column
from problem.mine.rules import fixed_minutes
from problem.mine.scenario import DEPOT, Scenario, TruckType
from problem.mine.scenario import Noise as NoiseTable
from problem.mine.schedule import DRIVES, Activity
from problem.mine.verifier.tolerances import DRIFT_MIN, NOISE, ROUNDING_MIN

_MINUTES_IN_100_HOURS = 6000
_USUAL = NoiseTable()
_MOST = {"load_cv": 1, "travel_cv": 1, "energy_cv": 1, "repair_min": LONGEST_REPAIR_MIN}


@dataclass(frozen=True)
class Noise:
    """The figures of a scenario's `noise` table, for one set of replays."""

    load_cv: float = _USUAL.load_cv
    travel_cv: float = _USUAL.travel_cv
    energy_cv: float = _USUAL.energy_cv
    truck_breakdowns: float = _USUAL.truck_breakdowns
    shovel_breakdowns: float = _USUAL.shovel_breakdowns
    repair_min: float = _USUAL.repair_min

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            most = _MOST.get(name, MOST_BREAKDOWNS)
            if not 0 <= value <= most:
                raise InputError(f"{name} {value:g} must be from 0 to {most:,}")

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        return cls(**{name: float(value) for name, value in vars(scenario.noise).items()})

    @classmethod
    def none(cls) -> Self:
        """Every shift goes exactly as planned."""
        return cls(**{field.name: 0.0 for field in fields(cls) if field.name != "repair_min"})


class Task(NamedTuple):
    row: Activity
    type: int
    not_before: float  # a truck keeps to the listed time only at its start and after a wait
    minutes: float  # as planned
    leg: Leg = Leg(0, 0, 0, 0)
    kwh_per_min: float = 0.0  # of the pile; infinite for a swap
    fixed_min: float = 0.0  # of a charge, however much it adds
    charge_to_kwh: float = 0.0  # above the reserve


class Truck(NamedTuple):
    type: TruckType
    tasks: range
    start_min: float
    rounding_kwh: float  # how far under its reserve the schedule's rounded times can put it


class Tasks:
    """Each truck's together and in order, without the waits, which a replay finds afresh."""

    def __init__(self, scenario: Scenario, activities: Iterable[Activity]) -> None:
        self._types = {truck.name: (row, truck) for row, truck in enumerate(scenario.trucks)}
        self._roads = {(road.face, road.dump): road for road in scenario.roads}
        self._faces = {face.name: face for face in scenario.faces}
        self._chargers = {charger.name: charger for charger in scenario.chargers}
        self._earliest_min = {own.name: own.earliest_min for own in scenario.breaks}
        by_truck = defaultdict(list)
        for row in activities:
            by_truck[row.truck].append(row)
        self.all: list[Task] = []
        self.trucks: list[Truck] = []
        for rows in by_truck.values():
            first, (_, model) = len(self.all), self._types[rows[0].type]
            self.all += self._tasks(rows)
            own, rounding_kwh = range(first, len(self.all)), _rounding_kwh(self.all[first:])
            self.trucks.append(Truck(model, own, rows[0].start_min, rounding_kwh))
        self.first, self.last = (np.array([own.tasks[at] for own in self.trucks]) for at in (0, -1))
        self.km, _, self.kwh, self.litres = np.array([task.leg for task in self.all], float).T
        self.minutes = column(self.all, "minutes")
        self.types = np.array([task.type for task in self.all])
        self._activities = np.array([task.row.activity for task in self.all])

    def are(self, *activities: str) -> Bools:
        return np.isin(self._activities, activities)

    def _tasks(self, rows: list[Activity]) -> Iterator[Task]:
        truck_type, model = self._types[rows[0].type]
        keeps_time, kwh, full_kwh = True, starting_kwh(model), usable_kwh(model)
        for row in rows:
            minutes = max(row.end_min - row.start_min, 0.0)
            task = Task(row, truck_type, row.start_min if keeps_time else 0.0, minutes)
            keeps_time = row.activity == "wait"
            if row.activity in DRIVES:
                task = task._replace(leg=self._leg(model, row))
                kwh = min(kwh - task.leg.kwh, full_kwh)
            elif row.activity == "charge" and full_kwh < inf:
                charger = self._chargers[row.origin]
                rate, fixed_min = (charger.power_kw or inf) / 60, fixed_minutes(charger)
                kwh = min(
                    kwh + (inf if charger.swap_min else rate * max(minutes - fixed_min, 0)),
                    full_kwh,
                )
                task = task._replace(
                    kwh_per_min=rate, fixed_min=min(fixed_min, minutes), charge_to_kwh=kwh
                )
            elif row.activity == "break":
                task = task._replace(not_before=max(task.not_before, self._earliest_min[row.slot]))
            if not keeps_time:
                yield task

    def _leg(self, model: TruckType, row: Activity) -> Leg:
        if row.activity == "haul":
            return haul_leg(model, self._roads[row.origin, row.destination])
        if row.origin == DEPOT:
            return level_leg(model, self._faces[row.destination].start_km)
        if charger := self._chargers.get(row.origin) or self._chargers.get(row.destination):
            return level_leg(model, charger.km)
        ends = row.destination, row.origin
        return return_leg(model, self._roads.get(ends) or self._roads[ends[::-1]])


def _rounding_kwh(tasks: list[Task]) -> float:
    kwh = NOISE
    for task in tasks:
        if kwh < task.kwh_per_min * DRIFT_MIN < inf:
            kwh += task.kwh_per_min * ROUNDING_MIN
    return kwh


class Draws(NamedTuple):
    minutes: Floats
    repair_min: Floats  # on top of `minutes`
    litres: Floats
    kwh: Floats
    charged_kwh: Floats
    spare_kwh: Floats  # above the reserve at the task's end; infinite without a battery


class Luck(Protocol):
    """Where chance comes from. Each array has a row a task and a column a replay."""

    def factors(self, cv: Floats) -> Floats:
        """Lognormal, with a mean of 1 and each task's cv."""

    def repair_min(self, breakdowns: Floats, mean_min: float) -> Floats:
        """Where so many breakdowns are expected, each with an exponential repair."""


class FreshLuck(NamedTuple):
    replays: int
    rng: np.random.Generator

    def factors(self, cv: Floats) -> Floats:
        return lognormal(cv[:, None], self.rng.standard_normal((len(cv), self.replays)))

    def repair_min(self, breakdowns: Floats, mean_min: float) -> Floats:
        return self.rng.gamma(self.rng.poisson(breakdowns), mean_min)


def lognormal(cv: Floats | float, normal: Floats) -> Floats:
    sigma = np.sqrt(np.log1p(cv**2))
    return np.asarray(np.exp(sigma * normal - sigma**2 / 2))


def draw(tasks: Tasks, noise: Noise, luck: Luck) -> Draws:
    drives = tasks.are(*DRIVES)
    time_cv = np.select([drives, tasks.are("load", "unload")], [noise.travel_cv, noise.load_cv])
    minutes = tasks.minutes[:, None] * luck.factors(time_cv)
    energy_factors = luck.factors(np.where(drives, noise.energy_cv, 0))
    rates = noise.truck_breakdowns * drives + noise.shovel_breakdowns * tasks.are("load")
    breakdowns = rates[:, None] / _MINUTES_IN_100_HOURS * minutes
    draws = Draws(
        minutes=minutes,
        repair_min=luck.repair_min(breakdowns, noise.repair_min),
        litres=tasks.litres[:, None] * energy_factors,
        kwh=tasks.kwh[:, None] * energy_factors,
        charged_kwh=np.zeros(minutes.shape),
        spare_kwh=np.full_like(minutes, inf),
    )
    for truck in tasks.trucks:
        if usable_kwh(truck.type) < inf:
            _follow_battery(tasks, truck, draws)
    return draws


def _follow_battery(tasks: Tasks, truck: Truck, draws: Draws) -> None:
    """Stop regeneration at full, and make each charge last until the planned level is reached."""
    level = np.full(draws.kwh.shape[1], starting_kwh(truck.type), float)
    full_kwh = usable_kwh(truck.type)
    for index in truck.tasks:
        task = tasks.all[index]
        if task.leg.kwh:
            draws.kwh[index] = np.maximum(draws.kwh[index], level - full_kwh)
            level -= draws.kwh[index]
        elif task.kwh_per_min:
            lacking = np.maximum(task.charge_to_kwh - level, 0)
            draws.minutes[index], draws.charged_kwh[index] = (
                task.fixed_min + lacking / task.kwh_per_min,
                lacking,
            )
            level += lacking
        draws.spare_kwh[index] = level + truck.rounding_kwh
