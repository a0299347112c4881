"""The runtime that gives the islands and the coordinator to Ray actors."""

from collections.abc import Sequence

import ray

from islands.epoch import Epoch, Outcome
from islands.island import Island
from islands.runtime.actors import CoordinatorActor, IslandActor
from islands.runtime.cluster import living_nodes, spread
from islands.runtime.in_process import InProcess
from islands.runtime.parcel import Parcel
from islands.runtime.posts import Post, ask
from islands.settings import Settings
from migration.arrival import Delivery
from migration.coordinator import Coordinator
from problem.evaluation import Evaluator


class OnRay:
    """Of n actors, actor k runs islands k, k + n, k + 2n and so on."""

    def __init__(self, evaluator: Evaluator, parcel: Parcel, actors: int) -> None:
        self._evaluator, self._parcel = evaluator, parcel
        self._hosts = [
            Post(f"island actor {number}", IslandActor, node)
            for number, node in enumerate(spread(actors, living_nodes()))
        ]
        here = ray.get_runtime_context().get_node_id()
        self._coordinator = Post("the coordinator", CoordinatorActor, here)

    @property
    def nodes(self) -> list[str]:
        return sorted({node for host in self._hosts for node in host.nodes})

    def prepare(self, settings: Settings) -> None:
        InProcess(self._evaluator).prepare(settings)  # compile once, for all on this machine
        for_hosts = [(self._parcel, vars(settings))] * len(self._hosts)
        for_coordinator = (settings.islands[0], self._evaluator.n_objectives)
        ask([*self._hosts, self._coordinator], "prepare", [*for_hosts, for_coordinator])

    def advance(
        self,
        settings: Settings,
        epoch: Epoch,
        islands: Sequence[Island],
        mail: Sequence[Sequence[Delivery]],
    ) -> list[Outcome]:
        records, count = [island.to_record() for island in islands], len(self._hosts)
        requests = [
            (vars(settings), epoch, records[first::count], mail[first::count])
            for first in range(count)
        ]
        replies = ask(self._hosts, "advance", requests)
        outcomes = (Outcome.from_record(record) for reply in replies for record in reply)
        return sorted(outcomes, key=lambda outcome: outcome.island.number)

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> Coordinator:
        [reply] = ask([self._coordinator], "coordinate", [(coordinator.to_record(), batches)])
        return Coordinator.from_record(reply)

    def close(self) -> None:
        for post in (*self._hosts, self._coordinator):
            post.close()
