"""Problems written for pygmo, recognised by their shape so that pygmo need not be installed."""

import sys
from typing import Any

import numpy as np

from problem.arrays import Floats
from problem.box import Box
from problem.errors import InputError
from problem.protocol import EQUALITY_TOLERANCE, Adapter
from problem.user_code import real_numbers


def is_pygmo(problem: object) -> bool:
    return _has_methods(problem) or type(problem).__module__.partition(".")[0] == "pygmo"


def _has_methods(problem: object) -> bool:
    return hasattr(problem, "fitness") and hasattr(problem, "get_bounds")


class PygmoProblem(Adapter):
    """A fitness is the objectives, the equalities and the inequalities. Integers come last."""

    one_at_a_time = True

    def __init__(self, problem: Any) -> None:
        if not _has_methods(problem):  # pygmo's own hide theirs until they are wrapped
            problem = sys.modules["pygmo"].problem(problem)
        lower, upper = problem.get_bounds()
        integers = range(len(lower) - _count(problem, "get_nix", 0), len(lower))
        super().__init__(problem, Box(lower, upper, integers))
        self.n_objectives = _count(problem, "get_nobj", 1)
        self._equalities = _count(problem, "get_nec", 0)
        self._tolerances = np.zeros(self._equalities + _count(problem, "get_nic", 0))
        self._tolerances += getattr(problem, "c_tol", 0.0)
        of_equalities = self._tolerances[: self._equalities]
        of_equalities[of_equalities == 0] = EQUALITY_TOLERANCE

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        fitness = real_numbers("fitness", [self.original.fitness(x) for x in X])
        if fitness.shape[1:] != (length := self.n_objectives + len(self._tolerances),):
            raise InputError(
                f"fitness must return a list of {length}, for get_nobj, get_nec and get_nic, "
                f"but returned shape {fitness.shape[1:]}"
            )
        objectives, constraints = np.hsplit(fitness, [self.n_objectives])
        constraints[:, : self._equalities] = np.abs(constraints[:, : self._equalities])
        return objectives, constraints - self._tolerances


def _count(problem: Any, method: str, default: int) -> int:
    return int(getattr(problem, method)()) if hasattr(problem, method) else default
