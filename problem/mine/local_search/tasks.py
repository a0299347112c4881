"""Which ends of a front are worth polishing, and how hard."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from problem.arrays import Floats
from problem.mine.analysis.choosing import Kpis, best_on, gap
from problem.mine.local_search.tariff import PRICEABLE

FEWEST_EVALUATIONS = 20_000  # a shorter run is a quick look, and is left quick
CLOSE_ENOUGH = 0.01  # to the bound
# Effort grows with the gap, up to the widest, and in step with a fleet beyond the usual.
SECONDS_PER_EVALUATION = 0.0005
WIDEST_GAP = 0.06
USUAL_TRUCKS = 35
_SMALLEST_FLEET_GAP = 0.02  # what its plans are taken to have, as there is no bound by fleet


class Task(NamedTuple):
    kpi: str
    most_trucks: float
    genes: Floats | None  # of the plan to beat
    seconds: float  # of CPU, nominal


class Effort(NamedTuple):
    evaluations: int  # that the front took
    most_seconds: float = inf


def tasks_for(
    genes: Floats,
    front: Sequence[Kpis],
    objectives: Sequence[str],
    bounds: Mapping[str, float],
    effort: Effort,
) -> list[Task]:
    if effort.evaluations < FEWEST_EVALUATIONS:
        return []
    aims = list(_aims(front, objectives, bounds))
    trucks = min((plan["trucks"] for plan in front), default=0)
    seconds = SECONDS_PER_EVALUATION * effort.evaluations * max(trucks / USUAL_TRUCKS, 1)
    per_gap = min(seconds, effort.most_seconds) / max(sum(aim[-1] for aim in aims), WIDEST_GAP)
    return [
        Task(kpi, most_trucks, None if best is None else genes[best], per_gap * own_gap)
        for kpi, most_trucks, best, own_gap in aims
    ]


def _aims(
    front: Sequence[Kpis], objectives: Sequence[str], bounds: Mapping[str, float]
) -> Iterator[tuple[str, float, int | None, float]]:
    """Each objective's best plan, the smallest fleet, and one truck fewer, with their gaps."""
    priceable = [kpi for kpi in objectives if kpi in PRICEABLE]
    leading = priceable[0] if priceable else "km"
    if not front:
        yield leading, inf, None, WIDEST_GAP
        return
    for kpi in priceable:
        best = best_on(front, kpi, objectives)
        own_gap = gap(kpi, front[best][kpi], bounds.get(kpi, 0)) or 0
        if own_gap > CLOSE_ENOUGH:
            yield kpi, inf, best, min(own_gap, WIDEST_GAP)
    if "trucks" in objectives:
        best = best_on(front, "trucks", objectives)
        fewest = front[best]["trucks"]
        if priceable and gap(leading, front[best][leading], bounds.get(leading, 0)):
            yield leading, fewest, best, _SMALLEST_FLEET_GAP
        if fewest > bounds.get("trucks", 1):
            yield leading, fewest - 1, None, _SMALLEST_FLEET_GAP
