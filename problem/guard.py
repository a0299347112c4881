"""Calling an evaluator that may raise, kill its process or hang, at the cost of that call alone."""

import os
import traceback
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from problem.arrays import Floats
from problem.errors import UserCodeError
from problem.sandbox import DiedError, Sandbox
from problem.user_code import call_user_code

Answer = TypeVar("Answer")


class Tolerance(NamedTuple):
    """What counts as a failed candidate, and does not stop the run.

    skips_errors: one that raises, and if the process `is_actor`, one that kills it.
    seconds: one that takes longer than this.
    """

    skips_errors: bool = False
    seconds: float | None = None
    is_actor: bool = False

    @property
    def is_strict(self) -> bool:
        return not self.skips_errors and self.seconds is None


class Fault(NamedTuple):
    """Why a call gave no answer: in a line, and with the user's `traceback` if it raised."""

    cause: str
    traceback: str = ""

    def __str__(self) -> str:
        return self.traceback or self.cause


class Guard(Generic[Answer]):
    def __init__(self, evaluate: Callable[[Floats], Answer], tolerance: Tolerance) -> None:
        self._evaluate, self._tolerance = evaluate, tolerance
        self._sandbox: Sandbox[Answer | Fault] | None = None
        is_apart = tolerance.seconds is not None or (tolerance.skips_errors and tolerance.is_actor)
        if is_apart and hasattr(os, "fork"):
            self._sandbox = Sandbox()

    def attempt(self, variables: Floats) -> Answer | Fault:
        """Raises UserCodeError for whatever the tolerance does not cover."""
        if self._sandbox is None:
            return self._catching(variables.copy())
        try:
            return self._sandbox.call(self._catching, variables, self._tolerance.seconds)
        except TimeoutError:
            return Fault(f"it took over {self._tolerance.seconds:g} s")
        except DiedError as death:
            if not self._tolerance.skips_errors:
                raise UserCodeError(f"evaluate failed at {variables.ravel()}: {death}") from None
            return Fault(str(death))

    def _catching(self, variables: Floats) -> Answer | Fault:
        try:
            return call_user_code("evaluate", self._evaluate, variables)
        except UserCodeError as error:
            if not self._tolerance.skips_errors:
                raise
            cause = "".join(traceback.format_exception_only(error.__cause__ or error))
            return Fault(cause.splitlines()[0], str(error))
