"""A problem's variables, and how genes in [0, 1] stand for them."""

from numbers import Integral
from typing import Any

import numpy as np

from problem.arrays import Floats, Ints
from problem.errors import InputError
from problem.user_code import glimpse, real_numbers


class Box:
    """A real variable is linear in its gene. A whole one gives each value an equal stretch of it.

    integers, levels: the indices of the whole variables, and how many values each can take.
    names: what front.csv calls the variables.
    """

    def __init__(self, lower: Any, upper: Any, integers: Any = ()) -> None:
        self.lower, self.upper = _checked_bounds(lower, upper)
        self.integers = _checked_indices(integers, len(self.lower))
        self._least = np.ceil(self.lower[self.integers])
        self.levels: Floats = np.floor(self.upper[self.integers]) - self._least + 1
        for index in self.integers[self.levels < 1]:
            raise InputError(
                f"integers lists {index}, but there is no whole number from "
                f"lower[{index}] {self.lower[index]} to upper[{index}] {self.upper[index]}"
            )
        self.names = [f"x{number + 1}" for number in range(len(self.lower))]
        self._width = self.upper - self.lower
        self._is_unit = bool((self.lower == 0).all() and (self.upper == 1).all())
        self._falls_short = bool((self.lower + self._width < self.upper).any())
        self._pinned: dict[bytes, Floats] = {}

    def variables(self, genes: Floats) -> Floats:
        """As a new array."""
        if self._is_unit:
            variables = genes.copy()
        else:
            variables = genes * self._width
            variables += self.lower
            np.minimum(variables, self.upper, out=variables)  # rounding can overshoot
            if self._falls_short:
                np.copyto(variables, self.upper, where=genes == 1)
        if len(self.integers):
            steps = np.floor(genes[..., self.integers] * self.levels)
            variables[..., self.integers] = self._least + np.minimum(steps, self.levels - 1)
        if self._pinned:
            for row, genome in zip(np.atleast_2d(variables), np.atleast_2d(genes), strict=True):
                row[:] = self._pinned.get(genome.tobytes(), row)
        return variables

    def identities(self, genes: Floats) -> Floats:
        """Two genomes are the same candidate if these are equal. They must not be changed."""
        return genes if self._is_unit and not len(self.integers) else self.variables(genes)

    def genes(self, variables: Floats) -> Floats:
        """Of the nearest candidates in the box. A whole value is in the middle of its stretch."""
        genes = (variables - self.lower) / np.where(self._width > 0, self._width, 1.0)
        steps = np.clip(np.rint(variables[..., self.integers]) - self._least, 0, self.levels - 1)
        genes[..., self.integers] = (steps + 0.5) / self.levels
        return np.clip(genes, 0.0, 1.0)

    def nearest(self, variables: Floats) -> Floats:
        """The nearest candidates in the box, which are these exactly if they are in it."""
        nearest = np.clip(variables, self.lower, self.upper)
        nearest[:, self.integers] = self.variables(self.genes(variables))[:, self.integers]
        return nearest

    def pin(self, rows: Floats | None) -> Floats | None:
        """Have these rows' genes give them back exactly, in place of any that were pinned before.

        Genes are too coarse for some numbers, such as 0.1 between -5 and 5. Returns the rows that
        needed it, if any.
        """
        self._pinned = {}
        if rows is None:
            return None
        genes = self.genes(rows)
        inexact = np.flatnonzero((self.variables(genes) != rows).any(axis=1))
        self._pinned = {genes[row].tobytes(): rows[row] for row in inexact}
        return rows[inexact] if len(inexact) else None

    def as_defined(self, variables: Floats) -> np.ndarray:
        """The rows as the user's own code takes them."""
        return variables

    def as_numbers(self, rows: Any) -> Any:
        """The reverse of `as_defined`, for rows that are yet to be checked."""
        return rows

    def cells(self, rows: np.ndarray) -> list[list[Any]]:
        """For a table, from rows `as_defined`."""
        cells = rows.astype(object)
        cells[:, self.integers] = np.frompyfunc(int, 1, 1)(rows[:, self.integers])
        return list(cells.tolist())


def _checked_bounds(declared_lower: Any, declared_upper: Any) -> tuple[Floats, Floats]:
    lower, upper = real_numbers("lower", declared_lower), real_numbers("upper", declared_upper)
    if lower.ndim != 1 or lower.shape != upper.shape or len(lower) == 0:
        raise InputError(
            "lower and upper must each list one number a variable, "
            f"but their shapes are {lower.shape} and {upper.shape}"
        )
    for index, (low, high) in enumerate(zip(lower.tolist(), upper.tolist(), strict=True)):
        if not 0 <= high - low < np.inf:
            raise InputError(
                f"lower[{index}] is {low} and upper[{index}] is {high}, "
                "but bounds must be finite, with lower at most upper"
            )
    return lower, upper


def _checked_indices(declared: Any, count: int) -> Ints:
    """A mask is refused, as its True and False would pass for the indices 1 and 0."""
    try:
        indices = [] if declared is None else list(declared)
    except TypeError:
        indices = [None]
    for index in indices:
        if isinstance(index, bool) or not isinstance(index, Integral) or index not in range(count):
            raise InputError(
                f"integers must list indices of variables, from 0 to {count - 1}, "
                f"but is {glimpse(declared)}"
            )
    return np.unique(np.array(indices, dtype=np.int64))
