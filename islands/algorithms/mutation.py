"""Polynomial mutation (Deb and Goyal 1996)."""

from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.compiled import entry_point


def mutate(children: Floats, rows: Ints, index: float, rng: Generator) -> None:
    """In place, moves one gene of a row each time it is listed, by less the greater `index`."""
    _mutate(children, rows, rng.random((len(rows), 3)), 1 / (index + 1))


@entry_point
def _mutate(children: Floats, rows: Ints, draws: Floats, exponent: float) -> None:
    for turn in range(len(rows)):
        gene = int(draws[turn, 0] * children.shape[1])
        value = children[rows[turn], gene]
        step = 1 - draws[turn, 1] ** exponent
        # A gene at a bound moves inward, or clipping would undo the mutation.
        if value >= 1 or (value > 0 and draws[turn, 2] < 0.5):
            step = -step
        children[rows[turn], gene] = min(max(value + step, 0.0), 1.0)
