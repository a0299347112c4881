"""Figures that no valid plan can beat."""

from collections.abc import Iterable, Sequence
from math import inf, isfinite

from problem.mine.kpis import KPIS, MAXIMISED, Limit
from problem.mine.payloads import SLIVER
from problem.mine.relaxation.branching import bound_by_fleet, suits_branching
from problem.mine.relaxation.measures import measure, relaxation_within
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import least_ratio, levels, prove
from problem.mine.relaxation.solver import Expression
from problem.mine.scenario import Scenario


def bounds(
    scenario: Scenario, kpis: Iterable[str] = KPIS, limits: Sequence[Limit] = ()
) -> dict[str, float]:
    """The least that each KPI can be, or the most for one that is maximised, within the limits.

    Empty if the relaxation is found to be infeasible.
    """
    found = {}
    for kpi in kpis:
        model = relaxation_within(scenario, limits)
        amount, per = measure(model, kpi)
        if per is not None:
            least = _ratio_bound(model, amount, per)
        elif kpi == "cost" and suits_branching(model):
            least = bound_by_fleet(model, amount)
        else:
            least = _dual_bound(model, amount)
        if least == inf:
            return {}
        if isfinite(least):
            found[kpi] = round(-least if kpi in MAXIMISED else least, 6) + 0.0  # never -0.0
    return found


def _dual_bound(model: Relaxation, amount: Expression) -> float:
    """Stopped early, a search with fewer whole numbers can prove more than one with all."""
    return max(prove(model, amount, whole).bound for whole in levels(model))


def _ratio_bound(model: Relaxation, amount: Expression, per: Expression) -> float:
    least_per = model.program.minimise(per).bound
    if least_per == inf:
        return inf
    if least_per < SLIVER:
        return 0  # a plan that sends nothing to a dump with a target has no deviation
    best = least_ratio(model.program.minimise, amount, per)
    return 0 if best.solution is None else best.value(amount) / best.value(per)
