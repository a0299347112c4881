"""Figures that no valid plan can beat."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf, isfinite
from typing import NamedTuple

from problem.losses import report_loss
from problem.mine.kpis import KPIS, MAXIMISED, Limit
from problem.mine.payloads import SLIVER
from problem.mine.relaxation.branching import bound_by_fleet, suits_branching
from problem.mine.relaxation.measures import measure, relaxation_within
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import least_ratio, levels, prove
from problem.mine.relaxation.solver import Expression, SolverError, TooLargeError
from problem.mine.relaxation.tonnage import least_by_tonnage
from problem.mine.scenario import Scenario


class Bound(NamedTuple):
    value: float | None  # None unless one was proved
    is_impossible: bool  # whether it was proved that there is no plan
    work: float  # in nominal microseconds


def bounds(
    scenario: Scenario, kpis: Iterable[str] = KPIS, limits: Sequence[Limit] = ()
) -> dict[str, float]:
    """The least that each KPI can be, or the most for one that is maximised, within the limits.

    Empty if the relaxation is found to be infeasible.
    """
    found = {}
    for kpi in kpis:
        value, is_impossible, _ = bound_on(scenario, kpi, limits)
        if is_impossible:
            return {}
        if value is not None:
            found[kpi] = value
    return found


def bound_on(scenario: Scenario, kpi: str, limits: Sequence[Limit] = ()) -> Bound:
    """One that is missing, or weaker than usual, is reported as a loss."""
    least, work, cause = -inf, 0.0, "the search for it reached its limit"
    try:
        for proved, so_far in _proofs(scenario, kpi, limits):
            least, work = max(least, proved), so_far
    except SolverError as error:
        cause = str(error)
        if least > -inf:
            report_loss(f"The bound on {kpi} is weaker than usual: {cause}.")
    if least == -inf:
        report_loss(f"No bound on {kpi} was proved: {cause}.")
    value = round(-least if kpi in MAXIMISED else least, 6) + 0.0  # never -0.0
    return Bound(value if isfinite(value) else None, least == inf, work)


def _proofs(scenario: Scenario, kpi: str, limits: Sequence[Limit]) -> Iterator[tuple[float, float]]:
    """Bounds, each with the work so far."""
    try:
        model = relaxation_within(scenario, limits)
        amount, per = measure(model, kpi)
    except TooLargeError as error:
        report_loss(f"The bounds are weak, and count only loading and hauling: {error}.")
        yield least_by_tonnage(scenario, kpi)
        return
    if per is not None:
        yield _ratio_bound(model, amount, per), model.program.work
    elif kpi == "cost" and suits_branching(model):
        yield bound_by_fleet(model, amount), model.program.work
    else:
        # Stopped early, a search with fewer whole numbers can prove more than one with all.
        for whole in levels(model):
            yield prove(model, amount, whole).bound, model.program.work


def _ratio_bound(model: Relaxation, amount: Expression, per: Expression) -> float:
    least_per = model.program.minimise(per).bound
    if least_per == inf:
        return inf
    if least_per < SLIVER:
        return 0  # a plan that sends nothing to a dump with a target has no deviation
    best = least_ratio(model.program.minimise, amount, per)
    return 0 if best.solution is None else best.value(amount) / best.value(per)
