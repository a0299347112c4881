"""Taking migrants in, and the record of what became of each."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from migration.populations import joined
from migration.replacement import Judge, compete
from problem.population import Population

Fate = Literal["accepted", "rejected", "duplicate"]


class Delivery(NamedTuple):
    """The migrants that travel along one edge."""

    source: int
    migrants: Population


class Arrival(NamedTuple):
    """One migrant at its destination. `origin` evaluated it, as its `serial`-th candidate."""

    source: int
    destination: int
    origin: int
    serial: int
    fate: Fate


def admit(
    residents: Population, mail: Sequence[Delivery], destination: int, algorithm: Judge
) -> tuple[Population, list[Arrival]]:
    """The island's new population, and each migrant's fate. Nobody is let in twice."""
    known = set(_names(residents))
    everyone = joined([delivery.migrants for delivery in mail])
    names = _names(everyone)
    is_new = []
    for name in names:
        is_new.append(name not in known)
        known.add(name)
    population = compete(residents, everyone[np.array(is_new, dtype=np.bool_)], algorithm)

    survivors = set(_names(population))
    sources = [source for source, migrants in mail for _ in range(len(migrants))]
    return population, [
        Arrival(source, destination, *name, _fate(new, name in survivors))
        for source, name, new in zip(sources, names, is_new, strict=True)
    ]


def _fate(new: bool, survived: bool) -> Fate:
    if not new:
        return "duplicate"
    return "accepted" if survived else "rejected"


def _names(population: Population) -> list[tuple[int, int]]:
    return list(zip(population.island.tolist(), population.serial.tolist(), strict=True))
