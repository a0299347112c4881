"""Taking migrants in, and the record of what became of each."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, Self

import numpy as np

from migration.messages import Delivery
from problem.arrays import Ints
from problem.population import Population, joined, names

Fate = Literal["accepted", "rejected", "duplicate"]

_ISLAND_BITS = 20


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


class Census(NamedTuple):
    """The names of an island's members, after a step that began so many generations."""

    islands: Ints
    serials: Ints
    generations: int

    @classmethod
    def of(cls, population: Population, generations: int) -> Self:
        return cls(population.island, population.serial, generations)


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
    immigrants: Sequence[Arrival], censuses: Sequence[Census]
) -> tuple[list[Arrival], list[Arrival]]:
    """The accepted migrants, each as old as it grew: those in the last census, and those gone."""
    if not (immigrants and censuses):
        return list(immigrants), []
    islands, serials, generations = zip(*censuses, strict=True)
    members = _keys(np.concatenate(islands), np.concatenate(serials))
    census = np.repeat(np.arange(len(censuses)), list(map(len, serials)))
    keys = _keys(*np.transpose([(each.origin, each.serial) for each in immigrants]))
    by_key = keys.argsort()
    match = by_key.take(keys.searchsorted(members, sorter=by_key), mode="clip")
    is_match = keys[match] == members
    is_present = np.zeros((len(immigrants), len(censuses)), dtype=np.bool_)
    is_present[match[is_match], census[is_match]] = True

    living: list[Arrival] = []
    gone: list[Arrival] = []
    ages, is_living = (is_present @ generations).tolist(), is_present[:, -1].tolist()
    for immigrant, age, lives in zip(immigrants, ages, is_living, strict=True):
        older = Arrival(*immigrant[:-1], immigrant.survived_generations + age)
        (living if lives else gone).append(older)
    return living, gone


def _keys(islands: Ints, serials: Ints) -> Ints:
    """One number for each name."""
    return np.asarray(serials << _ISLAND_BITS | islands)


def _fate(new: bool, survived: bool) -> Fate:
    if not new:
        return "duplicate"
    return "accepted" if survived else "rejected"
