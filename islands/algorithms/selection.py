"""Choosing parents from a population that is kept best first."""

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.population import Population
from problem.rng import FastRng, below, uniform

_COMPROMISES = 20  # each generation


def choose_parents(
    population: Population, count: int, entrants: int, shares: tuple[float, float], rng: FastRng
) -> Ints:
    """`shares` are champions and compromises. The rest win a tournament, or take turns."""
    objectives, violation = population.objectives, population.violation
    # Row 0, the least infeasible, is every champion if none is feasible.
    champions = np.zeros(objectives.shape[1], dtype=np.int64)
    has_compromises = shares[1] > 0 and objectives.shape[1] > 1 and violation[0] <= 0
    compromises = np.zeros(_COMPROMISES * has_compromises, dtype=np.int64)
    half_spans, weights = np.empty((2, objectives.shape[1]))
    _find_champions(objectives, violation, champions, half_spans)
    _find_compromises(objectives, violation, half_spans, compromises, weights, rng)
    parents = np.empty(count, dtype=np.int64)
    _draw_parents(parents, len(objectives), entrants, champions, compromises, *shares, rng)
    return parents


@entry_point
def _find_champions(
    objectives: Floats, violation: Floats, champions: Ints, half_spans: Floats
) -> None:
    """Each objective's best feasible member, and half the way to its worst, lest that overflow."""
    for objective in range(len(champions)):
        best, worst = np.inf, -np.inf
        for row in range(len(objectives)):
            if violation[row] <= 0:
                worst = max(worst, objectives[row, objective])
                if objectives[row, objective] < best:
                    champions[objective], best = row, objectives[row, objective]
        half_spans[objective] = worst / 2 - best / 2 if worst > best else 1.0


@entry_point
def _find_compromises(
    objectives: Floats,
    violation: Floats,
    half_spans: Floats,
    compromises: Ints,
    weights: Floats,
    rng: FastRng,
) -> None:
    """Each is the feasible member with the least sum of scaled objectives, by weights of its own.

    Exponential draws make every split of the weight equally likely.
    """
    for compromise in range(len(compromises)):
        for objective in range(len(weights)):
            weights[objective] = -np.log(1 - uniform(rng)) / half_spans[objective]
        least = np.inf
        for row in range(len(objectives)):
            total = weights[0] * objectives[row, 0] + weights[1] * objectives[row, 1]
            for objective in range(2, len(weights)):  # which two objectives never enter
                total += weights[objective] * objectives[row, objective]
            if total < least and violation[row] <= 0:
                compromises[compromise], least = row, total


@entry_point
def _draw_parents(
    parents: Ints,
    members: int,
    entrants: int,
    champions: Ints,
    compromises: Ints,
    champion_share: float,
    compromise_share: float,
    rng: FastRng,
) -> None:
    for child in range(len(parents)):
        draw = uniform(rng)
        if draw < champion_share:
            parents[child] = champions[below(len(champions), rng)]
        elif len(compromises) and draw < champion_share + compromise_share:
            parents[child] = compromises[below(len(compromises), rng)]
        elif entrants == 1:
            parents[child] = child % members
        else:
            parents[child] = tournament(members, entrants, rng)


@compiled
def tournament(members: int, entrants: int, rng: FastRng) -> int:
    """The winner's row. The earlier row wins, which is NSGA-II's crowded comparison."""
    winner = members
    for _ in range(entrants):
        winner = min(winner, below(members, rng))
    return winner
