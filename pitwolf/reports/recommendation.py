"""What the report says of a mine's recommended plan: its gaps, its savings and its risks."""

from typing import Any, NamedTuple

from pitwolf.figures import are_level
from pitwolf.limits import in_words
from pitwolf.reports.measures import Measure
from pitwolf.reports.plan_details import PlanDetails
from pitwolf.reports.wording import gap_at_its_blend, off_by, what_the_extra_buys
from pitwolf.runs import Run
from problem.mine.analysis.baselines import rule_based_plans
from problem.mine.analysis.choosing import best_on
from problem.mine.analysis.costs import diesel_twins
from problem.mine.analysis.stress import stress
from problem.mine.kpis import LOOSELY_BOUNDED
from problem.mine.scenario import Scenario

_REPLAYS, _FEWEST_REPLAYS = 200, 20
_TRIPS_REPLAYED = 300_000  # in all, so that a large mine's report stays quick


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
    schedule = plan.schedule
    standings = [_standing(run, measures[key]) for key in run.objectives]
    details = PlanDetails(run, scenario)
    shortlist = [plan.id, *(standing.best_id for standing in standings)]
    replays = min(max(_TRIPS_REPLAYED // len(plan.solution.trips), _FEWEST_REPLAYS), _REPLAYS)
    return {
        "scenario": scenario,
        "kpis": plan.kpis,
        "standings": standings,
        "extra_buys": what_the_extra_buys(run),
        "gap_at_blend": gap_at_its_blend(run),
        "limits": in_words(*run.limits),
        "rivals": rule_based_plans(scenario, plan.solution),
        "has_diesel_twins": bool(diesel_twins(scenario)),
        "outlook": stress(scenario, schedule, replays=replays, seed=run.record["settings"]["seed"]),
        "packed": {"mine": details.mine(), "plans": details.plans(shortlist, seconds)},
    }


def _standing(run: Run, measure: Measure) -> Standing:
    kpi = measure.key
    best_id = best_on(run.rows, kpi, run.objectives)
    return Standing(measure, best_id, run.record["bounds"].get(kpi), run.rows[best_id][kpi])
