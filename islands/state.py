"""The whole of a run between two epochs, and how the first such state is made."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.random import PCG64, Generator, SeedSequence

from islands.adaptation import Adaptation
from islands.failures import Failure
from islands.initial import first_rows
from islands.island import Island
from islands.patience import Plateau
from islands.scale import Scale
from islands.settings import Settings
from migration.coordinator import Coordinator
from migration.messages import Mailbox
from problem.arrays import Floats
from problem.evaluation import Evaluator
from problem.population import empty_population


@dataclass(frozen=True, eq=False)
class RunState:
    """`epoch` epochs are done, and they took `seconds`.

    mail: for each island, what the coordinator has sent and it has yet to take.
    scale: for hypervolume. It is fixed as soon as anything is feasible.
    reserved: the seconds of a time limit that are kept for what follows the search.
    pinned: the rows that it started from, of those that genes cannot give exactly.
    failed: the first of the candidates whose evaluation failed.
    plateau: kept only if the settings have `patience`.
    """

    settings: Settings
    epoch: int
    seconds: float
    islands: list[Island]
    coordinator: Coordinator
    mail: list[Mailbox]
    scale: Scale | None = None
    reserved: float = 0.0
    pinned: Floats | None = None
    failed: Sequence[Failure] = ()
    plateau: Plateau | None = None

    @property
    def evaluations(self) -> int:
        return sum(island.evaluations for island in self.islands)

    @property
    def failures(self) -> int:
        return sum(island.failures for island in self.islands)

    @property
    def generation(self) -> int:
        """The last that every island has completed."""
        return min(island.evaluations for island in self.islands) // self.settings.population

    @property
    def has_stalled(self) -> bool:
        waited = self.generation - self.plateau.generation if self.plateau else 0
        return waited >= (self.settings.patience or math.inf)

    @property
    def progress(self) -> float:
        """The share spent of whichever budget is nearest its end. At 1 the run is over."""
        quotas = sum(self.settings.quota(island.number) or 0 for island in self.islands)
        by_evaluations = self.evaluations / quotas if quotas else 0.0
        by_time = self.seconds / self.time_limit if self.evaluations else 0.0
        return min(1.0, max(by_evaluations, by_time, float(self.has_stalled)))

    @property
    def time_limit(self) -> float:
        """When the islands must stop, on the clock of `seconds`."""
        return (self.settings.seconds or math.inf) - self.reserved

    def after_round(
        self,
        advanced: Sequence[Island],
        coordinator: Coordinator,
        posted: Sequence[Mailbox],
        seconds: float,
    ) -> Self:
        """The state once the coordinator has heard from these islands, and posted its mail."""
        islands = list({island.number: island for island in (*self.islands, *advanced)}.values())
        mail = [
            box.followed_by(more).between(island.rounds_read, coordinator.rounds)
            for island, box, more in zip(islands, self.mail, posted, strict=True)
        ]
        return replace(
            self,
            seconds=seconds,
            islands=islands,
            coordinator=coordinator,
            mail=mail if self.settings.is_reproducible else [box.newest() for box in mail],
            scale=self.scale or Scale.of([island.population for island in islands]),
        )

    def to_record(self) -> dict[str, Any]:
        return vars(self) | {
            "settings": vars(self.settings),
            "islands": [island.to_record() for island in self.islands],
            "coordinator": self.coordinator.to_record(),
        }

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        return cls(
            Settings(**record["settings"]),
            record["epoch"],
            record["seconds"],
            [Island.from_record(island) for island in record["islands"]],
            Coordinator.from_record(record["coordinator"]),
            [Mailbox.from_record(box) for box in record["mail"]],
            Scale(*record["scale"]) if record["scale"] else None,
            record["reserved"],
            record["pinned"],
            list(map(Failure._make, record["failed"])),
            record["plateau"] and Plateau(*record["plateau"]),
        )


def first_state(
    evaluator: Evaluator, settings: Settings, spent: float = 0.0, initial: Floats | None = None
) -> RunState:
    """Islands that hold their first generation's genes, and have evaluated nothing.

    A time limit is charged for the warm start, and for the seconds that the caller has `spent`.
    initial: from `checked_initial`.
    """
    started = time.monotonic() - spent
    count = len(settings.islands)
    seeds = SeedSequence(settings.seed).spawn(1 + count)
    warm_rng, *island_rngs = (Generator(PCG64(seed)) for seed in seeds)
    given = first_rows(evaluator, settings, initial, warm_rng)

    empty = empty_population(evaluator.n_genes, evaluator.n_objectives)
    algorithms, islands = settings.algorithms, []
    for number, share in enumerate(np.array_split(evaluator.box.genes(given), count)):
        rng = island_rngs[number]
        starters = rng.random((settings.population, evaluator.n_genes))
        starters = np.vstack((share, starters[len(share) :]))
        adaptation = None if evaluator.can_improve else Adaptation.start(number, count)
        islands.append(
            Island(number, algorithms[number], rng, empty, starters, adaptation=adaptation)
        )
    coordinator = Coordinator.start(algorithms, settings.archive, empty)
    seconds = round(time.monotonic() - started, 1) if settings.seconds else 0.0
    mail = [Mailbox([], []) for _ in islands]
    return RunState(
        settings, 0, seconds, islands, coordinator, mail, pinned=evaluator.box.pin(given)
    )
