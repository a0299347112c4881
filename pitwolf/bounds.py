"""What no plan of a mine can beat, and why a mine or a limit allows no plan at all."""

from collections.abc import Sequence
from math import inf
from pathlib import Path

from pitwolf.errors import InfeasibleError, named
from pitwolf.figures import are_level, figure
from pitwolf.limits import ByKpi, in_words, limits_of
from pitwolf.scenarios import open_scenario
from problem.losses import report_loss
from problem.mine import relaxation
from problem.mine.kpis import KPIS, MAXIMISED, Limit
from problem.mine.pooling import pooled
from problem.mine.relaxation.shortfall import without_minimums
from problem.mine.scenario import Scenario

_NO_PLAN = "No plan is possible."
_ROUNDING = 1e-6  # of a stored KPI


def bound(
    scenario: Scenario | str | Path,
    kpis: Sequence[str] | None = None,
    *,
    max: ByKpi | None = None,
    min: ByKpi | None = None,
) -> dict[str, float]:
    """The best that any plan could do on each KPI, or on each of `kpis`, taken by itself.

    max, min: count only the plans within these limits, as in {"grade_dev": 0.25}.

    Raises InfeasibleError, with the reasons, if there can be no such plan.
    """
    limits, mine = limits_of(max, min), pooled(open_scenario(scenario))
    refuse_impossible(mine, limits)
    return bounds_within(mine, KPIS if kpis is None else kpis, limits)


def refuse_impossible(mine: Scenario, limits: Sequence[Limit]) -> None:
    if reasons := relaxation.why_infeasible(mine):
        refusal = InfeasibleError(_NO_PLAN, reasons)
        if mine != (eased := without_minimums(mine)) and not relaxation.why_infeasible(eased):
            offer = (
                f"Or run it with {named('best_effort=True')}, to fall as little short as can be."
            )
            refusal.args = (f"{refusal}\n{offer}",)
        raise refusal
    reasons = [reason for limit in limits if (reason := _out_of_reach(mine, limit, []))]
    for limit in limits if len(limits) > 1 else ():
        others = [other for other in limits if other != limit]
        if not reasons and (reason := _out_of_reach(mine, limit, others)):
            reasons = [reason]
    if reasons:
        raise InfeasibleError(_NO_PLAN, reasons)


def bounds_within(
    mine: Scenario, kpis: Sequence[str], limits: Sequence[Limit], seconds: float = inf
) -> dict[str, float]:
    """No further KPI is begun once the work so far is reckoned to have taken `seconds`."""
    found, spent = {}, 0.0
    for kpi in kpis:
        if spent > seconds:
            report_loss(f"No bound on {kpi} was sought: {named('seconds')} leaves no time for it.")
            continue
        value, is_impossible, work = relaxation.bound_on(mine, kpi, limits)
        if is_impossible:
            raise InfeasibleError(_NO_PLAN, [f"No plan has {in_words(*limits)}."] if limits else [])
        if value is not None:
            found[kpi] = value
        spent += work / 1e6
    return found


def bound_at_blend(mine: Scenario, kpi: str, limits: Sequence[Limit], plan: ByKpi) -> float | None:
    """On one KPI, for the plans that blend at least as well as this one."""
    if kpi == "grade_dev" or not any(dump.grade_target for dump in mine.dumps):
        return None
    blend = Limit("grade_dev", plan["grade_dev"] + _ROUNDING, is_most=True)
    return relaxation.bounds(mine, [kpi], [*limits, blend]).get(kpi)


def _out_of_reach(mine: Scenario, limit: Limit, others: Sequence[Limit]) -> str | None:
    kpi, asked = limit.kpi, f"No plan has {in_words(limit, *others)}"
    if any(other.kpi == kpi and limit.excess({kpi: other.value}) for other in others):
        return f"{asked}."
    if limit.is_most == (kpi in MAXIMISED):
        return None  # it asks for worse, and bounds are on how good a plan can be
    best = relaxation.bounds(mine, [kpi], others).get(kpi)
    if best is None or not limit.excess({kpi: best}) or are_level(limit.value, best):
        return None
    given = f"with {in_words(*others)}, " if others else ""
    side = "below" if limit.is_most else "above"
    return f"{asked}: {given}{kpi} cannot get {side} {figure(kpi, best, beside=limit.value)}."
