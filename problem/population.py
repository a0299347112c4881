"""Evaluated candidates, held as arrays with a row each."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Self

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
    constraints: as `evaluate` gave them, with NaN where they are not known. None if it gives none.
    """

    genes: Floats
    objectives: Floats
    violation: Floats
    island: Ints
    serial: Ints
    solutions: NDArray[np.object_] | None = None
    constraints: Floats | None = None

    def __len__(self) -> int:
        return len(self.violation)

    def __getitem__(self, rows: Ints | Bools | slice) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype.kind == "i":
            # For a table, `take` is several times as fast as indexing.
            genes, objectives = self.genes.take(rows, axis=0), self.objectives.take(rows, axis=0)
        else:
            genes, objectives = self.genes[rows], self.objectives[rows]
        return type(self)(
            genes,
            objectives,
            self.violation[rows],
            self.island[rows],
            self.serial[rows],
            None if self.solutions is None else self.solutions[rows],
            None if self.constraints is None else self.constraints[rows],
        )

    def __add__(self, other: "Population") -> "Population":
        return joined((self, other))

    @property
    def feasible(self) -> Bools:
        return self.violation <= 0

    @property
    def has_solution(self) -> Bools:
        return np.array([solution is not None for solution in self.solution_list()], dtype=np.bool_)

    def solution_list(self) -> list[bytes | None]:
        return [None] * len(self) if self.solutions is None else list(self.solutions)

    def constraint_table(self, width: int) -> Floats:
        """The constraints, filled out with NaN to that many columns."""
        if self.constraints is not None and self.constraints.shape[1] == width:
            return self.constraints
        table = np.full((len(self), width), np.nan)
        if self.constraints is not None:
            table[:, : self.constraints.shape[1]] = self.constraints
        return table


_ALWAYS_THERE = attrgetter("genes", "objectives", "violation", "island", "serial")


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
    columns: list[Any] = [*map(np.concatenate, zip(*map(_ALWAYS_THERE, parts), strict=True))]
    has_solutions, width = False, 0
    for part in parts:
        has_solutions |= part.solutions is not None
        if part.constraints is not None:
            width = max(width, part.constraints.shape[1])
    solutions = [each for part in parts for each in part.solution_list()] if has_solutions else None
    columns.append(None if solutions is None else solution_column(solutions))
    if width:
        columns.append(np.concatenate([part.constraint_table(width) for part in parts]))
    return Population(*columns)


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
