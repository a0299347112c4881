"""A schedule as the work that it asks for, without its waits, which a replay finds afresh."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.mine.scenario import Scenario, TruckType
from problem.mine.schedule import DRIVES, Activity
from problem.mine.verifier.battery import Battery
from problem.mine.verifier.site import Site


class Task(NamedTuple):
    row: Activity
    not_before: float  # a truck keeps to the listed time only at its start and after a wait
    km: float = 0.0
    kwh: float = 0.0  # before regeneration is cut off at a full battery
    litres: float = 0.0
    kwh_per_min: float = 0.0  # of the pile
    charge_to_kwh: float = 0.0


class Truck(NamedTuple):
    type: TruckType
    tasks: range
    floor_kwh: float  # the reserve, less what rounding in the schedule's times can explain


class Work:
    """Every truck's tasks, each truck's together and in order."""

    def __init__(self, scenario: Scenario, activities: Iterable[Activity]) -> None:
        site = Site(scenario)
        by_truck = defaultdict(list)
        for row in activities:
            by_truck[row.truck].append(row)
        self.tasks: list[Task] = []
        self.trucks: list[Truck] = []
        for rows in by_truck.values():
            model, first = site.types[rows[0].type], len(self.tasks)
            battery = Battery.of(model)
            self.tasks += _tasks(site, model, battery, rows)
            floor_kwh = battery.reserve_kwh - battery.doubt_kwh if battery else -inf
            self.trucks.append(Truck(model, range(first, len(self.tasks)), floor_kwh))
        self.starts = np.array([rows[0].start_min for rows in by_truck.values()])
        self.first: Ints = np.array([truck.tasks[0] for truck in self.trucks])
        self.last: Ints = np.array([truck.tasks[-1] for truck in self.trucks])
        self.minutes: Floats = np.array(
            [max(task.row.end_min - task.row.start_min, 0.0) for task in self.tasks]
        )

    def are(self, *activities: str) -> Bools:
        return np.array([task.row.activity in activities for task in self.tasks])

    def column(self, field: str) -> Floats:
        return np.array([getattr(task, field) for task in self.tasks], float)

    def by_type(self, field: str) -> Floats:
        """For each task, a figure of its truck's type."""
        return np.array([getattr(truck.type, field) for truck in self.trucks for _ in truck.tasks])


def _tasks(
    site: Site, model: TruckType, battery: Battery | None, rows: list[Activity]
) -> Iterator[Task]:
    keeps_time = True
    for row in rows:
        task = Task(row, not_before=row.start_min if keeps_time else 0.0)
        keeps_time = row.activity == "wait"
        if row.activity in DRIVES:
            yield _drive(task, site, model, battery)
        elif row.activity == "charge" and battery:
            power_kw = site.chargers[row.origin].power_kw
            battery.charge(power_kw, row.end_min - row.start_min)
            yield task._replace(kwh_per_min=power_kw / 60, charge_to_kwh=battery.kwh)
        elif row.activity != "wait":
            yield task


def _drive(task: Task, site: Site, model: TruckType, battery: Battery | None) -> Task:
    legs = site.hauls if task.row.activity == "haul" else site.empty_legs
    leg = legs[task.row.origin, task.row.destination]
    if battery is None:
        return task._replace(km=leg.km, litres=max(leg.energy(model), 0.0))
    battery.draw(leg.energy(model))
    return task._replace(km=leg.km, kwh=leg.energy(model))
