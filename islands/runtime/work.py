"""What happens inside an actor: unpack a request, do as a run in process would, pack the reply."""

import os
from pathlib import Path
from typing import Any

import ray

from islands import defaults
from islands.epoch import Job, run_epoch
from islands.runtime.parcel import Parcel, StrategyParcel
from islands.runtime.warm_up import compile_algorithm, warm_up
from migration import wire
from migration.coordinator import Coordinator
from problem.evaluation import Evaluator


class IslandWork:
    def prepare(self, request: bytes) -> bytes:
        problem, strategy = wire.unpack(request)
        self._evaluator = Evaluator(Parcel(*problem).open(scratch_folder()))
        self._strategy = StrategyParcel(*strategy).open(scratch_folder())
        warm_up(self._evaluator, self._strategy)
        return _node_address()

    def advance(self, request: bytes) -> bytes:
        outcomes = run_epoch(self._evaluator, self._strategy, Job.from_record(wire.unpack(request)))
        return wire.pack([outcome.to_record() for outcome in outcomes])


class CoordinatorWork:
    def prepare(self, request: bytes) -> bytes:
        strategy, n_objectives = wire.unpack(request)
        self._routing = StrategyParcel(*strategy).open(scratch_folder()).routing
        compile_algorithm(defaults.ISLANDS[0], n_objectives)
        return _node_address()

    def coordinate(self, request: bytes) -> bytes:
        record, batches = wire.unpack(request)
        coordinator, mail = Coordinator.from_record(record).receive(batches, self._routing)
        return wire.pack((coordinator.to_record(), mail))


def scratch_folder() -> Path:
    """In Ray's folder on this node, so that a copy of the user's files goes when Ray's logs do."""
    node: Any = ray._private.worker.global_worker.node
    return Path(node.get_session_dir_path(), f"pitwolf-{os.getpid()}")


def _node_address() -> bytes:
    return wire.pack(ray.util.get_node_ip_address())
