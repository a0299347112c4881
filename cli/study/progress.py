"""Showing how far a study has got, and how long it has to go."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.text import Text

from cli.progress import SECONDS_BETWEEN_LINES


@contextmanager
def progress_display(done: int, total: int) -> Iterator[Callable[[], None]]:
    """Gives the function to call as each cell ends."""
    tally = _Tally(done, total)
    if not sys.stdout.isatty():
        yield tally.count_and_print
        return
    with Live(Text("Compiling and starting..."), refresh_per_second=4) as live:

        def show() -> None:
            tally.count()
            live.update(Group(ProgressBar(total, tally.done, width=60), Text(str(tally))))

        yield show


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class _Tally:
    """The pace is taken from the first cell's end, so that start-up does not count."""

    def __init__(self, done: int, total: int) -> None:
        self.done, self._first, self._total = done, done + 1, total
        self._started = self._printed = self._first_ended = time.monotonic()
        self._tenth = -1

    def count(self) -> None:
        self.done += 1
        if self.done == self._first:
            self._first_ended = time.monotonic()

    def count_and_print(self) -> None:
        self.count()
        tenth, now = 10 * self.done // self._total, time.monotonic()
        if tenth > self._tenth or now > self._printed + SECONDS_BETWEEN_LINES:
            self._tenth, self._printed = tenth, now
            print(self, flush=True)

    def __str__(self) -> str:
        now = time.monotonic()
        text = (
            f"{100 * self.done // self._total:3}%  {self.done:,} of {self._total:,} runs "
            f"in {duration(now - self._started)}"
        )
        if not self._first < self.done < self._total:
            return text
        pace = (now - self._first_ended) / (self.done - self._first)
        return f"{text}, about {duration(pace * (self._total - self.done))} to go"
