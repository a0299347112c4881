"""An epoch: the generations that an island runs between two words with the coordinator."""

import math
import time
from typing import Any, NamedTuple, Self

from islands.algorithms.repeats import Tried
from islands.island import Island
from islands.journal import Scorer
from islands.settings import Settings
from islands.strategy import Strategy
from migration.arrival import Arrival, Census
from migration.messages import Batch, Mailbox
from problem.dominance import front_rows
from problem.evaluation import Evaluator
from problem.population import Population, joined

LONGEST_EPOCH = 25  # generations, so that a long interval does not starve progress and checkpoints
GENERATIONS_IN_STEP = 200  # with the gradual timing; early in a search, late migrants are stale
LONGEST_TASK = 10  # generations' worth of local search, between two looks at the clock
GENERATIONS_REMEMBERED = 10  # from earlier epochs, so that their candidates are not repeated
MOST_GENES_KEPT = 10**6  # of an island's candidates in an epoch, before the beaten ones are dropped


class Job(NamedTuple):
    """The next epoch of these islands, which starts `seconds` into the search.

    mail: for each, what it has yet to take of the coordinator's first `rounds` rounds.
    time_limit: when to cut it short, on the clock of `seconds`.
    """

    seconds: float
    rounds: int
    islands: list[Island]
    mail: list[Mailbox]
    time_limit: float = math.inf

    def to_record(self) -> dict[str, Any]:
        return self._asdict() | {"islands": [island.to_record() for island in self.islands]}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        islands = list(map(Island.from_record, record["islands"]))
        mail = list(map(Mailbox.from_record, record["mail"]))
        return cls(record["seconds"], record["rounds"], islands, mail, record["time_limit"])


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


def run_epoch(
    evaluator: Evaluator, strategy: Strategy, job: Job, scorer: Scorer | None = None
) -> list[EpochReport]:
    """Take each island through its epoch, leaving the ones given as they were.

    They take turns by generation and by call of local search, so that a time limit cuts them all
    short alike.
    """
    started, limit = time.monotonic() - job.seconds, job.time_limit
    scorer = scorer or Scorer(evaluator)
    runs = [_IslandEpoch(island, evaluator, strategy) for island in job.islands]
    for run, mailbox in zip(runs, job.mail, strict=True):
        run.begin(mailbox, job.rounds)
    time_spent = job.seconds / limit if job.islands[0].evaluations else 0.0
    while time_spent < 1 and (unfinished := [run for run in runs if run.remaining > 0]):
        for run in unfinished:
            if run.is_breeding:
                run.breed(time_spent, scorer)
            elif (seconds := time.monotonic() - started) < limit:
                run.improve(seconds, limit)
        time_spent = (time.monotonic() - started) / limit
    return [run.report() for run in runs]


