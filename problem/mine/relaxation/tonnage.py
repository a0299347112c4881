"""A coarser model, for a mine with too many lanes: tonnes by road, whatever hauls them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import inf

import numpy as np

from problem.mine.kpis import MAXIMISED
from problem.mine.legs import haul_leg, load_minutes, return_leg, starting_kwh, usable_kwh
from problem.mine.payloads import SLIVER, SLIVER_MIN
from problem.mine.rates import rates
from problem.mine.relaxation.limits import GRADE_SIDES
from problem.mine.relaxation.network import lanes_by_road, stock_t
from problem.mine.relaxation.periods import price_periods
from problem.mine.relaxation.solver import Expression, Program, total
from problem.mine.rules import can_load, hours
from problem.mine.scenario import Dump, Face, Scenario, TruckType


class Tonnage:
    """Every valid schedule keeps its constraints, unless `use` is under 1.

    use: the share of the shovels' time that may be filled. Stocks and blends spare half as much.
    """

    def __init__(self, scenario: Scenario, use: float = 1) -> None:
        self.scenario, self.program = scenario, Program()
        self._use, self._share = use, (1 + use) / 2
        self.faces = {face.name: face for face in scenario.faces}
        self.dumps = {dump.name: dump for dump in scenario.dumps}
        self.roads = list(lanes_by_road(scenario))
        self.tonnes = [self.program.variable() for _ in self.roads]
        self.short_t = {dump.name: self.program.variable(most=0) for dump in scenario.dumps}
        self._payload_t = max(truck.payload_t for truck in scenario.trucks)

        self._rows: defaultdict[str, list[int]] = defaultdict(list)  # of the roads, by either end
        for row, road in enumerate(self.roads):
            self._rows[road.face].append(row)
            self._rows[road.dump].append(row)
        self._t_per_min: defaultdict[str, float] = defaultdict(float)  # of all a face's shovels
        self.load_min: defaultdict[tuple[str, str], float] = defaultdict(lambda: inf)
        for shovel in scenario.shovels:
            paces = []
            for truck in (own for own in scenario.trucks if can_load(shovel, own)):
                minutes, pair = load_minutes(shovel, truck), (shovel.face, truck.name)
                self.load_min[pair] = min(self.load_min[pair], minutes)
                paces.append(truck.payload_t / minutes)
            self._t_per_min[shovel.face] += max(paces, default=0)

        for face in scenario.faces:
            self._limit_face(face)
        for dump in scenario.dumps:
            self._limit_dump(dump)
            self._limit_blend(dump)
        fastest = max(scenario.trucks, key=lambda truck: truck.loaded_kmh)
        self.tonne_minutes = self.weighted(
            haul_leg(fastest, road).minutes + self.dumps[road.dump].unload_min
            for road in self.roads
        )
        fleet_t = sum(truck.count * truck.payload_t for truck in scenario.trucks)
        self.program.require(self.tonne_minutes <= fleet_t * (scenario.shift_min + SLIVER_MIN))

    def weighted(self, weights: Iterable[float], rows: Sequence[int] | None = None) -> Expression:
        """The sum of tonnes x weight, over those roads or all."""
        tonnes = self.tonnes if rows is None else (self.tonnes[row] for row in rows)
        terms = Expression()
        terms.idxs, terms.vals = [own.index for own in tonnes], list(map(float, weights))
        return terms

    def delivered(self, kpi: str) -> Expression:
        """One of the KPIs that count tonnes."""
        return self.weighted(
            kpi in ("tonnes", f"{self.dumps[road.dump].material}_t") for road in self.roads
        )

    def allow_shortfall(self) -> Expression:
        for short_t in self.short_t.values():
            self.program.confine(short_t)
        return total(self.short_t.values())

    def _at_most(self, rows: Sequence[int], most_t: float) -> None:
        if rows and most_t < inf:
            self.program.require(self.weighted([1] * len(rows), rows) <= most_t + SLIVER)

    def _limit_face(self, face: Face) -> None:
        rows = self._rows[face.name]
        self._at_most(rows, self._use * self._t_per_min[face.name] * self.scenario.shift_min)
        if face.max_loads is not None:
            self._at_most(rows, self._use * face.max_loads * self._payload_t)
        for material in "ore", "waste":
            taken = [row for row in rows if self.dumps[self.roads[row].dump].material == material]
            self._at_most(taken, self._share * stock_t(face, material))

    def _limit_dump(self, dump: Dump) -> None:
        rows, short_t = self._rows[dump.name], self.short_t[dump.name]
        least_t = max(dump.min_t, dump.hourly_min_t * hours(self.scenario)[0])
        self.program.require(self.weighted([1] * len(rows), rows) + short_t >= least_t - SLIVER)
        self._at_most(rows, dump.max_t)
        if dump.unload_min:
            loads = dump.bays * self.scenario.shift_min / dump.unload_min
            self._at_most(rows, loads * self._payload_t)

    def _limit_blend(self, dump: Dump) -> None:
        limits = [
            (element, side, dump.grade_target[element] + side * self._share * tolerance)
            for element, tolerance in dump.grade_tolerance.items()
            for side in GRADE_SIDES.values()
        ]
        for key, side in GRADE_SIDES.items():
            limits += [(element, side, grade) for element, grade in getattr(dump, key).items()]
        rows = self._rows[dump.name]
        for element, side, limit in limits:
            grades = (self.faces[self.roads[row].face].grade.get(element, 0) for row in rows)
            past = self.weighted((side * (grade - limit) - SLIVER for grade in grades), rows)
            self.program.require(past <= 0)


def least_by_tonnage(scenario: Scenario, kpi: str) -> tuple[float, float]:
    """A bound, negated for a maximised KPI, and the work that it took."""
    is_rated = kpi in rates(scenario.prices, scenario.trucks[0])
    if not (is_rated or kpi in MAXIMISED or kpi == "tonne_km"):
        return 0, 0  # none of the others can be negative
    model = Tonnage(scenario)
    if is_rated:
        by_type = [_rated(model, truck, kpi) for truck in scenario.trucks]
        amount = model.weighted(np.min([by_road for by_road, _ in by_type], axis=0))
        amount -= sum(credit for _, credit in by_type)
    elif kpi in MAXIMISED:
        amount = -model.delivered(kpi)
    else:
        amount = model.weighted(road.km for road in model.roads)
    return model.program.minimise(amount).bound, model.program.work


def shortfalls_t(scenario: Scenario) -> dict[str, float]:
    """By dump, in flows that leave the fewest tonnes missing in all. Under a tonne is left out."""
    model = Tonnage(scenario)
    best = model.program.minimise(model.allow_shortfall())
    return {dump: t for dump, short in model.short_t.items() if (t := best.value(short)) >= 1}


def _rated(model: Tonnage, truck: TruckType, kpi: str) -> tuple[list[float], float]:
    """The least that a tonne on each road adds, and the most that batteries take off the sum.

    A truck charges no more than it draws and had room for, and regains no more than that room.
    """
    scenario, rate = model.scenario, rates(model.scenario.prices, truck)[kpi]
    per_energy, credit = rate.litre, 0.0
    if truck.power == "electric":
        cheapest = min(0, *(own.surcharge for own in price_periods(scenario))) * rate.surcharge
        room_kwh = usable_kwh(truck) - starting_kwh(truck) if truck.battery_kwh else 0
        per_energy, credit = rate.kwh + cheapest, -cheapest * truck.count * room_kwh
        if any(return_leg(truck, road).kwh < 0 for road in scenario.roads):
            per_energy, credit = 0, credit + per_energy * truck.count * room_kwh
    per_min = rate.minute + rate.truck / scenario.shift_min
    by_road = []
    for road in model.roads:
        haul, load_min = haul_leg(truck, road), model.load_min[road.face, truck.name]
        minutes = load_min + haul.minutes + model.dumps[road.dump].unload_min
        amount = per_energy * haul.energy + rate.km * haul.km + per_min * minutes
        by_road.append(amount / truck.payload_t if load_min < inf else inf)
    return by_road, credit
