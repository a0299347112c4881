"""The runtime that gives the islands and the coordinator to Ray actors."""

import ray

from islands.epoch import Job, Outcome
from islands.runtime.actors import CoordinatorActor, IslandActor
from islands.runtime.cluster import living_nodes, spread
from islands.runtime.parcel import Parcel, StrategyParcel
from islands.runtime.posts import Post, Switchboard
from islands.runtime.protocol import Advanced, Coordinated
from islands.runtime.warm_up import warm_up
from islands.strategy import Strategy
from migration.coordinator import Coordinator
from migration.mail import Mailbox
from problem.evaluation import Evaluator


class OnRay:
    """Of n actors, actor k runs islands k, k + n, k + 2n and so on."""

    def __init__(
        self,
        evaluator: Evaluator,
        strategy: Strategy,
        parcels: tuple[Parcel, StrategyParcel],
        actors: int,
    ) -> None:
        self._evaluator, self._strategy, self._parcels = evaluator, strategy, parcels
        self._preparing, self._switchboard = Switchboard(), Switchboard()
        islands = len(strategy.settings.islands)
        self.crews = [range(first, islands, actors) for first in range(actors)]
        self._hosts = [
            Post(f"island actor {number}", IslandActor, node)
            for number, node in enumerate(spread(actors, living_nodes()))
        ]
        here = ray.get_runtime_context().get_node_id()
        self._coordinator = Post("the coordinator", CoordinatorActor, here)

    @property
    def nodes(self) -> list[str]:
        return sorted({node for host in self._hosts for node in host.nodes})

    def start_preparing(self) -> None:
        """Lets the actors get ready while the driver makes the first population.

        The driver and the coordinator compile first, so that the actors on this machine find the
        code in the cache.
        """
        for_coordinator = (self._parcels[1], self._evaluator.n_objectives)
        self._preparing.ask(self._coordinator, "prepare", for_coordinator)
        warm_up(self._evaluator, self._strategy)
        for host in self._hosts:
            self._preparing.ask(host, "prepare", self._parcels)

    def prepare(self) -> None:
        for _ in range(len(self._hosts) + 1):
            self._preparing.next_reply()

    def advance(self, crew: int, job: Job) -> None:
        self._switchboard.ask(self._hosts[crew], "advance", job.to_record())

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> None:
        self._switchboard.ask(self._coordinator, "coordinate", (coordinator.to_record(), batches))

    def next_reply(self) -> Advanced | Coordinated:
        post, reply = self._switchboard.next_reply()
        if post is not self._coordinator:
            return Advanced(self._hosts.index(post), list(map(Outcome.from_record, reply)))
        record, mail = reply
        return Coordinated(Coordinator.from_record(record), list(map(Mailbox.from_record, mail)))

    def close(self) -> None:
        for post in (*self._hosts, self._coordinator):
            post.close()
