"""Simulated binary crossover, or SBX (Deb and Agrawal 1995)."""

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point


def cross(children: Floats, rows: Ints, mates: Floats, index: float, rng: Generator) -> None:
    """In place, crosses about half the genes of each of these rows with those of its mate.

    The greater the distribution `index`, the nearer a new gene lies to one parent's or the other's.
    """
    places = np.flatnonzero(rng.integers(2, size=mates.shape, dtype=np.bool_))
    _cross(children, rows, mates, places, rng.random(len(places)), 1 / (index + 1))


@entry_point
def _cross(
    children: Floats, rows: Ints, mates: Floats, places: Ints, draws: Floats, exponent: float
) -> None:
    for place in range(len(places)):
        pair, gene = divmod(places[place], children.shape[1])
        own, other = children[rows[pair], gene], mates[pair, gene]
        if own != other:
            value = (own + other + _spread_factor(draws[place], exponent) * (own - other)) / 2
            children[rows[pair], gene] = min(max(value, 0.0), 1.0)


@compiled
def _spread_factor(draw: float, exponent: float) -> float:
    """SBX's beta, signed by which half the draw is in, to pick one of the pair's two children."""
    sign, uniform = (1.0, 2 * draw) if draw < 0.5 else (-1.0, 2 * draw - 1)
    beta: float = (2 * uniform if uniform <= 0.5 else 1 / (2 - 2 * uniform)) ** exponent
    return sign * beta
