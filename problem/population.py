"""Evaluated candidates, held as arrays with a row each."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from problem.arrays import Bools, Floats, Ints


@dataclass(frozen=True, slots=True, eq=False)
class Population:
    """Candidates with their scores, which travel with them and are never computed twice.

    genes: in [0, 1] whatever the problem's box, so any algorithm can take in any migrant.
    objectives: all minimised, and always finite.
    violation: 0 when feasible, else the sum of the constraints' excesses; infinite when the
        evaluation failed, in which case the objectives mean nothing.
    island, serial: who evaluated the candidate, and as its how-manieth. Together they name it.
    """

    genes: Floats
    objectives: Floats
    violation: Floats
    island: Ints
    serial: Ints

    def __len__(self) -> int:
        return len(self.violation)

    def __getitem__(self, rows: Ints | Bools | slice) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype.kind == "i":
            # For a table, `take` is several times as fast as indexing.
            return type(self)(*[column.take(rows, axis=0) for column in self._columns()])
        return type(self)(*[column[rows] for column in self._columns()])

    def __add__(self, other: Self) -> Self:
        pairs = zip(self._columns(), other._columns(), strict=True)
        return type(self)(*map(np.concatenate, pairs))

    @property
    def feasible(self) -> Bools:
        return self.violation <= 0

    def _columns(self) -> tuple[np.ndarray, ...]:
        return self.genes, self.objectives, self.violation, self.island, self.serial


def empty_population(n_genes: int, n_objectives: int) -> Population:
    unnamed = np.empty(0, dtype=np.int64)
    return Population(
        np.empty((0, n_genes)), np.empty((0, n_objectives)), np.empty(0), unnamed, unnamed
    )


def joined(parts: Sequence[Population]) -> Population:
    """All their members in order. Adding them one by one would take quadratic time."""
    columns = ([getattr(part, field.name) for part in parts] for field in fields(Population))
    return Population(*(np.concatenate(column) for column in columns))


def copied(population: Population) -> Population:
    return population[np.arange(len(population))]


def names(population: Population) -> list[tuple[int, int]]:
    """Each member's (island, serial), which is the same wherever it travels."""
    return list(zip(population.island.tolist(), population.serial.tolist(), strict=True))


def distances(population: Population, genes: Floats) -> Floats:
    """From each member's genes to these."""
    return np.asarray(np.linalg.norm(population.genes - genes, axis=1))
