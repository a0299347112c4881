"""An epoch: the generations that islands run between two words with the coordinator."""

import math
import time
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from islands.island import Island
from islands.settings import Settings
from migration.arrival import Arrival, Delivery
from migration.batch import Batch
from migration.populations import joined
from problem.dominance import best_front
from problem.evaluation import Evaluator
from problem.population import Population

LONGEST_EPOCH = 25  # generations, so that a long interval does not starve progress and checkpoints


class Epoch(NamedTuple):
    """It starts `seconds` into the search, and ends when `generation` is complete."""

    number: int
    generation: int
    seconds: float


class Outcome(NamedTuple):
    island: Island
    batch: bytes
    arrivals: list[Arrival]

    def to_record(self) -> dict[str, Any]:
        return self._asdict() | {"island": self.island.to_record()}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        arrivals = [Arrival(*arrival) for arrival in record["arrivals"]]
        return cls(Island.from_record(record["island"]), record["batch"], arrivals)


def next_stop(generation: int, interval: int) -> int:
    """The generation that ends the next epoch. The first is an epoch of its own."""
    if generation == 0:
        return 1
    return min(generation - generation % interval + interval, generation + LONGEST_EPOCH)


def run_epoch(
    evaluator: Evaluator,
    settings: Settings,
    epoch: Epoch,
    islands: Sequence[Island],
    mail: Sequence[Sequence[Delivery]],
) -> list[Outcome]:
    """Take each island through the epoch, leaving the ones given as they were.

    They take turns by generation, so that a time limit cuts them all short alike.
    """
    started = time.monotonic() - epoch.seconds
    legs = [_Leg(island, settings, epoch) for island in islands]
    arrivals = [leg.island.take_in(deliveries) for leg, deliveries in zip(legs, mail, strict=True)]
    time_spent = epoch.seconds / (settings.seconds or math.inf)
    while time_spent < 1 and (unfinished := [leg for leg in legs if leg.remaining > 0]):
        for leg in unfinished:
            leg.step(evaluator, time_spent)
        time_spent = (time.monotonic() - started) / (settings.seconds or math.inf)
    return [
        Outcome(leg.island, leg.batch().pack(), arrived)
        for leg, arrived in zip(legs, arrivals, strict=True)
    ]


class _Leg:
    """One island's way through one epoch."""

    def __init__(self, island: Island, settings: Settings, epoch: Epoch) -> None:
        self.island = island.copy()
        self._settings, self._epoch = settings, epoch
        self._quota = settings.quota(island.number)
        self._first_serial = island.evaluations
        self._seen = [island.population]

    @property
    def remaining(self) -> int:
        goal = self._epoch.generation * self._settings.population
        return min(goal, self._quota or goal) - self.island.evaluations

    def step(self, evaluator: Evaluator, time_spent: float) -> None:
        # The clock steers the search only when nothing else can, as it makes runs differ.
        progress = self.island.evaluations / self._quota if self._quota else time_spent
        count = min(self._settings.population, self.remaining)
        self._seen.append(self.island.breed(evaluator, count, progress))

    def batch(self) -> Batch:
        migrants = self.island.population[:0]
        if self._settings.migrants and self._epoch.generation % self._settings.interval == 0:
            migrants = self.island.emigrants(self._settings.migrants)
        return Batch(self.island.number, self._epoch.number, migrants, self._discoveries())

    def _discoveries(self) -> Population:
        """Drawn from all that was tried, since survival drops good candidates for lack of room."""
        front = best_front(joined(self._seen))
        return front[(front.island == self.island.number) & (front.serial >= self._first_serial)]
