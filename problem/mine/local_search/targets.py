"""An attempt may plan for other figures than the scenario's, by which its plan is then judged."""

from math import inf
from typing import NamedTuple

import numpy as np

from problem.local_search import Direction, Task
from problem.mine.kpis import Limit
from problem.mine.legs import usable_kwh
from problem.mine.payloads import round_up
from problem.mine.rules import is_hourly
from problem.mine.scenario import Dump, Scenario, TruckType

_MOST_HELD_BACK = 0.4  # of a battery
_LEG_SHARE = 0.03  # of a battery, that one drive is taken to draw at the least


class Targets(NamedTuple):
    """dump_t: what each dump is to get at least or, if `are_ceilings`, as nearly as can be.

    spare_min: to be left at the end of the shift.
    energy_margin: kept above each reserve, in multiples of the root of the sum of the squares of
        what the drives draw between a full battery and a flat one.
    """

    dump_t: tuple[float, ...]
    are_ceilings: bool = False
    keeps_hourly_minimums: bool = True
    spare_min: float = 0.0
    energy_margin: float = 0.0

    def scenario(self, given: Scenario) -> Scenario:
        dumps = zip(given.dumps, self.dump_t, strict=True)
        changes = {
            "dumps": tuple(self._dump(given, *each) for each in dumps),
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

    def _dump(self, given: Scenario, dump: Dump, tonnes: float) -> Dump:
        changes = {"min_t": tonnes, "hourly_min_t": dump.hourly_min_t * self.keeps_hourly_minimums}
        if self.are_ceilings:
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


def _may_be_shortened(scenario: Scenario) -> bool:
    """Hourly limits run to the end of the shift, and so may a final charge."""
    has_final_charges = any((own.end_kwh or 0) > own.reserve_kwh for own in scenario.trucks)
    return not (has_final_charges or any(map(is_hourly, scenario.dumps)))
