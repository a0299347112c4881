"""Limits on KPIs: checking the keywords `max` and `min`, and putting limits into words."""

from collections.abc import Mapping, Sequence
from math import isfinite
from numbers import Real

from pitwolf.errors import named
from problem.errors import InputError
from problem.mine.kpis import KPIS, Limit, faults_in

ByKpi = Mapping[str, float]


def by_kpi(keyword: str, values: ByKpi | None, known: Sequence[str] = KPIS) -> dict[str, float]:
    if not isinstance(values, Mapping | None):
        raise InputError(f"{keyword} {values!r} must map KPIs to numbers, as in {{'trucks': 13}}")
    for kpi, value in (values or {}).items():
        if fault := next(faults_in([str(kpi)], known), None):
            raise InputError(f"{named(keyword)}: {fault}")
        if not (isinstance(value, Real) and isfinite(value)):
            raise InputError(f"{named(keyword)} {kpi}={value!r} is not a finite number")
    return {kpi: float(value) for kpi, value in (values or {}).items()}


def limits_of(most: ByKpi | None, least: ByKpi | None, known: Sequence[str] = KPIS) -> list[Limit]:
    return [
        *(Limit(*pair, is_most=True) for pair in by_kpi("max", most, known).items()),
        *(Limit(*pair, is_most=False) for pair in by_kpi("min", least, known).items()),
    ]


def as_keywords(limits: Sequence[Limit]) -> dict[str, dict[str, float]]:
    return {
        "max": {kpi: value for kpi, value, is_most in limits if is_most},
        "min": {kpi: value for kpi, value, is_most in limits if not is_most},
    }


def in_words(*limits: Limit) -> str:
    """Such as: trucks at most 13 and ore_t at least 9,000."""
    return " and ".join(
        f"{kpi} at {'most' if is_most else 'least'} {value:,.10g}" for kpi, value, is_most in limits
    )
