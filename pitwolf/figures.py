"""How figures are written: a KPI by itself and beside its bound, a gap, and a count."""

from math import isfinite

COUNTS = ("trucks", "shovel_changes", "changed_lists")  # the KPIs that are whole numbers
_DECIMALS = dict.fromkeys(COUNTS, 0) | {"grade_dev": 4, "grade_spread": 4, "on_target": 3}
_USUAL_DECIMALS = 2
_MOST_DECIMALS = 6  # what bounds and front.csv hold
_ROUNDING = 1e-5  # how far the solver's tolerance can leave a bound from a plan that reaches it


def number(value: float, decimals: int = 0) -> str:
    return f"{value:z,.{decimals}f}"


def figure(kpi: str, value: float, beside: float | None = None) -> str:
    decimals = _DECIMALS.get(kpi, _USUAL_DECIMALS)
    return number(value, decimals if beside is None else telling_apart(value, beside, decimals))


def telling_apart(value: float, other: float, decimals: int) -> int:
    """So many decimals, or as many more as it takes to tell the two apart."""
    if not are_level(value, other):
        while decimals < _MOST_DECIMALS and round(value, decimals) == round(other, decimals):
            decimals += 1
    return decimals


def share_of_bound(value: float, bound: float) -> float | None:
    """The gap between them, or None where the bound is nearer to 0 than to the value."""
    return abs(value / bound - 1) if abs(value - bound) <= abs(bound) > 0 else None


def are_level(value: float, bound: float) -> bool:
    return abs(value - bound) <= _ROUNDING


def percentage(gap: float) -> str:
    """A gap is never rounded to nothing."""
    return f"{gap:.2%}" if gap >= 0.0001 else "under 0.01%"


def finite(value: float | None) -> float | None:
    """For JSON, which has no infinity or NaN."""
    return value if value is not None and isfinite(value) else None


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
