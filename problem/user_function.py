"""A problem made from a plain function that scores one candidate."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from problem.arrays import Floats
from problem.box import Box
from problem.errors import InputError, UserCodeError
from problem.guard import Fault, Guard, Tolerance
from problem.protocol import Adapter, Problem
from problem.user_code import glimpse, real_numbers

_tolerance: ContextVar[Tolerance] = ContextVar("tolerance")
_MOST_TRIALS = 50


def from_function(
    f: Callable[[Floats], Any], lower: ArrayLike, upper: ArrayLike, integers: Iterable[int] = ()
) -> Problem:
    """A problem from a function that scores one candidate.

    f: takes an array of the variables, and returns the objectives to minimise as a list or an
        array, or `(objectives, constraints)`. It is called once more, to count the objectives.
    lower, upper: the bounds, one a variable.
    integers: the indices of the variables that take whole numbers only.
    """
    if not callable(f):
        raise InputError(f"f must be a function, not {glimpse(f)}")
    return FunctionProblem(f, Box(lower, upper, integers))


@contextmanager
def counting_with(tolerance: Tolerance) -> Iterator[None]:
    """Have a run's tolerance cover the call that counts a function's objectives, too."""
    token = _tolerance.set(tolerance)
    try:
        yield
    finally:
        _tolerance.reset(token)


class FunctionProblem(Adapter):
    one_at_a_time = True
    _n_objectives = 0

    @property
    def n_objectives(self) -> int:
        self._n_objectives = self._n_objectives or self._count_objectives()
        return self._n_objectives

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        answers = [self._score(x) for x in X]
        shapes = {(len(f), len(g)) for f, g in answers if np.isfinite(f).all()}
        counts = max(shapes, default=(self.n_objectives, 0))
        if len(shapes) > 1 or counts[0] != self.n_objectives:
            raise InputError(
                f"the function must always return {self.n_objectives} objectives and as many "
                f"constraints, but returned (objectives, constraints) in numbers {sorted(shapes)}"
            )
        # A lone NaN will do for a failure, however many values there should be.
        failed = np.full(counts[0], np.nan), np.full(counts[1], np.nan)
        objectives, constraints = zip(
            *(answer if np.isfinite(answer[0]).all() else failed for answer in answers), strict=True
        )
        return np.array(objectives), np.array(constraints)

    def _score(self, x: Floats) -> tuple[Floats, Floats]:
        answer = self.original(x)
        if not isinstance(answer, tuple):
            answer = answer, []
        elif len(answer) != 2 or all(map(np.isscalar, answer)):
            raise InputError(
                f"the function returned the tuple {glimpse(answer)}. Give objectives as a list, "
                "as in [f1, f2], and with constraints as in ([f1, f2], [g1])"
            )
        objectives, constraints = answer
        return (
            real_numbers("the function's objectives", objectives).ravel(),
            real_numbers("the function's constraints", constraints).ravel(),
        )

    def _count_objectives(self) -> int:
        """At the first of some fixed points where the function works."""
        guard, box = Guard(self._score, _tolerance.get(Tolerance())), self.variable_box
        answers = []
        for x in box.variables(np.random.default_rng(0).random((_MOST_TRIALS, len(box.lower)))):
            answers.append(answer := guard.attempt(x))
            if not isinstance(answer, Fault) and np.isfinite(answer[0]).all():
                return len(answer[0])
        if counts := [len(answer[0]) for answer in answers if not isinstance(answer, Fault)]:
            return max(counts)
        raise UserCodeError(
            f"the function failed at each of {_MOST_TRIALS} points. The first: {answers[0]}"
        )
