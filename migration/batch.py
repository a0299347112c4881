"""What an island sends to the coordinator at the end of an epoch."""

from typing import NamedTuple, Self

from migration import wire
from problem.population import Population


class Batch(NamedTuple):
    """`source` and `epoch` name the batch, so one that is delivered twice can be told.

    migrants: for other islands. Empty unless this epoch ends in a migration.
    discoveries: for the archive. What the island found in this epoch and has not itself beaten.
    """

    source: int
    epoch: int
    migrants: Population
    discoveries: Population

    def pack(self) -> bytes:
        return wire.pack(self._asdict())

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        return cls(**wire.unpack(data))
