"""Showing how a search is going: live on a terminal, and as plain lines elsewhere."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.text import Text

from islands.state import RunState
from problem.evaluation import Evaluator

SECONDS_BETWEEN_LINES = 15


@contextmanager
def progress_display(evaluator: Evaluator) -> Iterator[Callable[[RunState], None]]:
    """Gives the function to call with each new state."""
    if not sys.stdout.isatty():
        yield _PlainLines(evaluator).show
        return
    with Live(Text("Compiling and starting the islands..."), refresh_per_second=4) as live:

        def show(state: RunState) -> None:
            bar = ProgressBar(total=1.0, completed=state.progress, width=60)
            live.update(Group(bar, Text(_effort(state)), Text(_standing(state, evaluator))))

        yield show


class _PlainLines:
    """A line for each tenth of the budget, and more if those are far apart."""

    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self._tenth, self._seconds = -1, 0.0

    def show(self, state: RunState) -> None:
        tenth = int(10 * state.progress)
        if tenth > self._tenth or state.seconds > self._seconds + SECONDS_BETWEEN_LINES:
            self._tenth, self._seconds = tenth, state.seconds
            print(f"{_effort(state)}: {_standing(state, self._evaluator)}", flush=True)


def _effort(state: RunState) -> str:
    return (
        f"{int(100 * state.progress):3}%  generation {state.generation:,}, "
        f"{state.evaluations:,} evaluations, {state.seconds:.1f} s"
    )


def _standing(state: RunState, evaluator: Evaluator) -> str:
    archive = state.coordinator.archive
    if not archive.feasible.any():
        return f"nothing feasible yet, least violation {archive.violation.min():.4g}"
    bests = evaluator.shown(archive.objectives.min(axis=0))
    named = zip(evaluator.objective_names, bests, strict=True)
    return f"front of {len(archive)}, best " + ", ".join(
        f"{name} {best:.6g}" for name, best in named
    )
