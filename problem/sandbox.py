"""A forked copy of this process, in which a function can crash or hang without harm.

A fork takes milliseconds and has the problem ready, where a new interpreter would take seconds.
"""

import os
import signal
import sys
import weakref
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, Generic, NoReturn, TypeVar

import numpy as np

from problem.errors import InputError, UserCodeError

Answer = TypeVar("Answer")

_SECONDS_BETWEEN_LOOKS = 0.1


class DiedError(Exception):
    """The function ended its process."""


class Sandbox(Generic[Answer]):
    """The copy is made on demand, and serves one function until that fails."""

    def __init__(self) -> None:
        self._child: _Child | None = None

    def call(
        self, function: Callable[[Any], Answer], argument: Any, seconds: float | None
    ) -> Answer:
        """Raises DiedError, TimeoutError, or the function's own InputError or UserCodeError."""
        answer: Answer | Exception | None = None
        while answer is None:
            child, self._child = self._child or _Child(function), None  # a failure drops it
            answer = child.ask(argument, seconds)
        self._child = child
        if isinstance(answer, Exception):
            raise answer
        return answer


class _Child:
    """It leads a process group, so that any simulator that it has started ends with it."""

    def __init__(self, function: Callable[[Any], object]) -> None:
        self._pipe, far_end = Pipe()
        lifeline, held = os.pipe()
        _flush()
        self._pid = os.fork()
        if self._pid == 0:
            self._pipe.close()
            os.close(held)
            _serve(function, far_end, lifeline)
        with suppress(OSError):
            os.setpgid(self._pid, self._pid)
        far_end.close()
        os.close(lifeline)
        self._end = weakref.finalize(self, _end, self._pid, held, os.getpid())

    def ask(self, argument: object, seconds: float | None) -> Any:
        """None if it was frozen, or killed while idle, which is no fault of this argument."""
        try:
            self._pipe.send(argument)
        except OSError:
            self._end()
            return None
        left = np.inf if seconds is None else seconds
        # Its own children may hold the pipe open after its death, so its state is looked at too.
        while not self._pipe.poll(min(left, _SECONDS_BETWEEN_LOOKS)):
            left -= _SECONDS_BETWEEN_LOOKS
            pid, status = os.waitpid(self._pid, os.WNOHANG | os.WUNTRACED)
            if pid or left <= 0:
                self._end()
                if pid and os.WIFSTOPPED(status):
                    return None
                raise _death(status) if pid else TimeoutError
        try:
            return self._pipe.recv()
        except (EOFError, OSError):
            raise _death(self._end() or 0) from None


def _serve(function: Callable[[Any], object], pipe: Connection, lifeline: int) -> NoReturn:
    try:
        os.setpgid(0, 0)
        _end_with(lifeline)
        np.random.seed()  # noqa: NPY002, or every copy would draw the same noise
        while True:
            try:
                answer = function(pipe.recv())
            except (InputError, UserCodeError) as error:
                answer = error
            _flush()
            pipe.send(answer)
    finally:
        os._exit(1)


def _end_with(lifeline: int) -> None:
    """On Linux, have the kernel kill this group when the parent's end of the pipe closes."""
    if sys.platform == "linux":
        import fcntl

        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _end(pid: int, held: int, parent: int) -> int:
    """Returns its wait status, if that is still to be had."""
    status = 0
    if os.getpid() == parent:  # and not a later copy, which has inherited this duty
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
        with suppress(ChildProcessError):
            _, status = os.waitpid(pid, 0)
        os.close(held)
    return status


def _death(status: int) -> DiedError:
    code = os.waitstatus_to_exitcode(status)
    how = f"by signal {-code}, {signal.strsignal(-code)}" if code < 0 else f"with status {code}"
    hint = ", as when memory runs out" if code == -signal.SIGKILL else ""
    return DiedError(f"its process ended {how}{hint}")


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError):
            stream.flush()
