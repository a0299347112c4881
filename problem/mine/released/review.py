from collections.abc import Mapping
from dataclasses import dataclass

from problem.arrays import Ints
from problem.mine.analysis import costs, usage
from problem.mine.analysis.costs import Account, diesel_twins
from problem.mine.evaluation.timeline import Timeline, timeline
from problem.mine.records import Table, column
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

__all__ = ["Account", "Roadbook", "Site", "Work", "account", "diesel_account", "diesel_twins"]


class Work(Timeline):
    """A timeline, with the columns that it has since dropped or renamed."""


@dataclass
class Roadbook:
    scenario: Scenario

    def work(self, trips: Table, driven_by: Ints | None = None) -> Work:
        work = Work(*timeline(self.scenario, Solution(trips), driven_by))
        vars(work).update(
            kind=work.type,
            tonnes=column(self.scenario.trucks, "payload_t")[work.type],
            maintenance_min=work.shovel.arrival - work.at_face,
            load_min=work.shovel.minutes,
            unload_min=work.bay.minutes,
            unload_end=work.bay.start + work.bay.minutes,
            km=2 * work.detour.km + work.approach.km + work.haul.km,
            litres=2 * work.detour.litres + work.approach.litres + work.haul.litres,
        )
        return work


class Site(usage.Facilities):
    def usage(self, work: Timeline) -> usage.Usage:
        return super().usage(work)


def account(scenario: Scenario, work: Work, kpis: Mapping[str, float]) -> Account:
    return costs.account(scenario, work, kpis)


def diesel_account(roadbook: Roadbook, work: Work, twins: Mapping[int, int]) -> Account | None:
    return costs.diesel_account(roadbook.scenario, work, twins)
