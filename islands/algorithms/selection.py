"""Choosing parents from a population that is kept best first."""

import numpy as np

from islands.algorithms.dice import Dice, below, uniform
from problem.arrays import Ints
from problem.compiled import compiled, entry_point
from problem.population import Population


def choose_parents(
    population: Population, count: int, entrants: int, champion_share: float, dice: Dice
) -> Ints:
    """A share are champions. The rest win a tournament or, with one entrant, take turns."""
    parents = np.empty(count, dtype=np.int64)
    _draw_parents(parents, len(population), entrants, _champions(population), champion_share, dice)
    return parents


def _champions(population: Population) -> Ints:
    """The row of each objective's best feasible member, or else of the least infeasible."""
    feasible = population.feasible.nonzero()[0]
    if len(feasible) == 0:
        return np.zeros(1, dtype=np.int64)
    return np.asarray(feasible[population.objectives.take(feasible, axis=0).argmin(axis=0)])


@entry_point
def _draw_parents(
    parents: Ints, members: int, entrants: int, champions: Ints, share: float, dice: Dice
) -> None:
    for child in range(len(parents)):
        if uniform(dice) < share:
            parents[child] = champions[below(len(champions), dice)]
        elif entrants == 1:
            parents[child] = child % members
        else:
            parents[child] = tournament(members, entrants, dice)


@compiled
def tournament(members: int, entrants: int, dice: Dice) -> int:
    """The winner's row. The earlier row wins, which is NSGA-II's crowded comparison."""
    winner = members
    for _ in range(entrants):
        winner = min(winner, below(members, dice))
    return winner
