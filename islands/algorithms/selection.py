"""Choosing parents and leaders from a population that is kept best first."""

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.compiled import entry_point
from problem.dominance import front_rows
from problem.population import Population
from problem.spread import champions, normalised

_LEADERS = 3


def tournament(members: int, entrants: int, count: int, rng: Generator) -> Ints:
    """Winners' rows. The earlier row wins, which is NSGA-II's crowded comparison."""
    return np.asarray(members * rng.random((entrants, count)).min(axis=0), dtype=np.int64)


def some_champions(population: Population, count: int, rng: Generator) -> Ints:
    """Rows drawn from each objective's best feasible member, or else the least infeasible."""
    feasible = np.flatnonzero(population.feasible)
    if len(feasible) == 0:
        return np.zeros(count, dtype=np.int64)
    best = feasible[champions(population.objectives[feasible])]
    return best[tournament(len(best), 1, count, rng)]


def leading(population: Population, least_share: float) -> int:
    """How many of the first rows may lead: the first front, or more if that is too few."""
    wanted = max(len(front_rows(population)), _LEADERS, int(least_share * len(population)))
    return min(wanted, len(population))


def leaders(population: Population, wolves: Ints, top: int, choices: int, rng: Generator) -> Ints:
    """Each wolf's alpha, beta and delta, each the nearest in objectives of `choices` drawn.

    The `top` rows are dealt into three hands, so that a wolf's leaders differ. Draws favour early
    rows, which are the front's ends and its sparse regions.
    """
    draws = tournament(max(top // _LEADERS, 1), 2, len(wolves) * _LEADERS * choices, rng)
    draws = draws.reshape(len(wolves), _LEADERS, choices)
    rows = np.minimum(draws * _LEADERS + np.arange(_LEADERS)[:, np.newaxis], top - 1)
    nearest = np.empty((len(wolves), _LEADERS), dtype=np.int64)
    _find_nearest(normalised(population.objectives), wolves, rows, nearest)
    return nearest


@entry_point
def _find_nearest(points: Floats, wolves: Ints, rows: Ints, nearest: Ints) -> None:
    """A wolf learns nothing from following itself, so it does that only for want of another."""
    for wolf in range(len(wolves)):
        for leader in range(rows.shape[1]):
            nearest[wolf, leader], least = rows[wolf, leader, 0], np.inf
            for choice in range(rows.shape[2]):
                row, distance = rows[wolf, leader, choice], 0.0
                for objective in range(points.shape[1]):
                    distance += (points[row, objective] - points[wolves[wolf], objective]) ** 2
                if 0 < distance < least:
                    nearest[wolf, leader], least = row, distance
