"""An epoch: the generations that an island runs between two words with the coordinator."""

import math
import time
from typing import Any, NamedTuple, Self

from islands.island import Island
from islands.settings import Settings
from islands.strategy import Strategy
from migration.arrival import Arrival
from migration.messages import Batch, Mailbox
from problem.dominance import front_rows
from problem.evaluation import Evaluator
from problem.population import Population, joined

LONGEST_EPOCH = 25  # generations, so that a long interval does not starve progress and checkpoints
GENERATIONS_IN_STEP = 200  # with the gradual timing; early in a search, late migrants are stale
MOST_GENES_KEPT = 10**6  # of an island's candidates in an epoch, before the beaten ones are dropped


class Job(NamedTuple):
    """The next epoch of these islands, which starts `seconds` into the search.

    mail: for each, what it has yet to take of the coordinator's first `rounds` rounds.
    """

    seconds: float
    rounds: int
    islands: list[Island]
    mail: list[Mailbox]

    def to_record(self) -> dict[str, Any]:
        return self._asdict() | {"islands": [island.to_record() for island in self.islands]}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        islands = list(map(Island.from_record, record["islands"]))
        mail = list(map(Mailbox.from_record, record["mail"]))
        return cls(record["seconds"], record["rounds"], islands, mail)


class EpochReport(NamedTuple):
    """`settled` are the migrants that were turned away in the epoch, or whose stay ended in it."""

    island: Island
    batch: bytes
    settled: list[Arrival]

    def to_record(self) -> dict[str, Any]:
        return self._asdict() | {"island": self.island.to_record()}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        settled = list(map(Arrival._make, record["settled"]))
        return cls(Island.from_record(record["island"]), record["batch"], settled)


def next_stop(generation: int, interval: int) -> int:
    """The generation that ends the next epoch. The first is an epoch of its own."""
    if generation == 0:
        return 1
    return min(generation - generation % interval + interval, generation + LONGEST_EPOCH)


def lag_after(epochs: int, settings: Settings) -> int:
    """By how many epochs the mail is late for an island that has run that many."""
    in_step = 1 + math.ceil(GENERATIONS_IN_STEP / min(settings.migration_interval, LONGEST_EPOCH))
    return 0 if settings.timing == "gradual" and epochs < in_step else settings.lag or 0


def run_epoch(evaluator: Evaluator, strategy: Strategy, job: Job) -> list[EpochReport]:
    """Take each island through its epoch, leaving the ones given as they were.

    They take turns by generation, so that a time limit cuts them all short alike.
    """
    started, limit = time.monotonic() - job.seconds, strategy.settings.seconds or math.inf
    runs = [_IslandEpoch(island, strategy) for island in job.islands]
    for run, mailbox in zip(runs, job.mail, strict=True):
        run.begin(mailbox, job.rounds)
    time_spent = job.seconds / limit
    while time_spent < 1 and (unfinished := [run for run in runs if run.remaining > 0]):
        for run in unfinished:
            run.step(evaluator, time_spent)
        time_spent = (time.monotonic() - started) / limit
    return [run.report() for run in runs]


class _IslandEpoch:
    """One island's way through one epoch."""

    def __init__(self, island: Island, strategy: Strategy) -> None:
        self._island = island.copy()
        self._strategy, self._settings = strategy, strategy.settings
        generation = island.evaluations // self._settings.population
        self._stop = next_stop(generation, self._settings.migration_interval)
        self._quota = self._settings.quota(island.number)
        self._first_serial = island.evaluations
        self._seen = [island.population]
        self._settled: list[Arrival] = []

    @property
    def remaining(self) -> int:
        goal = self._stop * self._settings.population
        return min(goal, self._quota or goal) - self._island.evaluations

    def begin(self, mailbox: Mailbox, rounds: int) -> None:
        island = self._island
        island.epoch, island.rounds_read = island.epoch + 1, rounds
        if mailbox.orders:
            island.switch_to(mailbox.orders[-1].algorithm, self._strategy)
        if mailbox.deliveries:
            self._settled += island.take_in(mailbox.deliveries, self._strategy)

    def step(self, evaluator: Evaluator, time_spent: float) -> None:
        # The clock steers the search only when nothing else can, as it makes runs differ.
        progress = self._island.evaluations / self._quota if self._quota else time_spent
        count = min(self._settings.population, self.remaining)
        self._seen.append(self._island.breed(evaluator, self._strategy, count, progress))
        self._settled += self._island.age_immigrants(generations=1)
        if (len(self._seen) - 1) * self._seen[-1].genes.size > MOST_GENES_KEPT:
            seen = joined(self._seen)
            self._seen = [seen[front_rows(seen)]]

    def report(self) -> EpochReport:
        island, empty = self._island, self._island.population[:0]
        migrants, has_neighbours = 0, len(self._settings.islands) > 1
        if has_neighbours and self._stop % self._settings.migration_interval == 0:
            migrants = self._settings.of_island(island.number, "migrants")
        batch = Batch(
            source=island.number,
            epoch=island.epoch,
            algorithm=island.algorithm,
            discoveries=self._discoveries(),
            migrants=migrants,
            elites=island.elites(migrants, self._strategy) if migrants else empty,
            residents=island.population if self._strategy.sends_residents else empty,
        )
        return EpochReport(island, batch.pack(), self._settled)

    def _discoveries(self) -> Population:
        """Drawn from all that was tried, since survival drops good candidates for lack of room."""
        seen = joined(self._seen)
        rows = front_rows(seen)
        is_new = (seen.island == self._island.number) & (seen.serial >= self._first_serial)
        return seen[rows[is_new[rows]]]
