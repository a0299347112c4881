"""A bound on cost that settles the fleet before it makes the trips whole.

Left to itself, HiGHS branches on trips while trucks are still fractional, and within its nodes
often proves less than whole trucks alone do. With the trucks fixed, its cuts are far stronger.
"""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import choices, prove
from problem.mine.relaxation.solver import Expression, SolverResult, Variable

MOST_VARIABLES = 700
MOST_FLEETS = 4  # that are searched with whole trips
EFFORT = 900  # those fleets x variables

Ranges = dict[Variable, tuple[float, float]]  # the fewest and most trucks of each type


class Branch(NamedTuple):
    bound: float
    trucks: Ranges
    cheapest: Ranges | None  # its best fleet with fractional trips, if that is yet to be searched


def suits_branching(model: Relaxation) -> bool:
    """Where trucks come free, too many fleets tie for them to be taken one at a time."""
    is_priced = all(fleet.truck.cost_per_shift for fleet in model.fleets)
    return is_priced and model.program.size <= MOST_VARIABLES


def bound_by_fleet(model: Relaxation, cost: Expression) -> float:
    """The least bound over branches that cover every fleet. Each step tightens the lowest."""
    searches = min(EFFORT // model.program.size, MOST_FLEETS)
    counts = [*model.counts, *model.loads]

    def search(trucks: Ranges, whole: list[Variable]) -> SolverResult:
        with model.program.confined(trucks):
            return prove(model, cost, whole)

    def branch(trucks: Ranges, at_least: float) -> Branch:
        found = search(trucks, choices(model))
        if found.solution is None:
            return Branch(max(found.bound, at_least), trucks, None)
        used = {count: round(found.value(count)) for count in trucks}
        return Branch(max(found.bound, at_least), trucks, {k: (n, n) for k, n in used.items()})

    branches = [branch({fleet.trucks: (0, fleet.truck.count) for fleet in model.fleets}, -inf)]
    for _ in range(searches):
        bound, trucks, fleet = branches[0]
        if fleet is None:
            break
        settled = Branch(max(search(fleet, counts).bound, bound), fleet, None)
        branches[:1] = [settled, *(branch(others, bound) for others in _all_but(fleet, trucks))]
        branches.sort(key=lambda branch: branch.bound)
    return branches[0].bound


def _all_but(fleet: Ranges, trucks: Ranges) -> Iterator[Ranges]:
    """Ranges that between them hold every other fleet once, by the first type that differs."""
    for count, (used, _) in fleet.items():
        fewest, most = trucks[count]
        for low, high in (fewest, used - 1), (used + 1, most):
            if low <= high:
                yield trucks | {count: (low, high)}
        trucks = trucks | {count: fleet[count]}
