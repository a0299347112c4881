"""Turning Ctrl-C and SIGTERM into one orderly stop."""

import signal
from types import FrameType
from typing import Self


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
