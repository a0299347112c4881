"""Choosing parents from a population that is kept best first."""

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.dice import Dice, below, uniform
from problem.population import Population


def choose_parents(
    population: Population, count: int, entrants: int, champion_share: float, dice: Dice
) -> Ints:
    """A share are champions. The rest win a tournament or, with one entrant, take turns."""
    objectives, parents = population.objectives, np.empty(count, dtype=np.int64)
    champions = np.zeros(objectives.shape[1], dtype=np.int64)  # the least infeasible
    _find_champions(objectives, population.violation, champions)
    _draw_parents(parents, len(objectives), entrants, champions, champion_share, dice)
    return parents


@entry_point
def _find_champions(objectives: Floats, violation: Floats, champions: Ints) -> None:
    """The row of each objective's best feasible member. If none is feasible, they are left be."""
    for objective in range(len(champions)):
        best = np.inf
        for row in range(len(objectives)):
            if objectives[row, objective] < best and violation[row] <= 0:
                champions[objective], best = row, objectives[row, objective]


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
