"""What an island sends to the coordinator at the end of an epoch."""

from typing import NamedTuple, Self

from migration import wire
from problem.population import Population


class Batch(NamedTuple):
    """`source` and `epoch` name the batch, so one that is delivered twice can be told.

    algorithm: what the island ran in this epoch.
    discoveries: for the archive. What the island found in this epoch and has not itself beaten.
    migrants: how many may leave along each edge, which is 0 unless the epoch ends in a migration.
    elites: the algorithm's choice of that many.
    residents: the whole population, if any island's selection policy might look at it.
    """

    source: int
    epoch: int
    algorithm: str
    discoveries: Population
    migrants: int
    elites: Population
    residents: Population

    def pack(self) -> bytes:
        return wire.pack(self._asdict())

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        return cls(**wire.unpack(data))
