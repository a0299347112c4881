"""The power that all the piles draw together."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush

from problem.mine.verifier.tolerances import DRIFT_MIN, NOISE, ROUNDING_MIN
from problem.mine.verifier.verdict import Draw, TruckLog, Violation, figure


def check_grid(grid_kw: float, logs: list[TruckLog]) -> Iterator[Violation]:
    for draw, total_kw in totals(logs):
        if total_kw > grid_kw + NOISE:
            message = (
                f"with this charge the piles draw {figure(total_kw)} kW at "
                f"{figure(draw.start_min)} min, over the grid_kw of {figure(grid_kw)}"
            )
            yield Violation.at(draw.row, "grid_kw", message)


def peak_kw(logs: list[TruckLog]) -> float:
    return max((total_kw for _, total_kw in totals(logs)), default=0.0)


def totals(logs: list[TruckLog]) -> Iterator[tuple[Draw, float]]:
    """Each draw, with the kW of all the piles as it starts.

    An overlap that passes for rounding is forgiven, but only up to DRIFT_MIN in all for a truck.
    Otherwise a charge cut into slivers would overlap nothing.
    """
    draws = sorted((draw for log in logs for draw in log.draws), key=lambda draw: draw.start_min)
    drawing: list[tuple[float, str, float]] = []  # a heap, with the first to end on top
    allowance_min: defaultdict[str, float] = defaultdict(lambda: DRIFT_MIN)
    total_kw = 0.0
    for draw in draws:
        while drawing:
            end_min, truck, power_kw = drawing[0]
            overlap = max(end_min - draw.start_min, 0.0)
            if overlap > min(ROUNDING_MIN, allowance_min[truck]):
                break
            allowance_min[truck] -= overlap
            total_kw -= power_kw
            heappop(drawing)
        heappush(drawing, (draw.row.end_min, draw.row.truck, draw.power_kw))
        total_kw += draw.power_kw
        yield draw, total_kw
