"""The driver takes a run from state to state, on whichever runtime it is given.

The timings differ in two things only: which of the coordinator's rounds a crew must have
before it starts an epoch, and which outcomes the coordinator must have before it starts a round.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

from islands.epoch import Job, Outcome, lag_after
from islands.island import Island
from islands.runtime.protocol import Advanced, Coordinated, Runtime
from islands.state import RunState
from migration.arrival import Arrival


def epochs(runtime: Runtime, state: RunState) -> Iterator[tuple[RunState, list[Arrival]]]:
    """The state after each epoch, with the migrants settled in it, until the budget is spent.

    No state is changed once made, so the latest is sound whenever and however the run stops.
    """
    runtime.prepare()
    started = time.monotonic() - state.seconds
    driver = _Driver(runtime, state)
    driver.hand_out_work(state.seconds)
    while driver.is_busy:
        reply = runtime.next_reply()
        seconds = time.monotonic() - started
        driver.take(reply, seconds)
        driver.hand_out_work(seconds)  # first, so that actors work while the caller does
        if ended := driver.end_epoch():
            yield ended


class _Driver:
    """Crews may run ahead of the state, which holds only what the coordinator has received."""

    def __init__(self, runtime: Runtime, state: RunState) -> None:
        self._runtime, self._state, self._settings = runtime, state, state.settings
        self._idle = {
            crew: [state.islands[number] for number in numbers]
            for crew, numbers in enumerate(runtime.crews)
        }
        self._furthest_epoch = 0
        self._waiting: list[Outcome] = []  # for the coordinator
        self._in_round: list[Outcome] = []
        self._received: list[Outcome] = []  # since the last epoch ended

    @property
    def is_busy(self) -> bool:
        return bool(self._in_round) or len(self._idle) < len(self._runtime.crews)

    def take(self, reply: Advanced | Coordinated, seconds: float) -> None:
        if isinstance(reply, Advanced):
            self._idle[reply.crew] = [outcome.island for outcome in reply.outcomes]
            self._waiting += reply.outcomes
        else:
            islands = [outcome.island for outcome in self._in_round]
            self._state = self._state.after_round(islands, *reply, seconds)
            self._received += self._in_round
            self._in_round = []

    def hand_out_work(self, seconds: float) -> None:
        if not self._in_round:
            self._start_round()
        is_in_time = seconds < (self._settings.seconds or math.inf)
        ready = {
            crew: (islands[0].epoch, is_in_time and self._have_budget(islands))
            for crew, islands in self._idle.items()
            if self._rounds_needed(islands[0].epoch) <= self._state.coordinator.rounds
        }
        next_epochs = (epoch + 1 for epoch, has_work in ready.values() if has_work)
        self._furthest_epoch = max([self._furthest_epoch, *next_epochs])
        for crew, (epoch, has_work) in ready.items():
            # A crew with nothing left to spend keeps in step, so that every round is whole.
            if has_work or (self._settings.is_reproducible and epoch < self._furthest_epoch):
                self._start_epoch(crew, self._rounds_needed(epoch), seconds)

    def end_epoch(self) -> tuple[RunState, list[Arrival]] | None:
        """The run's epoch ends when there have been as many outcomes as islands still at work."""
        if not self._received:
            return None
        at_work = sum(self._have_budget([island]) for island in self._state.islands)
        if len(self._received) < at_work and self.is_busy:
            return None
        settled = [arrival for outcome in self._received for arrival in outcome.settled]
        self._state, self._received = replace(self._state, epoch=self._state.epoch + 1), []
        return self._state, settled

    def _rounds_needed(self, epoch: int) -> int:
        """Of the coordinator's, for a crew that has run that many epochs to start another."""
        if self._settings.is_reproducible:
            return epoch - lag_after(epoch, self._settings)
        # Migrants need a population to join, which a resumed crew may still lack.
        return self._state.coordinator.rounds if epoch else 0

    def _start_epoch(self, crew: int, rounds: int, seconds: float) -> None:
        islands = self._idle.pop(crew)
        mail = [
            self._state.mail[island.number].between(island.rounds_read, rounds)
            for island in islands
        ]
        self._runtime.advance(crew, Job(seconds, rounds, islands, mail))

    def _start_round(self) -> None:
        ready, later = self._waiting, []
        if self._settings.is_reproducible:
            due = self._state.coordinator.rounds + 1
            ready = [outcome for outcome in self._waiting if outcome.island.epoch == due]
            later = [outcome for outcome in self._waiting if outcome.island.epoch != due]
            if len(ready) < len(self._state.islands):
                return
        if ready:
            self._in_round = sorted(ready, key=lambda outcome: outcome.island.number)
            self._waiting = later
            self._runtime.coordinate(self._state.coordinator, [outcome.batch for outcome in ready])

    def _have_budget(self, islands: list[Island]) -> bool:
        quota = self._settings.quota
        return any(island.evaluations < (quota(island.number) or math.inf) for island in islands)
