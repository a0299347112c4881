"""Problems written for pymoo, recognised by their shape so that pymoo need not be installed."""

from typing import Any

import numpy as np

from problem.arrays import Floats
from problem.errors import InputError

EQUALITY_TOLERANCE = 1e-4  # pymoo's own default


def is_pymoo(problem: object) -> bool:
    return all(hasattr(problem, name) for name in ("n_var", "n_obj", "xl", "xu", "evaluate"))


class PymooProblem:
    def __init__(self, problem: Any) -> None:
        if problem.xl is None or problem.xu is None or isinstance(problem.xl, dict):
            raise InputError(
                f"a pymoo problem needs real variables with bounds, "
                f"but xl is {problem.xl!r} and xu is {problem.xu!r}"
            )
        self._problem = problem
        self.lower, self.upper, self.n_objectives = problem.xl, problem.xu, problem.n_obj

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        objectives, inequalities, equalities = self._problem.evaluate(
            X, return_values_of=["F", "G", "H"]
        )
        return objectives, np.hstack((inequalities, np.abs(equalities) - EQUALITY_TOLERANCE))
