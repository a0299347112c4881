"""The global archive: the best that any island has found."""

from problem.arrays import Ints
from problem.dominance import front_rows
from problem.population import Population
from problem.spread import thin


def archived_rows(candidates: Population, capacity: int) -> Ints:
    """Their front, pruned for spread and keeping each objective's best.

    Until something is feasible, it is the least infeasible candidate alone.
    """
    front = front_rows(candidates)
    return front if len(front) <= capacity else front[thin(candidates.objectives[front], capacity)]
