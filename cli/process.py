"""The command as a process: its exit statuses, its signals, and output that nobody reads."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from types import FrameType
from typing import Any, Self, TextIO

from islands.errors import MEMORY_ADVICE

DONE = 0
NO = 1  # no feasible plan, or an invalid schedule
BAD_INPUT = 2
FAILED = 3  # through no fault in the input, so trying again or resuming may work


def complain(message: object, opening: str = "") -> None:
    """An error's notes, such as how to resume, follow it."""
    sys.stdout.flush()
    notes = getattr(message, "__notes__", ())
    if isinstance(message, MemoryError):  # which often has no words of its own
        message = f"out of memory. {MEMORY_ADVICE} {message}".rstrip()
    lines = [f"{opening}{message}", *notes]
    print(*lines, sep="\n", file=sys.stderr)


class StopSignals:
    """The first signal raises KeyboardInterrupt. Later ones are ignored, so that saving can end."""

    def __init__(self) -> None:
        self._received: int | None = None
        self._is_stopping = False

    def __enter__(self) -> Self:
        stopping = (signal.SIGINT, signal.SIGTERM)
        self._handlers = {number: signal.signal(number, self._receive) for number in stopping}
        return self

    def __exit__(self, *exception: object) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    @property
    def exit_status(self) -> int:
        """As a shell reports it: 130 after Ctrl-C, and 143 after SIGTERM."""
        return 128 + (self._received or signal.SIGINT)

    def check(self) -> None:
        """Raise again, in case the first was swallowed by a finaliser or by the user's code."""
        if self._received is not None:
            raise KeyboardInterrupt

    def ignore(self) -> None:
        self._is_stopping = True

    def _receive(self, number: int, frame: FrameType | None) -> None:
        if self._received is None and not self._is_stopping:
            self._received = number
            raise KeyboardInterrupt


@contextmanager
def outliving_the_reader() -> Iterator[None]:
    """After `pitwolf run | head`, the files and the exit status are what they would have been."""
    output: Any = _Unbreakable(sys.stdout)
    errors: Any = _Unbreakable(sys.stderr)
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            yield
        finally:
            output.flush()


class _Unbreakable:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._discarding_if_unread():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._discarding_if_unread():
            self._stream.flush()

    @contextmanager
    def _discarding_if_unread(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            # Or else Python would fail again as it exits, on what is left in the buffer.
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, self._stream.fileno())
            os.close(nowhere)
