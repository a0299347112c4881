"""What every form of export is made from."""

from collections import defaultdict
from dataclasses import dataclass
from math import floor

from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity

_DAY_MIN = 24 * 60


@dataclass(frozen=True)
class Handout:
    scenario: Scenario
    plan_id: int
    kpis: dict[str, float]
    activities: list[Activity]
    start_of_shift_min: int  # after midnight

    def clock(self, shift_min: float) -> str:
        """The time of day to the nearest minute, with +1 on the next day."""
        days, minutes = divmod(self.start_of_shift_min + floor(shift_min + 0.5), _DAY_MIN)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}" if days else "")

    @property
    def caption(self) -> str:
        shift = f"Plan {self.plan_id}, {self.clock(0)} to {self.clock(self.scenario.shift_min)}"
        return f"{self.scenario.name}: {shift}" if self.scenario.name else shift

    def by_truck(self) -> dict[str, list[Activity]]:
        rows = defaultdict(list)
        for row in self.activities:
            rows[row.truck].append(row)
        return dict(rows)
