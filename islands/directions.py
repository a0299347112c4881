"""Which part of the front an island's local search works on, and from which candidates."""

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.local_search import Direction
from problem.population import Population

# The first tasks of one island in so many are for the first objective alone. More would only repeat
# each other, so the rest begin along the front.
OPENING_TASKS, ONE_OPENS_IN = 2, 4
# Of the later tasks: those for the first objective alone, and for one of the others alone.
FIRST_END_SHARE, OTHER_ENDS_SHARE = 0.28, 0.05
SECOND_LIMIT_CHANCE = 0.3  # for each further objective, in a task that limits one
NEAR_BEST = 0.4  # of the first objective's range: steps further up count for ever less
CLIFF_WIDTH = 0.45  # the least that a step is taken to have, for its height, or a cliff would creep
RESOLUTION = 0.015  # of an objective's range: values this near its best count as its best
TIE_BREAK = 1e-3  # the weight of the other objectives, so that what is found is not dominated
LIMIT_PENALTY, LENIENT_PENALTY = 100.0, 0.5  # for exceeding a limit by the objective's whole range
STARTS = 4  # candidates in a task


def next_direction(island: int, finished: int, population: Population, rng: Generator) -> Direction:
    """Most tasks minimise the first objective under a limit on another: the ε-constraint method."""
    count, draw = population.objectives.shape[1], rng.random()
    weights, limits = np.full(count, TIE_BREAK), np.full(count, np.inf)
    opens = finished < OPENING_TASKS and not (island % ONE_OPENS_IN and population.feasible.any())
    if opens or count == 1 or draw < FIRST_END_SHARE:
        weights[0] = 1.0
    elif draw < FIRST_END_SHARE + OTHER_ENDS_SHARE:
        weights[rng.integers(1, count)] = 1.0
    else:
        weights[0], points = 1.0, _landmarks(population)
        for turn, other in enumerate(rng.permutation(np.arange(1, count))):
            if not turn or rng.random() < SECOND_LIMIT_CHANCE:
                limits[other] = _limit_in_a_gap(points[:, [0, other]], rng)
                points = points[points[:, other] <= limits[other]]
    return Direction(weights / _spans(population), limits)


def starts(direction: Direction, candidates: Population) -> Ints:
    """The rows of a few, best for the direction first.

    They include the best that was bred, the best that was improved, and an improved one that may
    be a little beyond the limits, since a cheap plan is often easier to bend than a dear one.
    """
    values = (candidates.objectives * direction.weights).sum(axis=1)
    beyond = np.maximum(candidates.objectives - direction.limits, 0) / _spans(candidates)
    order, lenient = (
        np.lexsort((values + penalty * beyond.sum(axis=1), candidates.violation))
        for penalty in (LIMIT_PENALTY, LENIENT_PENALTY)
    )
    is_improved = candidates.has_solution
    bred, improved = order[~is_improved[order]], order[is_improved[order]]
    wanted = [*bred[:1], *improved[:1], *lenient[is_improved[lenient]][:1], *improved, *bred]
    return order[np.isin(order, list(dict.fromkeys(wanted))[:STARTS])]


def _limit_in_a_gap(pairs: Floats, rng: Generator) -> float:
    """On the second column. The front of the two is a staircase, and larger steps are likelier.

    So are those at the good end of the first objective, where plans are picked.
    """
    least = pairs[:, 1].min() + RESOLUTION * np.ptp(pairs[:, 1])
    pairs = np.fmax(pairs, [-np.inf, least])
    first, other = pairs[np.lexsort(pairs.T)].T
    is_corner = first < np.append(np.inf, np.minimum.accumulate(first)[:-1])
    first, other = first[is_corner], other[is_corner]
    if len(first) < 2:  # none, if every evaluation has failed
        return float(pairs[:, 1].min())
    heights, widths = -np.diff(first) / np.ptp(first), np.diff(other) / np.ptp(other)
    widths = np.maximum(widths, CLIFF_WIDTH * heights)
    above_best = (first[1:] - first[-1]) / np.ptp(first) + heights / 2
    odds = heights * widths**0.5 / (NEAR_BEST + above_best) ** 2
    step = rng.choice(len(odds), p=odds / odds.sum())
    limit = other[step + 1] - rng.uniform(0.1, 0.7) * widths[step] * np.ptp(other)
    return float(max(limit, other[0]))


def _landmarks(population: Population) -> Floats:
    """The improved members, and each objective's best. Bred ones fill gaps, but poorly."""
    points = _feasible_points(population)
    improved = population.objectives[population.feasible & population.has_solution]
    return np.vstack([improved, points[points.argmin(axis=0)]])


def _feasible_points(population: Population) -> Floats:
    """Or all of them, if none is feasible."""
    feasible = population.feasible
    return population.objectives[feasible] if feasible.any() else population.objectives


def _spans(population: Population) -> Floats:
    points = _feasible_points(population)
    span = np.ptp(points, axis=0)
    return np.asarray(np.where(span > 0, span, np.maximum(abs(points[0]), 1.0)))
