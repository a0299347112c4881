"""What happens inside an actor: unpack a request, do as a run in process would, pack the reply."""

import os
from pathlib import Path
from typing import Any

import ray

from islands.epoch import Epoch
from islands.island import Island
from islands.runtime.in_process import InProcess
from islands.runtime.parcel import Parcel
from islands.runtime.rehearsal import rehearse
from islands.settings import Settings
from migration import wire
from migration.arrival import Delivery
from migration.coordinator import Coordinator
from problem.evaluation import Evaluator


class IslandWork:
    def prepare(self, request: bytes) -> bytes:
        parcel, settings = wire.unpack(request)
        # Ray's folder on this node, so that a copy of the user's files goes when Ray's logs do.
        node: Any = ray._private.worker.global_worker.node
        scratch = Path(node.get_session_dir_path(), f"pitwolf-{os.getpid()}")
        problem = Parcel(*parcel).open(scratch)
        self._runtime = InProcess(Evaluator(problem))
        self._runtime.prepare(Settings(**settings))
        return _node_address()

    def advance(self, request: bytes) -> bytes:
        settings, epoch, islands, mail = wire.unpack(request)
        outcomes = self._runtime.advance(
            Settings(**settings),
            Epoch(*epoch),
            [Island.from_record(island) for island in islands],
            [[Delivery(*delivery) for delivery in deliveries] for deliveries in mail],
        )
        return wire.pack([outcome.to_record() for outcome in outcomes])


class CoordinatorWork:
    def prepare(self, request: bytes) -> bytes:
        rehearse(*wire.unpack(request))
        return _node_address()

    def coordinate(self, request: bytes) -> bytes:
        coordinator, batches = wire.unpack(request)
        return wire.pack(Coordinator.from_record(coordinator).receive(batches).to_record())


def _node_address() -> bytes:
    return wire.pack(ray.util.get_node_ip_address())
