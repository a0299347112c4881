"""The whole of a run between two epochs, and how the first such state is made."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.random import PCG64, Generator, SeedSequence

from islands.island import Island
from islands.settings import Settings
from migration.coordinator import Coordinator
from migration.populations import nobody
from problem.evaluation import Evaluator

WARM_SHARE = 0.25  # of the first generation


@dataclass(frozen=True, eq=False)
class RunState:
    """`epoch` epochs are done, and they took `seconds`."""

    settings: Settings
    epoch: int
    seconds: float
    islands: list[Island]
    coordinator: Coordinator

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
    def progress(self) -> float:
        """The share spent of whichever budget is nearest its end. At 1 the run is over."""
        quotas = sum(self.settings.quota(island.number) or 0 for island in self.islands)
        by_evaluations = self.evaluations / quotas if quotas else 0.0
        by_time = self.seconds / self.settings.seconds if self.settings.seconds else 0.0
        return min(1.0, max(by_evaluations, by_time))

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
        )


def first_state(evaluator: Evaluator, settings: Settings) -> RunState:
    """Islands that hold their first generation's genes, and have evaluated nothing."""
    count = len(settings.islands)
    seeds = SeedSequence(settings.seed).spawn(1 + count)
    warm_rng, *island_rngs = (Generator(PCG64(seed)) for seed in seeds)
    suggested = np.empty((0, evaluator.n_genes))
    if settings.warm_start:
        suggested = evaluator.warm_start(int(WARM_SHARE * settings.population * count), warm_rng)

    empty = nobody(evaluator.n_genes, evaluator.n_objectives)
    islands = []
    for number, share in enumerate(np.array_split(suggested, count)):
        rng = island_rngs[number]
        starters = rng.random((settings.population, evaluator.n_genes))
        starters[: len(share)] = share
        islands.append(Island(number, settings.islands[number], rng, empty, starters))
    coordinator = Coordinator.start(count, settings.topology, settings.archive, empty)
    return RunState(settings, 0, 0.0, islands, coordinator)
