"""What the coordinator sends to an island, and where that waits until the island takes it."""

from typing import Any, NamedTuple, Self

from problem.population import Population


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
