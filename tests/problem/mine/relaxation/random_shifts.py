"""Valid schedules of trucks that wander at random, and do all that the rules allow."""

from collections import defaultdict
from math import ceil, inf
from random import Random

from problem.mine.legs import haul_leg, level_leg, load_minutes, return_leg
from problem.mine.naming import unit_names
from problem.mine.relaxation.windows import Window, gaps
from problem.mine.rules import can_load, usable_chargers
from problem.mine.scenario import Tariff
from problem.mine.schedule import Activity
from problem.mine.verifier import verify
from tests.problem.mine.relaxation.mines import edited

NO_DEMAND = {"min_t": 0, "hourly_min_t": 0, "hourly_max_t": inf}
NO_BLEND = {"grade_tolerance": {}, "grade_min": {}, "grade_max": {}}


def random_shift(mine, seed):
    """A schedule, which may be empty, and the mine with limits that it only just keeps."""
    rng, schedule = Random(seed), []
    mine = edited(mine, "dumps", **NO_DEMAND, **NO_BLEND)
    for truck, names in zip(mine.trucks, unit_names(list(map(vars, mine.trucks))), strict=True):
        for name in names[: rng.choice([1, 2, 9])]:
            for trips in (99, 99, 6, 4, 3, 2, 1, 1):
                rows = Driver(mine, truck, name, schedule, rng).work(trips)
                if rows and verify(mine, schedule + rows).valid:
                    schedule += rows
                    break
    return fitted(mine, schedule) if schedule else mine, schedule


def fitted(mine, schedule):
    shift_min = max(row.end_min for row in schedule)
    for truck in mine.trucks:
        left = {row.truck: row.battery_kwh for row in schedule if row.type == truck.name}
        if left and truck.battery_kwh and truck.end_kwh is not None:
            mine = edited(mine, "trucks", truck.name, end_kwh=min(left.values()))
    for dump in mine.dumps:
        by_hour = defaultdict(float)
        for row in schedule:
            if row.activity == "unload" and row.origin == dump.name:
                by_hour[ceil((row.end_min - 1e-6) / 60)] += row.tonnes
        if fed := [by_hour[hour + 1] for hour in range(int(shift_min // 60))]:
            mine = edited(mine, "dumps", dump.name, hourly_min_t=min(fed), hourly_max_t=max(fed))
    # Electricity is free just when the trucks charge, so that no timing could be cheaper.
    shift = Window(0, shift_min)
    charges = [(row.start_min, row.end_min) for row in schedule if row.activity == "charge"]
    free = gaps(gaps(charges, shift), shift) if mine.tariffs else ()
    tariffs = tuple(Tariff(**window._asdict(), electricity_per_kwh=0) for window in free)
    return mine.model_copy(update={"shift_min": shift_min, "tariffs": tariffs})


class Driver:
    """It minds queues, downtime and breaks, and leaves the rest for the verifier to refuse."""

    def __init__(self, mine, truck, name, others, rng):
        self.mine, self.truck, self.name, self.others, self.rng = mine, truck, name, others, rng
        self.rows, self.place = [], "depot"
        self.clock = rng.choice([0, 0, 0, rng.uniform(0, mine.shift_min / 2)])
        self.kwh = truck.battery_kwh if truck.start_kwh is None else truck.start_kwh
        self.breaks = [own for own in mine.breaks if own.earliest_min >= self.clock]
        self.is_maintained = not truck.maintenance_min

    def work(self, trips):
        face = self.rng.choice(self.mine.faces)
        self.drive(face.name, level_leg(self.truck, face.start_km))
        while road := self.pick(road for road in self.mine.roads if road.face == self.place):
            trips -= 1
            is_last = trips <= 0 or self.clock > self.mine.shift_min - self.rng.uniform(25, 60)
            self.pause(maintains=is_last or self.rng.random() < 0.25)
            self.leave_face(road)
            if is_last and self.rows[-1].activity == "unload":
                if self.rng.random() < 0.6:
                    self.pause(maintains=False)
                    self.charge(is_last=True)
                return self.rows
            if trips < -9:  # it finds no load to end with
                break
            while self.rng.random() < 0.4:
                self.charge(is_last=False)
            self.pause(maintains=False)
            road = self.pick(road for road in self.mine.roads if road.dump == self.place)
            self.drive(road.face, return_leg(self.truck, road))
        return []

    def leave_face(self, road):
        shovels = [shovel for shovel in self.mine.shovels if shovel.face == road.face]
        down = self.stops(road.face, *(shovel.name for shovel in shovels))
        shovel = self.pick(shovel for shovel in shovels if can_load(shovel, self.truck))
        if not shovel or any(start <= self.clock < end for start, end in down):
            self.drive(road.dump, return_leg(self.truck, road))
            return
        dump = next(dump for dump in self.mine.dumps if dump.name == road.dump)
        cargo = {"material": dump.material, "tonnes": self.truck.payload_t}
        self.do("load", load_minutes(shovel, self.truck), slot=shovel.name, **cargo)
        self.drive(dump.name, haul_leg(self.truck, road), "haul", **cargo)
        self.do("unload", dump.unload_min, slot=str(self.rng.randint(1, dump.bays)), **cargo)

    def charge(self, is_last):
        charger = self.pick(own for own in usable_chargers(self.mine) if own.dump == self.place)
        if not (charger and self.truck.battery_kwh):
            return
        self.drive(charger.name, level_leg(self.truck, charger.km))
        share = 1 if charger.swap_min else self.rng.choice([0.001, self.rng.random(), 1, 1])
        kwh = share * (self.truck.battery_kwh - self.kwh)
        minutes = charger.swap_min or charger.connect_min + 60 * kwh / charger.power_kw
        self.do("charge", minutes, slot=str(self.rng.randint(1, charger.piles)), drawn=-kwh)
        if not is_last:
            self.drive(charger.dump, level_leg(self.truck, charger.km))

    def pause(self, maintains):
        for own in [own for own in self.breaks if own.latest_min < self.clock + 20]:
            self.breaks.remove(own)
            self.do("break", own.minutes, slot=own.name, earliest=own.earliest_min)
        if maintains and not self.is_maintained:
            self.is_maintained = True
            self.do("maintenance", self.truck.maintenance_min)

    def drive(self, to, leg, activity="empty", **cargo):
        self.do(activity, leg.minutes, to=to, drawn=leg.kwh, km=leg.km, **cargo)

    def do(self, activity, minutes, to=None, slot="", drawn=0, earliest=0, **columns):
        start, busy = max(self.clock, earliest), self.stops(self.name)
        if activity in ("load", "unload", "charge"):
            taken = (row for row in self.others if (row.origin, row.slot) == (self.place, slot))
            busy += self.stops(self.place, slot) + [(row.start_min, row.end_min) for row in taken]
        for begins, ends in sorted(busy):
            if start < ends and begins < start + minutes:
                start = ends
        if self.rows and start > self.clock:
            self.add("wait", self.clock, start, self.place)
        if self.truck.battery_kwh:
            self.kwh = min(self.kwh - drawn, self.truck.battery_kwh)
        self.add(activity, start, start + minutes, to or self.place, slot=slot, **columns)

    def add(self, activity, start, end, to, **columns):
        row = Activity(self.name, self.truck.name, activity, start, end, self.place, to, **columns)
        self.rows.append(row._replace(battery_kwh=self.kwh))
        self.clock, self.place = end, to

    def stops(self, *names):
        return [(own.start_min, own.end_min) for own in self.mine.downtime if own.where in names]

    def pick(self, options):
        return self.rng.choice([*options] or [None])
