"""Picking one plan from a front."""

from collections.abc import Mapping, Sequence

import moocore
import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.kpis import MAXIMISED
from problem.mine.kpis import Limit as Limit

Kpis = Mapping[str, float]
WITHIN = 0.03  # of the best on the first objective, for a plan to be recommended


def best_on(front: Sequence[Kpis], kpi: str, objectives: Sequence[str]) -> int:
    """The position of the plan that is best on one KPI. The objectives break ties, in order."""
    return int(_ranked(front, *_regrets(front, [kpi, *objectives]).T)[0])


def recommended(front: Sequence[Kpis], objectives: Sequence[str]) -> int:
    """The balanced one of the plans that are near the best on the first objective.

    One that takes more trucks than the best is left out, since no planner adds one to save minutes.
    """
    first = objectives[0]
    best = front[best_on(front, first, objectives)]
    near = [
        at
        for at, plan in enumerate(front)
        if abs(plan[first] - best[first]) <= WITHIN * abs(best[first])
        and plan["trucks"] <= best["trucks"]
    ]
    return near[balanced([front[at] for at in near], objectives)]


def balanced(front: Sequence[Kpis], objectives: Sequence[str]) -> int:
    """The position of the plan nearest to being best on every objective at once."""
    return preferred(front, dict.fromkeys(objectives, 1.0))


def preferred(front: Sequence[Kpis], weights: Kpis, limits: Sequence[Limit] = ()) -> int:
    """The position of the plan within the limits whose weighted regrets are nearest to none.

    If no plan is within the limits, it is the one that comes closest to them.
    """
    regrets = _regrets(front, list(weights))
    shares = np.array(list(weights.values())) / max(weights.values())
    violations = np.zeros(len(front))
    for limit in limits:
        spread = np.ptp([plan[limit.kpi] for plan in front]) or 1
        violations += np.array([limit.excess(plan) for plan in front]) / spread
    return int(_ranked(front, violations, ((shares * regrets) ** 2).sum(axis=1), *regrets.T)[0])


def front_of(plans: Sequence[Kpis], objectives: Sequence[str], most: int) -> list[int]:
    """The positions of at most so many plans that no other beats, best first by the objectives."""
    from problem.spread import thin  # compiled, which choosing one plan has no need of

    regrets = _regrets(plans, objectives)
    ranked = _ranked(plans, *regrets.T)
    rows = np.sort(ranked[moocore.is_nondominated(regrets[ranked])])  # the first of any that tie
    if len(rows) > most:
        rows = rows[thin(regrets[rows], most)]
    return list(ranked[np.isin(ranked, rows)].tolist())


def gap(kpi: str, value: float, bound: float) -> float | None:
    """How far a value falls short of its bound, as a share of the bound. None for a bound of 0."""
    shortfall = bound - value if kpi in MAXIMISED else value - bound
    return max(shortfall, 0) / abs(bound) if abs(bound) > 1e-9 else None


def _ranked(front: Sequence[Kpis], *keys: Floats) -> Ints:
    """The plans' positions, by each key in turn, and then by the fewest shovel changes."""
    changes = np.array([plan.get("shovel_changes", 0) for plan in front], float)
    return np.lexsort([changes, *keys[::-1]])


def _regrets(front: Sequence[Kpis], kpis: Sequence[str]) -> Floats:
    """A column a KPI, running from 0 for the front's best plan to 1 for its worst."""
    signs = [-1 if kpi in MAXIMISED else 1 for kpi in kpis]
    values = np.array([[plan[kpi] for kpi in kpis] for plan in front], float) * signs
    spread = np.ptp(values, axis=0)
    return np.asarray((values - values.min(axis=0)) / np.where(spread > 0, spread, 1))
