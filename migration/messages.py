"""What islands send to the coordinator after an epoch, and the mail that it sends back."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from migration import wire
from problem.population import Population


class Batch(NamedTuple):
    """`source` and `epoch` name the batch, so one that is delivered twice can be told.

    algorithm: what the island ran in this epoch.
    discoveries: for the archive. What the island found in this epoch and has not itself beaten.
    migrants: how many may leave along each edge, which is 0 unless the epoch ends in a migration.
    elites: the algorithm's choice of that many.
    residents: the whole population, if any island's selection policy might look at it.
    moves: the move that made each discovery, with "" for one that was bred. Empty if all were.
    shifts_density: whether the archive should be thinned by `thin_shifted`.
    """

    source: int
    epoch: int
    algorithm: str
    discoveries: Population
    migrants: int
    elites: Population
    residents: Population
    moves: Sequence[str] = ()
    shifts_density: bool = False

    def pack(self) -> bytes:
        return wire.pack(self._asdict())

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        return cls(**wire.unpack(data))


class Delivery(NamedTuple):
    """The migrants that travel along one edge. The coordinator `sent` them in that round."""

    sent: int
    source: int
    migrants: Population


class Order(NamedTuple):
    """The algorithm that the island is to run from now on."""

    sent: int
    algorithm: str


class Mailbox(NamedTuple):
    """One island's mail, oldest first."""

    deliveries: list[Delivery]
    orders: list[Order]

    def between(self, after: int, until: int) -> Self:
        """What was sent after the one round, up to and including the other."""
        return type(self)(
            [delivery for delivery in self.deliveries if after < delivery.sent <= until],
            [order for order in self.orders if after < order.sent <= until],
        )

    def followed_by(self, later: Self) -> Self:
        return type(self)(self.deliveries + later.deliveries, self.orders + later.orders)

    def newest(self) -> Self:
        """The last from each sender, so that mail cannot pile up for a slow island."""
        by_source = {delivery.source: delivery for delivery in self.deliveries}
        return type(self)(list(by_source.values()), self.orders[-1:])

    @classmethod
    def from_record(cls, record: Any) -> Self:
        deliveries, orders = record
        return cls(list(map(Delivery._make, deliveries)), list(map(Order._make, orders)))
