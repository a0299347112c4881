"""Taking migrants in, and the record of what became of each."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from migration.messages import Delivery
from problem.population import Population, joined, names

Fate = Literal["accepted", "rejected", "duplicate"]


class Arrival(NamedTuple):
    """One migrant at its destination. `origin` evaluated it, as its `serial`-th candidate.

    epoch: the destination's, at whose start it came.
    survived_generations: how many of the destination's generations it has lived through.
    """

    epoch: int
    source: int
    destination: int
    origin: int
    serial: int
    fate: Fate
    survived_generations: int = 0


def admit(
    residents: Population,
    deliveries: Sequence[Delivery],
    make_room: Callable[[Population], Population],
    *,
    destination: int,
    epoch: int,
) -> tuple[Population, list[Arrival]]:
    """The island's new population, and each migrant's fate. Nobody is let in twice.

    make_room: gives that population from the migrants that are new to the island.
    """
    known = set(names(residents))
    everyone = joined([delivery.migrants for delivery in deliveries])
    is_new = []
    for name in names(everyone):
        is_new.append(name not in known)
        known.add(name)
    population = make_room(everyone[np.array(is_new)]) if any(is_new) else residents

    survivors = set(names(population))
    sources = [delivery.source for delivery in deliveries for _ in range(len(delivery.migrants))]
    return population, [
        Arrival(epoch, source, destination, *name, _fate(new, name in survivors))
        for source, name, new in zip(sources, names(everyone), is_new, strict=True)
    ]


def track_survival(
    immigrants: Sequence[Arrival], population: Population, generations: int
) -> tuple[list[Arrival], list[Arrival]]:
    """The accepted migrants that are still there, older by these generations, and those gone."""
    present = set(names(population)) if immigrants else set()
    living, gone = [], []
    for immigrant in immigrants:
        if (immigrant.origin, immigrant.serial) in present:
            living.append(Arrival(*immigrant[:-1], immigrant.survived_generations + generations))
        else:
            gone.append(immigrant)
    return living, gone


def _fate(new: bool, survived: bool) -> Fate:
    if not new:
        return "duplicate"
    return "accepted" if survived else "rejected"
