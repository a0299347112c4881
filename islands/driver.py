"""The driver takes a run from state to state, on whichever runtime it is given.

The timings differ in two things only: which of the coordinator's rounds a worker must have
before it starts an epoch, and which reports the coordinator must have before it starts a round.
"""

import logging
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from islands.epoch import EpochReport, Job, lag_after
from islands.errors import RunFailedError
from islands.failures import MOST_RECORDED, Failure
from islands.island import Island
from islands.patience import Plateau
from islands.runtime import Advanced, Coordinated, Runtime
from islands.salvage import is_ahead
from islands.state import RunState
from migration.arrival import Arrival
from problem.errors import UserCodeError

Reserve = Callable[[RunState], float]
MOST_RESERVED = 0.5  # of a time limit
GRACE_SECONDS, GRACE_SHARE = 10, 0.1  # of a time limit: how long past it an epoch is waited for
LEAST_WAIT_SECONDS, LONGEST_WAIT = 60, 10  # time limits: likewise, for a first generation
MOST_FAILING = 0.9  # of the evaluations, once the islands have had an epoch to steer clear
FEWEST_TO_JUDGE = 20  # evaluations

_log = logging.getLogger(__name__)


def epochs(
    runtime: Runtime, state: RunState, reserve: Reserve | None = None
) -> Iterator[tuple[RunState, list[Arrival]]]:
    """The state after each epoch, with the migrants settled in it, until the budget is spent.

    No state is changed once made, so the latest is sound whenever and however the run stops.
    reserve: how many seconds of a time limit the caller would need after stopping at that state.
    """
    if state.has_stalled:
        return
    runtime.prepare()
    started = time.monotonic() - state.seconds
    driver = _Driver(runtime, state, reserve)
    driver.hand_out_work(seconds := state.seconds)
    while driver.is_busy:
        if not driver.is_answered_in_time(seconds):
            yield driver.cut_short(time.monotonic() - started), []
            return
        reply = runtime.next_reply()
        seconds = time.monotonic() - started
        driver.take(reply, seconds)
        driver.hand_out_work(seconds)  # first, so that actors work while the caller does
        if ended := driver.end_epoch():
            yield ended
            _stop_if_failing(ended[0])
            if ended[0].has_stalled:
                runtime.journal.keep_only(lambda _: False)  # how far workers had got is chance
                return


def _stop_if_failing(state: RunState) -> None:
    """Errors that are skipped must not hide that the evaluator does not work."""
    failures, evaluations = state.failures, state.evaluations
    if state.settings.tolerance(is_actor=False).is_strict or evaluations < FEWEST_TO_JUDGE:
        return
    if state.failed and failures >= evaluations * (MOST_FAILING if state.epoch > 1 else 1):
        first = next((failure for failure in state.failed if failure.traceback), state.failed[0])
        raise UserCodeError(
            f"{failures:,} of {evaluations:,} evaluations failed, so the run stops. "
            f"The first: {first.traceback or first.cause}"
        )


