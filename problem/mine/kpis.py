"""The figures that describe a plan. Any of them can be an objective."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from problem.errors import suggestion

KPIS = (
    "cost",
    "wait_min",
    "grade_dev",
    "trucks",
    "km",
    "tonnes",
    "ore_t",
    "waste_t",
    "tonne_km",
    "makespan_min",
    "energy_kwh",
    "energy_cost",
    "co2_kg",
    "carbon_cost",
    "grade_spread",
    "idle_min",
    "peak_kw",
    "shovel_changes",
    "shortfall_t",
)
# Only a run with a confidence has the first of these, and only a replan the second.
ON_TARGET, CHANGED_LISTS = OCCASIONAL_KPIS = ("on_target", "changed_lists")
MAXIMISED = frozenset({"tonnes", "ore_t", "waste_t", ON_TARGET})
# Timing decides these, and their bounds leave it out, so a gap to one says little of a plan.
LOOSELY_BOUNDED = frozenset({"wait_min", "makespan_min", "idle_min", "peak_kw", "shovel_changes"})
# Of its first objective: what a replan gives up to leave every driver's list alone, or pro rata.
ALL_LISTS_SHARE = 0.005
DEFAULT_OBJECTIVES = ("cost", "wait_min", "grade_dev")


class Limit(NamedTuple):
    """The most or the least of a KPI that a plan may have."""

    kpi: str
    value: float
    is_most: bool  # as opposed to the least that will do

    def excess(self, plan: Mapping[str, float]) -> float:
        """How far the plan is on the wrong side, or 0."""
        above = plan[self.kpi] - self.value
        return max(above if self.is_most else -above, 0)


def faults_in(names: Sequence[str], known: Sequence[str] = KPIS) -> Iterator[str]:
    """Whatever keeps this from being a list of distinct KPIs."""
    if not names:
        yield f"the list is empty; choose from {', '.join(KPIS)}"
    for name in dict.fromkeys(names):
        if name == ON_TARGET and name not in known:
            yield f"{name!r} is only measured in a run with a confidence"
        elif name not in known:
            yield f"{name!r} is not a KPI; {suggestion(name, known)}"
        elif names.count(name) > 1:
            yield f"{name!r} is listed twice"
