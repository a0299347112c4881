"""One plan for a shift."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from problem.mine.evaluation.schedule_builder import spell_out
from problem.mine.records import Table
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.solution import Solution
from problem.mine.verifier import verify


@dataclass(frozen=True, eq=False)
class Plan:
    scenario: Scenario
    solution: Solution
    kpis: dict[str, float]
    excused: Collection[str] = ()

    @property
    def trips(self) -> Table:
        return self.solution.trips

    def schedule(self) -> list[Activity]:
        return spell_out(self.scenario, self.solution)

    @cached_property
    def missed(self) -> list[str]:
        """The limits that it misses, and by how much."""
        verdict = verify(self.scenario, self.schedule())
        return [violation.message for violation in verdict.beyond(self.excused)]
