"""Polynomial mutation (Deb and Goyal 1996)."""

from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.compiled import entry_point

_LEAP_INDEX = 2.0


def mutate(children: Floats, rows: Ints, index: float, leap_share: float, rng: Generator) -> None:
    """In place, moves one gene of a row each time it is listed, by less the greater `index`.

    A share of the moves are leaps, which are long whatever the index.
    """
    _mutate(children, rows, rng.random((len(rows), 3)), float(index), float(leap_share))


@entry_point
def _mutate(children: Floats, rows: Ints, draws: Floats, index: float, leap_share: float) -> None:
    for turn in range(len(rows)):
        gene = int(draws[turn, 0] * children.shape[1])
        value = children[rows[turn], gene]
        # The last draw's half gives the direction, and its place in that half the kind of move.
        leaps = 2 * draws[turn, 2] % 1 < leap_share
        step = 1 - draws[turn, 1] ** (1 / ((_LEAP_INDEX if leaps else index) + 1))
        # A gene at a bound moves inward, or clipping would undo the mutation.
        if value >= 1 or (value > 0 and draws[turn, 2] < 0.5):
            step = -step
        children[rows[turn], gene] = min(max(value + step, 0.0), 1.0)
