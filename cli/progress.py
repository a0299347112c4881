"""Following a run or a study: live on a terminal, and as plain lines elsewhere."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich.console import Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.text import Text
from typer import Exit

from cli.process import StopSignals, complain
from cli.summary import print_summary
from pitwolf.monitor import Monitor
from pitwolf.runs import Run

if TYPE_CHECKING:
    from islands.state import RunState
    from pitwolf.subject import Subject

SECONDS_BETWEEN_LINES = 15


@contextmanager
def on_terminal() -> Iterator[Monitor]:
    """While it lasts, Ctrl-C and SIGTERM stop the work in good order."""
    with StopSignals() as signals:
        terminal = _Terminal(signals)
        try:
            yield terminal
        except KeyboardInterrupt as stop:
            terminal.end_display()
            has_begun = hasattr(stop, "__notes__")
            complain(stop, "Interrupted." if has_begun else "Interrupted before the search began.")
            raise Exit(signals.exit_status) from None
        finally:
            terminal.end_display()


class _Terminal(Monitor):
    def __init__(self, signals: StopSignals) -> None:
        self._signals = signals
        self._live: Live | None = None
        self._tenth = -1
        self._started = self._printed = time.monotonic()
        self._first_cell: tuple[int, float] | None = None

    def tell(self, news: str) -> None:
        self.end_display()
        print(news, flush=True)

    def warn(self, fault: str) -> None:
        complain(fault)

    def check(self) -> None:
        self._signals.check()

    def epoch_ended(self, state: "RunState", subject: "Subject") -> None:
        archive, evaluator = state.coordinator.archive, subject.evaluator
        least = archive.violation.min(initial=math.inf)
        standing = f"nothing feasible yet, least violation {least:.4g}"
        if archive.feasible.any():
            bests = evaluator.shown(archive.objectives.min(axis=0))
            named = map("{} {:.6g}".format, evaluator.objective_names, bests)
            standing = f"front of {len(archive)}, best {', '.join(named)}"
        effort = f"{state.evaluations:,} evaluations, {state.seconds:.1f} s"
        self._show(state.progress, f"generation {state.generation:,}, {effort}: {standing}")

    def search_ended(self, status: str) -> None:
        self._signals.ignore()
        self.end_display()

    def saved(self, run: Run) -> None:
        if run.record["status"] != "failed" and run.record["evaluations"]:
            print_summary(run)
            sys.stdout.flush()

    def cell_ended(self, done: int, total: int) -> None:
        """The pace is taken from the first cell's end, so that start-up does not count."""
        now = time.monotonic()
        first, since = self._first_cell = self._first_cell or (done, now)
        text = f"{done:,} of {total:,} runs in {duration(now - self._started)}"
        if first < done < total:
            text += f", about {duration((now - since) / (done - first) * (total - done))} to go"
        self._show(done / total, text)

    def end_display(self) -> None:
        if self._live:
            self._live.stop()
            self._live = None

    def _show(self, share: float, text: str) -> None:
        """Plain lines come at each tenth of the work, and sooner if those are far apart."""
        text, tenth, now = f"{int(100 * share):3}%  {text}", int(10 * share), time.monotonic()
        if sys.stdout.isatty():
            self._live = self._live or Live(refresh_per_second=4)
            self._live.update(Group(ProgressBar(1.0, share, width=60), Text(text)))
            self._live.start(refresh=True)
        elif tenth > self._tenth or now > self._printed + SECONDS_BETWEEN_LINES:
            self._tenth, self._printed = tenth, now
            print(text, flush=True)


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
