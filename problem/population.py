"""Evaluated candidates, held as arrays with a row each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from problem.arrays import Bools, Floats, Ints


@dataclass(frozen=True, slots=True, eq=False)
class Population:
    """Candidates with their scores, which travel with them and are never computed twice.

    genes: in [0, 1] whatever the problem's box, so any algorithm can take in any migrant.
    objectives: all minimised, and always finite.
    violation: 0 when feasible, else the sum of the constraints' excesses; infinite when the
        evaluation failed, in which case the objectives mean nothing.
    island, serial: who evaluated the candidate, and as its how-manieth. Together they name it.
    solutions: the bytes of each member that local search made, and None for one that was bred.
        Such a member's scores are its solution's, which its genes only resemble. The whole column
        is None until some member has one.
    """

    genes: Floats
    objectives: Floats
    violation: Floats
    island: Ints
    serial: Ints
    solutions: NDArray[np.object_] | None = None

    def __len__(self) -> int:
        return len(self.violation)

    def __getitem__(self, rows: Ints | Bools | slice) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype.kind == "i":
            # For a table, `take` is several times as fast as indexing.
            return type(self)(*[column.take(rows, axis=0) for column in self._columns()])
        return type(self)(*[column[rows] for column in self._columns()])

    def __add__(self, other: Self) -> Self:
        if self.solutions is not None or other.solutions is not None:
            self, other = self._with_solutions(), other._with_solutions()
        pairs = zip(self._columns(), other._columns(), strict=True)
        return type(self)(*map(np.concatenate, pairs))

    @property
    def feasible(self) -> Bools:
        return self.violation <= 0

    @property
    def has_solution(self) -> Bools:
        return np.array([solution is not None for solution in self.solution_list()], dtype=np.bool_)

    def solution_list(self) -> list[bytes | None]:
        return [None] * len(self) if self.solutions is None else list(self.solutions)

    def _with_solutions(self) -> Self:
        if self.solutions is not None:
            return self
        return replace(self, solutions=solution_column(self.solution_list()))

    def _columns(self) -> tuple[np.ndarray, ...]:
        columns = self.genes, self.objectives, self.violation, self.island, self.serial
        return columns if self.solutions is None else (*columns, self.solutions)


def solution_column(solutions: Sequence[bytes | None]) -> NDArray[np.object_]:
    """Of objects, since NumPy's own type for bytes would drop their trailing zeros."""
    return np.array(solutions, dtype=object)


def empty_population(n_genes: int, n_objectives: int) -> Population:
    unnamed = np.empty(0, dtype=np.int64)
    return Population(
        np.empty((0, n_genes)), np.empty((0, n_objectives)), np.empty(0), unnamed, unnamed
    )


def joined(parts: Sequence[Population]) -> Population:
    """All their members in order. Adding them one by one would take quadratic time."""
    if any(part.solutions is not None for part in parts):
        parts = [part._with_solutions() for part in parts]
    return Population(*map(np.concatenate, zip(*map(Population._columns, parts), strict=True)))


def copied(population: Population) -> Population:
    return population[np.arange(len(population))]


def names(population: Population) -> list[tuple[int, int]]:
    """Each member's (island, serial), which is the same wherever it travels."""
    return list(zip(population.island.tolist(), population.serial.tolist(), strict=True))


def distances(population: Population, genes: Floats, solution: bytes | None) -> Floats:
    """From each member to this candidate, by their genes.

    Different solutions may share genes, so they count as further apart than any genes can be.
    """
    gaps = np.linalg.norm(population.genes - genes, axis=1)
    if population.solutions is not None or solution is not None:
        gaps[[other != solution for other in population.solution_list()]] += np.sqrt(len(genes))
    return np.asarray(gaps)
