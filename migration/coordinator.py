"""The coordinator merges the global archive and routes migrants."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

from migration.archive import merge
from migration.arrival import Delivery
from migration.batch import Batch
from migration.topologies import TOPOLOGIES
from problem.population import Population


@dataclass(frozen=True, eq=False)
class Coordinator:
    """It never changes: receiving batches gives a new one, so an epoch can always be done again.

    heard: for each island, the epoch of its latest batch.
    migrants: for each island, those that it sent in that batch.
    """

    topology: str
    capacity: int
    archive: Population
    heard: list[int]
    migrants: list[Population]

    @classmethod
    def start(cls, islands: int, topology: str, capacity: int, nobody: Population) -> Self:
        return cls(topology, capacity, nobody, [0] * islands, [nobody] * islands)

    def receive(self, packed_batches: Iterable[bytes]) -> Self:
        """Take in batches. Neither their order nor a repeated one makes any difference."""
        heard, migrants, discoveries = list(self.heard), list(self.migrants), []
        batches = map(Batch.unpack, packed_batches)
        for batch in sorted(batches, key=lambda batch: (batch.epoch, batch.source)):
            if batch.epoch > heard[batch.source]:
                heard[batch.source] = batch.epoch
                migrants[batch.source] = batch.migrants
                discoveries.append(batch.discoveries)
        archive = merge(self.archive, discoveries, self.capacity)
        return replace(self, archive=archive, heard=heard, migrants=migrants)

    def mail(self) -> list[list[Delivery]]:
        """For each island, the migrants to take in at the start of its next epoch."""
        mail: list[list[Delivery]] = [[] for _ in self.migrants]
        for source, destination in TOPOLOGIES[self.topology](len(mail)):
            if len(self.migrants[source]):
                mail[destination].append(Delivery(source, self.migrants[source]))
        return mail

    def to_record(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        return cls(**record)
