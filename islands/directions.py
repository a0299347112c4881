"""Which part of the front an island's local search works on, and from which candidates."""

import numpy as np

from problem.arrays import Floats, Ints
from problem.local_search import Direction
from problem.population import Population

END_EVERY = 4  # tasks: this often, an island works on one objective alone
TIE_BREAK = 1e-3  # the weight of the other objectives, so that what is found is not dominated
LIMIT_PENALTY = 10.0  # for exceeding a limit by the objective's whole range
STARTS = 4  # candidates in a task


def next_direction(island: int, islands: int, finished: int, population: Population) -> Direction:
    """For an island that has finished that many tasks.

    Most tasks minimise the first objective under limits on the others. Each island has its own
    stripe of the second objective's range, so more islands cover the front more finely.
    """
    best, span = _extent(population)
    count = len(best)
    weights, limits = np.full(count, TIE_BREAK), np.full(count, np.inf)
    ends_done, since_end = divmod(finished, END_EVERY)
    if since_end == 0 or count == 1:
        weights[(ends_done * islands + island) % count] = 1.0
    else:
        shares = _low_discrepancy(finished * islands + island, count - 1)
        shares[0] = (island + _low_discrepancy(finished, 1)[0]) / islands
        weights[0], limits[1:] = 1.0, best[1:] + shares * span[1:]
    return Direction(weights / span, limits)


def starts(direction: Direction, candidates: Population) -> Ints:
    """The rows of the best few for the direction, best first, with the best that was bred."""
    excess = np.maximum(candidates.objectives - direction.limits, 0) / _extent(candidates)[1]
    costs = (candidates.objectives * direction.weights + LIMIT_PENALTY * excess).sum(axis=1)
    order = np.lexsort((costs, candidates.violation))
    rows, bred = order[:STARTS], order[~candidates.has_solution[order]]
    if len(bred) and bred[0] not in rows:
        return np.append(rows[:-1], bred[0])
    return rows


def _extent(population: Population) -> tuple[Floats, Floats]:
    """Each objective's best and its range, among the feasible members if there are any."""
    feasible = population.feasible
    objectives = population.objectives[feasible] if feasible.any() else population.objectives
    best, span = objectives.min(axis=0), np.ptp(objectives, axis=0)
    return best, np.where(span > 0, span, np.maximum(abs(best), 1.0))


def _low_discrepancy(index: int, dimensions: int) -> Floats:
    """A point of Weyl's sequence in the unit cube, stepping by the square roots of the primes."""
    primes, number = list[int](), 2
    while len(primes) < dimensions:
        if all(number % prime for prime in primes):
            primes.append(number)
        number += 1
    return np.asarray(index * np.sqrt(primes) % 1.0)
