"""An attempt may plan for other figures than the scenario's, by which its plan is then judged."""

from math import inf
from typing import Any, NamedTuple, Self

import numpy as np

from problem.local_search import Direction, Task
from problem.mine.kpis import Limit
from problem.mine.legs import usable_kwh
from problem.mine.payloads import round_up
from problem.mine.rules import grade_limits, has_final_charges, is_hourly
from problem.mine.scenario import Dump, Scenario, TruckType

_ROUNDING = 1e-9
_MOST_HELD_BACK = 0.4  # of a battery
_LEG_SHARE = 0.03  # of a battery, that one drive is taken to draw at the least


class Blend(NamedTuple):
    dump: int
    element: str
    grade: float


class Targets(NamedTuple):
    """dump_t: what each dump is to get at least or, if `are_ceilings`, as nearly as can be.

    spare_min: to be left at the end of the shift.
    energy_margin: kept above each reserve, in multiples of the root of the sum of the squares of
        what the drives draw between a full battery and a flat one.
    closed: the rows of the dumps that can get no more than their `dump_t`.
    eased: blends that the limits are stretched to take in.
    keeps_hourly_blends: whether those of the other dumps still hold hour by hour.
    """

    dump_t: tuple[float, ...]
    are_ceilings: bool = False
    keeps_hourly_minimums: bool = True
    spare_min: float = 0.0
    energy_margin: float = 0.0
    closed: tuple[int, ...] = ()
    eased: tuple[Blend, ...] = ()
    keeps_hourly_blends: bool = True

    @classmethod
    def from_record(cls, record: tuple[Any, ...]) -> Self:
        targets = cls(*record)
        return targets._replace(eased=tuple(map(Blend._make, targets.eased)))

    def scenario(self, given: Scenario) -> Scenario:
        changes = {
            "dumps": tuple(self._dump(given, row) for row in range(len(given.dumps))),
            "trucks": tuple(self._truck(given, truck) for truck in given.trucks),
            "shift_min": given.shift_min - self.spare_min * _may_be_shortened(given),
        }
        return given.model_copy(update=changes)

    def limits(self, given: Scenario) -> tuple[Limit, ...]:
        if not self.spare_min or _may_be_shortened(given):
            return ()
        return (Limit("makespan_min", given.shift_min - self.spare_min, is_most=True),)

    def objectives(self, given: tuple[str, ...]) -> tuple[str, ...]:
        return ("tonnes",) if self.are_ceilings else given

    def task(self, given: Task) -> Task:
        for_tonnes = Direction(np.ones(1), np.full(1, inf))
        return given._replace(direction=for_tonnes) if self.are_ceilings else given

    def _dump(self, given: Scenario, row: int) -> Dump:
        dump, tonnes, is_open = given.dumps[row], self.dump_t[row], row not in self.closed
        for blend in self.eased:
            dump = _taking_in(dump, blend) if blend.dump == row else dump
        changes = {
            "min_t": tonnes,
            "hourly_min_t": dump.hourly_min_t * (self.keeps_hourly_minimums and is_open),
            "hourly_blend": dump.hourly_blend and self.keeps_hourly_blends and is_open,
        }
        if self.are_ceilings or not is_open:
            # With room for one load at least, so that the mine keeps all its lanes.
            payloads = {truck.payload_t for truck in given.trucks if truck.count}
            ceiling_t = max(round_up(tonnes, payloads), *payloads)
            changes |= {"min_t": 0.0, "max_t": min(dump.max_t, ceiling_t)}
        return dump.model_copy(update=changes)

    def _truck(self, given: Scenario, truck: TruckType) -> TruckType:
        if not self.energy_margin or (usable := usable_kwh(truck)) == inf:
            return truck
        mean_km = np.mean([road.km for road in given.roads])
        leg_kwh = max(truck.loaded_per_km * mean_km, _LEG_SHARE * usable)
        margin_kwh = min(self.energy_margin * (usable * leg_kwh) ** 0.5, _MOST_HELD_BACK * usable)
        reserve_kwh = truck.reserve_kwh + float(margin_kwh)
        if truck.start_kwh is not None:
            reserve_kwh = min(reserve_kwh, (truck.reserve_kwh + truck.start_kwh) / 2)
        end_kwh = truck.end_kwh and max(truck.end_kwh, reserve_kwh)
        return truck.model_copy(update={"reserve_kwh": reserve_kwh, "end_kwh": end_kwh})


def _taking_in(dump: Dump, blend: Blend) -> Dump:
    (least, most), element = grade_limits(dump)[blend.element], blend.element
    changes = {
        "grade_tolerance": {
            own: off for own, off in dump.grade_tolerance.items() if own != element
        },
        "grade_min": dump.grade_min | {element: min(least, blend.grade - _ROUNDING)},
        "grade_max": dump.grade_max | {element: max(most, blend.grade + _ROUNDING)},
    }
    return dump.model_copy(update=changes)


def _may_be_shortened(scenario: Scenario) -> bool:
    """Hourly limits run to the end of the shift, and so may a final charge."""
    return not (has_final_charges(scenario) or any(map(is_hourly, scenario.dumps)))
