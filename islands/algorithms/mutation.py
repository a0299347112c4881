"""Polynomial mutation (Deb and Goyal 1996)."""

from typing import NamedTuple

import numpy as np

from islands.algorithms.dice import Dice, below, uniform
from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point

_LEAP_INDEX = 2.0


class Mutation(NamedTuple):
    """Steps are shorter the greater the index, but for a share of leaps, which are always long."""

    distribution_index: float
    leap_share: float


@entry_point
def mutate(children: Floats, rate: float, mutation: Mutation, dice: Dice) -> None:
    """In place, mutates a share of the children: each of their n genes with chance 1/n."""
    length = children.shape[1]
    log_spared = np.log(1 - 1 / length)
    for child in range(len(children)):
        gene = _genes_spared(log_spared, dice) if uniform(dice) < rate else length
        while gene < length:
            children[child, gene] = _mutated(children[child, gene], mutation, dice)
            gene += 1 + _genes_spared(log_spared, dice)


@entry_point
def mutate_copies(
    children: Floats, genes: Floats, parents: Ints, mutation: Mutation, dice: Dice
) -> None:
    """In place, mutates one gene of each child that equals its parent, a row of `genes`."""
    length = children.shape[1]
    for child in range(len(children)):
        same = 0
        while same < length and children[child, same] == genes[parents[child], same]:
            same += 1
        if same == length:
            gene = below(length, dice)
            children[child, gene] = _mutated(children[child, gene], mutation, dice)


@compiled
def _genes_spared(log_spared: float, dice: Dice) -> int:
    """Before the next that mutates, given the logarithm of the chance that one is spared.

    This one geometric draw stands in for a draw a gene.
    """
    return int(np.log(1 - uniform(dice)) / log_spared)


@compiled
def _mutated(value: float, mutation: Mutation, dice: Dice) -> float:
    index = _LEAP_INDEX if uniform(dice) < mutation.leap_share else mutation.distribution_index
    step: float = 1 - uniform(dice) ** (1 / (index + 1))
    # A gene at a bound moves inward, or clipping would undo the mutation.
    if value >= 1 or (value > 0 and uniform(dice) < 0.5):
        step = -step
    return min(max(value + step, 0.0), 1.0)
