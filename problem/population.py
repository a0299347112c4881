"""Evaluated candidates, held as arrays with a row each."""

from dataclasses import dataclass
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
