"""Figures that no valid plan can beat."""

from collections.abc import Iterable
from math import inf, isfinite

from problem.mine.flow.measures import least_ratio, measure
from problem.mine.flow.relaxation import Relaxation
from problem.mine.flow.solver import Expression
from problem.mine.kpis import KPIS, MAXIMISED
from problem.mine.scenario import Scenario

EFFORT = 100_000  # nodes x variables, so that larger programs branch less
GAP = 1e-7
MOST_BRANCHED = 1500  # with more variables than this, whole trips cost much and add little


def bounds(scenario: Scenario, kpis: Iterable[str] = KPIS) -> dict[str, float]:
    """The least that each KPI can be, or the most for one that is maximised.

    Empty if the relaxation is found to be infeasible.
    """
    found = {}
    for kpi in kpis:
        least = _least(Relaxation(scenario), kpi)
        if least == inf:
            return {}
        if isfinite(least):
            found[kpi] = round(-least if kpi in MAXIMISED else least, 6) + 0.0  # never -0.0
    return found


def _least(model: Relaxation, kpi: str) -> float:
    amount, per = measure(model, kpi)
    if per is None:
        return _dual_bound(model, amount)
    least_per = model.program.minimise(per).bound
    if least_per == inf:
        return inf
    # A plan that sends nothing to a dump with a target has no deviation.
    return max(least_ratio(model, amount, per), 0) if least_per > 1e-6 else 0


def _dual_bound(model: Relaxation, amount: Expression) -> float:
    """Whole trucks and faces, then whole trips too. Stopped early, either may be the tighter."""
    program = model.program
    nodes = max(EFFORT // program.size, 1)
    least = program.minimise(amount, model.choices, nodes, GAP).bound
    if program.size > MOST_BRANCHED:
        return least
    return max(least, program.minimise(amount, model.counts, nodes, GAP).bound)
