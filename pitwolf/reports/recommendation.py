"""What the report says of a mine's recommended plan: its gaps, its savings and its risks."""

from typing import Any, NamedTuple

from pitwolf.figures import are_level
from pitwolf.limits import in_words
from pitwolf.reports.measures import Measure
from pitwolf.reports.plan_details import PlanDetails
from pitwolf.reports.prospects import chance_and_command, outlook_of, shortfall, what_changed
from pitwolf.reports.wording import gap_at_its_blend, off_by, what_the_extra_buys
from pitwolf.run_files import SCENARIO
from pitwolf.runs import Run
from problem.mine.analysis.baselines import rule_based_plans
from problem.mine.analysis.choosing import best_on
from problem.mine.analysis.costs import diesel_twins
from problem.mine.kpis import LOOSELY_BOUNDED
from problem.mine.scenario import Scenario


class Standing(NamedTuple):
    """How plans stand against the bound on one objective. `best_id` is the front's best on it."""

    measure: Measure
    best_id: int
    bound: float | None
    best: float

    @property
    def is_loose(self) -> bool:
        """A bound that a plan reaches is not loose, whatever it leaves out."""
        if self.bound is None or are_level(self.best, self.bound):
            return False
        return self.measure.key in LOOSELY_BOUNDED

    @property
    def shown_bound(self) -> str:
        if self.bound is None:
            return "none known"
        return self.measure.apart(self.bound, self.best)[0]

    def shown(self, value: float) -> str:
        return self.measure.apart(value, value if self.bound is None else self.bound)[0]

    def off_by(self, value: float) -> str:
        if self.bound is None or self.is_loose:
            return ""
        return off_by(self.measure, value, self.bound)


def about_plans(
    run: Run, scenario: Scenario, measures: dict[str, Measure], seconds: float
) -> dict[str, Any]:
    """`seconds` may be spent on packing timetables."""
    plan = run.plan()
    outlook = outlook_of(run)
    standings = [_standing(run, measures[key]) for key in run.objectives]
    details = PlanDetails(run, scenario)
    shortlist = [plan.id, *(standing.best_id for standing in standings)]
    return {
        "scenario": scenario,
        "kpis": plan.kpis,
        "standings": standings,
        "extra_buys": what_the_extra_buys(run),
        "gap_at_blend": gap_at_its_blend(run),
        "limits": in_words(*run.limits),
        # A rule would start the shift afresh, which a replan cannot.
        "rivals": {} if "replan" in run.record else rule_based_plans(scenario, plan.solution),
        "has_diesel_twins": bool(diesel_twins(scenario)),
        "outlook": outlook,
        "chance": chance_and_command(run, outlook, SCENARIO),
        "shortfall": shortfall(run),
        "what_changed": what_changed(run),
        "packed": {"mine": details.mine(), "plans": details.plans(shortlist, seconds)},
    }


def _standing(run: Run, measure: Measure) -> Standing:
    kpi = measure.key
    best_id = best_on(run.rows, kpi, run.objectives)
    return Standing(measure, best_id, run.record["bounds"].get(kpi), run.rows[best_id][kpi])
