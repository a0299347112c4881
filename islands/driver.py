"""The driver takes a run from state to state, on whichever runtime it is given."""

import time
from collections.abc import Iterator

from islands.epoch import Epoch, next_stop
from islands.runtime import Runtime
from islands.state import RunState
from migration.arrival import Arrival


def epochs(runtime: Runtime, state: RunState) -> Iterator[tuple[RunState, list[Arrival]]]:
    """The state after each epoch, with the migrants that arrived in it, until the budget is spent.

    No state is changed once made, so the latest is sound whenever and however the run stops.
    """
    settings = state.settings
    runtime.prepare(settings)
    started, seconds = time.monotonic() - state.seconds, state.seconds
    while state.progress < 1:
        epoch = Epoch(state.epoch + 1, next_stop(state.generation, settings.interval), seconds)
        outcomes = runtime.advance(settings, epoch, state.islands, state.coordinator.mail())
        coordinator = runtime.coordinate(state.coordinator, [outcome.batch for outcome in outcomes])
        seconds = time.monotonic() - started
        islands = [outcome.island for outcome in outcomes]
        state = RunState(settings, epoch.number, seconds, islands, coordinator)
        yield state, [arrival for outcome in outcomes for arrival in outcome.arrivals]
