"""The global archive: the best that any island has found."""

from collections.abc import Sequence

from migration.populations import joined
from problem.dominance import best_front
from problem.population import Population
from problem.spread import thin


def merge(archive: Population, discoveries: Sequence[Population], capacity: int) -> Population:
    """The front of all of them, pruned for spread and keeping each objective's best.

    Until something is feasible, it holds the least infeasible candidate alone.
    """
    front = best_front(joined([archive, *discoveries]))
    return front if len(front) <= capacity else front[thin(front.objectives, capacity)]