class _IslandEpoch:
    """One island's way through one epoch: it breeds, and then spends its share on local search."""

    def __init__(self, island: Island, evaluator: Evaluator, strategy: Strategy) -> None:
        self._island, self._evaluator = island.copy(), evaluator
        self._strategy, self._settings = strategy, strategy.settings
        generation = island.evaluations // self._settings.population
        self._stop = next_stop(generation, self._settings.migration_interval)
        self._quota = self._settings.quota(island.number)
        self._first_serial = island.next_serial
        self._seen = [island.population]
        self._settled: list[Arrival] = []
        self._censuses: list[Census] = []
        room = max(self.remaining, 0) + self._settings.population
        self._tried = Tried(evaluator.box.identities, island.tried, room)
        self._offspring = island.population[:0]
        self._moves: dict[int, str] = {}  # by serial
        self._share = self._settings.local_search_share(island.number) * evaluator.can_improve
        self._for_local_search = round(self._share * self.remaining) if generation else 0

    @property
    def remaining(self) -> int:
        goal = self._stop * self._settings.population
        return min(goal, self._quota or goal) - self._island.evaluations

    @property
    def is_breeding(self) -> bool:
        return self.remaining > self._for_local_search

    def begin(self, mailbox: Mailbox, rounds: int) -> None:
        island = self._island
        island.epoch, island.rounds_read = island.epoch + 1, rounds
        if mailbox.orders:
            island.switch_to(mailbox.orders[-1].algorithm, self._strategy)
        if mailbox.deliveries:
            self._settled += island.take_in(mailbox.deliveries, self._strategy)
        self._tried.add(island.population.genes)

    def breed(self, time_spent: float, scorer: Scorer) -> None:
        # The clock steers the search only when nothing else can, as it makes runs differ.
        progress = self._island.evaluations / self._quota if self._quota else time_spent
        count = min(self._settings.population, self.remaining - self._for_local_search)
        self._offspring = self._island.breed(self._strategy, count, progress, scorer, self._tried)
        self._note(self._offspring, len(self._offspring))

    def improve(self, seconds: float, limit: float) -> None:
        """Make one call of local search, unless there is a debt to pay first."""
        island, found = self._island, self._offspring[:0]
        if not island.debt:
            in_time = island.evaluations * (limit - seconds) / max(seconds, 1e-3)  # by the pace
            longest = LONGEST_TASK * self._settings.population
            effort = math.ceil(min(self._for_local_search, longest, in_time))
            found, moves = island.improve(
                self._evaluator, self._strategy, self._offspring, effort, self._effort_left(in_time)
            )
            self._moves.update(zip(found.serial.tolist(), moves, strict=True))
        paid = island.pay_debt(self._for_local_search)
        # A search that spends nothing might do so for ever, so breeding gets what is left.
        self._for_local_search = self._for_local_search - paid if paid else 0
        self._note(found, paid)

    def report(self) -> EpochReport:
        island, empty = self._island, self._island.population[:0]
        self._settled += island.age_immigrants(self._censuses)
        if island.adaptation:
            island.tried = self._tried.latest(GENERATIONS_REMEMBERED * self._settings.population)
        migrants, has_neighbours = 0, len(self._settings.islands) > 1
        if has_neighbours and self._stop % self._settings.migration_interval == 0:
            migrants = self._settings.of_island(island.number, "migrants")
        discoveries = self._discoveries()
        serials = discoveries.serial.tolist() if self._moves else []
        batch = Batch(
            source=island.number,
            epoch=island.epoch,
            algorithm=island.algorithm,
            discoveries=discoveries,
            migrants=migrants,
            elites=island.send_elites(migrants, self._strategy) if migrants else empty,
            residents=island.population if self._strategy.sends_residents else empty,
            moves=[self._moves.get(serial, "") for serial in serials],
            shifts_density=island.shifts_density(self._strategy),
        )
        return EpochReport(island, batch.pack(), self._settled)

    def _effort_left(self, in_time: float) -> int:
        """For local search, in this epoch and all later ones. Time allows `in_time` in all."""
        left = min((self._quota or math.inf) - self._island.evaluations, in_time)
        later = max(left - self.remaining, 0)
        return self._for_local_search + round(self._share * later)

    def _note(self, candidates: Population, spent: int) -> None:
        """After each step. Immigrants age by the generations that its evaluations began."""
        now, size = self._island.evaluations, self._settings.population
        begun = (now - 1) // size - (now - spent - 1) // size
        self._censuses.append(Census.of(self._island.population, begun))
        self._seen.append(candidates)
        if (len(self._seen) - 1) * candidates.genes.size > MOST_GENES_KEPT:
            seen = joined(self._seen)
            self._seen = [seen[front_rows(seen)]]

    def _discoveries(self) -> Population:
        """Drawn from all that was tried, since survival drops good candidates for lack of room."""
        seen = joined(self._seen)
        rows = front_rows(seen)
        is_new = (seen.island == self._island.number) & (seen.serial >= self._first_serial)
        return seen[rows[is_new[rows]]]