class _Driver:
    """Workers may run ahead of the state, which holds only what the coordinator has received."""

    def __init__(self, runtime: Runtime, state: RunState, reserve: Reserve | None) -> None:
        self._runtime, self._state, self._settings = runtime, state, state.settings
        self._reserve = reserve
        self._idle = {
            worker: [state.islands[number] for number in numbers]
            for worker, numbers in enumerate(runtime.workers)
        }
        self._furthest_epoch = 0
        self._waiting: list[EpochReport] = []  # for the coordinator
        self._in_round: list[EpochReport] = []
        self._received: list[EpochReport] = []  # since the last epoch ended
        self._failures: list[Failure] = []  # that are ahead of the state

    @property
    def is_busy(self) -> bool:
        return bool(self._in_round) or len(self._idle) < len(self._runtime.workers)

    def is_answered_in_time(self, seconds: float) -> bool:
        """Past a time limit and its grace, a worker is waited for only if nothing is found yet."""
        if (limit := self._settings.seconds) is None:
            return True
        grace = max(GRACE_SECONDS, GRACE_SHARE * limit)
        if self._runtime.has_reply(max(limit - seconds, 0) + grace):
            return True
        _log.warning(
            "An evaluation has outlasted the time limit. If it hangs, set a timeout for it."
        )
        longest = max(LEAST_WAIT_SECONDS, LONGEST_WAIT * limit)
        for _ in range(math.ceil(longest)):
            if self._state.evaluations or self._runtime.journal.entries():
                return False
            if self._runtime.has_reply(1):
                return True
        raise RunFailedError(f"no island ended a generation within {longest:g} s of the time limit")

    def cut_short(self, seconds: float) -> RunState:
        """The last state, for a run that gives up on the epochs under way."""
        return replace(self._state, epoch=self._state.epoch + 1, seconds=seconds)

    def take(self, reply: Advanced | Coordinated, seconds: float) -> None:
        if isinstance(reply, Advanced):
            self._idle[reply.worker] = [report.island for report in reply.reports]
            self._waiting += reply.reports
            self._failures += reply.failures
        else:
            islands = [report.island for report in self._in_round]
            self._state = self._state.after_round(islands, *reply, seconds)
            self._received += self._in_round
            self._in_round = []
            self._take_stock()
            if self._reserve and (limit := self._settings.seconds):
                reserved = min(self._reserve(self._state), MOST_RESERVED * limit)
                self._state = replace(self._state, reserved=reserved)

    def hand_out_work(self, seconds: float) -> None:
        if not self._in_round:
            self._start_round()
        ready = {
            worker: (islands[0].epoch, self._have_work(islands, seconds))
            for worker, islands in self._idle.items()
            if self._rounds_needed(islands[0].epoch) <= self._state.coordinator.rounds
        }
        next_epochs = (epoch + 1 for epoch, has_work in ready.values() if has_work)
        self._furthest_epoch = max([self._furthest_epoch, *next_epochs])
        for worker, (epoch, has_work) in ready.items():
            # A worker with nothing left to spend keeps in step, so that every round is whole.
            if has_work or (self._settings.is_reproducible and epoch < self._furthest_epoch):
                self._start_epoch(worker, self._rounds_needed(epoch), seconds)

    def end_epoch(self) -> tuple[RunState, list[Arrival]] | None:
        """The run's epoch ends when there have been as many reports as islands still at work."""
        if not self._received:
            return None
        at_work = sum(self._have_budget([island]) for island in self._state.islands)
        if len(self._received) < at_work and self.is_busy:
            return None
        settled = [arrival for report in self._received for arrival in report.settled]
        self._state, self._received = replace(self._state, epoch=self._state.epoch + 1), []
        return self._state, settled

    def _take_stock(self) -> None:
        """After a round: record its failures, forget its batches, and see if the front gained."""
        state = self._state
        self._runtime.journal.keep_only(lambda entry: is_ahead(entry, state))
        if failed := [each for each in self._failures if not is_ahead(each, state)]:
            self._failures = [each for each in self._failures if is_ahead(each, state)]
            failed.sort(key=lambda failure: (failure.island, failure.serial))
            self._state = replace(self._state, failed=[*state.failed, *failed][:MOST_RECORDED])
        if self._settings.patience:
            plateau = Plateau.after(state.plateau, state.coordinator.archive, state.generation)
            self._state = replace(self._state, plateau=plateau)

    def _rounds_needed(self, epoch: int) -> int:
        """Of the coordinator's, for a worker that has run that many epochs to start another."""
        if self._settings.is_reproducible:
            return epoch - lag_after(epoch, self._settings)
        # Migrants need a population to join, which a resumed worker may still lack.
        return self._state.coordinator.rounds if epoch else 0

    def _start_epoch(self, worker: int, rounds: int, seconds: float) -> None:
        islands = self._idle.pop(worker)
        mail = [
            self._state.mail[island.number].between(island.rounds_read, rounds)
            for island in islands
        ]
        job = Job(seconds, rounds, islands, mail, self._state.time_limit)
        self._runtime.advance(worker, job, self._state.pinned)

    def _start_round(self) -> None:
        ready, later = self._waiting, []
        if self._settings.is_reproducible:
            due = self._state.coordinator.rounds + 1
            ready = [report for report in self._waiting if report.island.epoch == due]
            later = [report for report in self._waiting if report.island.epoch != due]
            if len(ready) < len(self._state.islands):
                return
        if ready:
            self._in_round = sorted(ready, key=lambda report: report.island.number)
            self._waiting = later
            self._runtime.coordinate(self._state.coordinator, [report.batch for report in ready])

    def _have_work(self, islands: list[Island], seconds: float) -> bool:
        """The first generation is evaluated however late it is."""
        is_in_time = seconds < self._state.time_limit or not islands[0].evaluations
        return is_in_time and self._have_budget(islands)

    def _have_budget(self, islands: list[Island]) -> bool:
        quota = self._settings.quota
        return any(island.evaluations < (quota(island.number) or math.inf) for island in islands)
