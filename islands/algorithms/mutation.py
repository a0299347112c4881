"""Polynomial mutation (Deb and Goyal 1996), and two other changes of a single gene."""

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point
from problem.rng import FastRng, below, uniform

_LEAP_INDEX = 2.0


@entry_point
def mutate(children: Floats, rate: float, index: float, leap_share: float, rng: FastRng) -> None:
    """In place, mutates a share of the children: each of their n genes with chance 1/n."""
    length = children.shape[1]
    log_spared = np.log(1 - 1 / length)
    for child in range(len(children)):
        gene = _genes_spared(log_spared, rng) if uniform(rng) < rate else length
        while gene < length:
            children[child, gene] = _mutated(children[child, gene], index, leap_share, rng)
            gene += 1 + _genes_spared(log_spared, rng)


@entry_point
def mutate_copies(
    children: Floats, genes: Floats, parents: Ints, index: float, leap_share: float, rng: FastRng
) -> None:
    """In place, mutates one gene of each child that equals its parent, a row of `genes`."""
    length = children.shape[1]
    for child in range(len(children)):
        same = 0
        while same < length and children[child, same] == genes[parents[child], same]:
            same += 1
        if same == length:
            gene = below(length, rng)
            children[child, gene] = _mutated(children[child, gene], index, leap_share, rng)


@entry_point
def redraw(children: Floats, rows: Ints, rng: FastRng) -> None:
    """In place, draws one gene of each of these rows afresh."""
    for row in rows:
        children[row, below(children.shape[1], rng)] = uniform(rng)


@entry_point
def shift_by_differences(children: Floats, genes: Floats, rng: FastRng) -> None:
    """In place, adds to one gene of each child the difference there between two rows of `genes`."""
    for child in range(len(children)):
        gene = below(children.shape[1], rng)
        step = genes[below(len(genes), rng), gene] - genes[below(len(genes), rng), gene]
        children[child, gene] = min(max(children[child, gene] + step, 0.0), 1.0)


@compiled
def _genes_spared(log_spared: float, rng: FastRng) -> int:
    """Before the next that mutates, given the logarithm of the chance that one is spared.

    This one geometric draw stands in for a draw a gene.
    """
    return int(np.log(1 - uniform(rng)) / log_spared)


@compiled
def _mutated(value: float, index: float, leap_share: float, rng: FastRng) -> float:
    """Steps are shorter the greater `index`, but for a share of leaps, which are always long."""
    leaps = uniform(rng) < leap_share
    step: float = 1 - uniform(rng) ** (1 / ((_LEAP_INDEX if leaps else index) + 1))
    # A gene at a bound moves inward, or clipping would undo the mutation.
    if value >= 1 or (value > 0 and uniform(rng) < 0.5):
        step = -step
    return min(max(value + step, 0.0), 1.0)
