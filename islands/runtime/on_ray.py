"""The runtime that gives the islands and the coordinator to Ray actors, and what those do."""

import math
import os
import time
from pathlib import Path
from typing import Any, cast

import ray

from islands import defaults
from islands.epoch import EpochReport, Job
from islands.failures import Failure
from islands.journal import Entry, Journal
from islands.runtime import Advanced, Coordinated, run_job
from islands.runtime.outbox import Outbox
from islands.runtime.seats import Seat
from islands.runtime.serialization import Serialized, SerializedStrategy
from islands.runtime.supervisor import SupervisedActor, Supervisor
from islands.runtime.warm_up import compile_algorithm, is_ours, warm_up
from islands.strategy import Strategy
from migration.coordinator import Coordinator
from migration.messages import Mailbox
from problem.arrays import Floats
from problem.evaluation import Evaluator
from problem.losses import noted_losses, noting_losses, report_loss

_IDLE_SECONDS, _BUSY_SECONDS = 0.1, 1.0  # between looks in the outbox, without and with replies


class OnRay:
    """Of n actors, actor k runs islands k, k + n, k + 2n and so on."""

    def __init__(
        self,
        evaluator: Evaluator,
        strategy: Strategy,
        serialized: tuple[Serialized, SerializedStrategy],
        seats: list[Seat],
    ) -> None:
        self._evaluator, self._strategy, self._serialized = evaluator, strategy, serialized
        self._preparing, self._supervisor = Supervisor(), Supervisor()
        self.journal, self._outbox, self._emptied = Journal(), Outbox(), time.monotonic()
        self._reply: tuple[SupervisedActor, Any] | None = None
        islands = len(strategy.settings.islands)
        self.workers = [range(first, islands, len(seats)) for first in range(len(seats))]
        self._hosts = [
            SupervisedActor(f"island actor {number}", IslandActor, seat)
            for number, seat in enumerate(seats)
        ]
        here = Seat.beside_the_driver()
        self._coordinator = SupervisedActor("the coordinator", CoordinatorActor, here)

    @property
    def nodes(self) -> list[str]:
        return sorted({node for host in self._hosts for node in host.nodes})

    def start_preparing(self) -> None:
        """Lets the actors get ready while the driver makes the first population.

        A user's problem is prepared here first, so that the actors find whatever it caches.
        """
        for_coordinator = (self._serialized[1], self._evaluator.n_objectives)
        self._preparing.ask(self._coordinator, "prepare", *for_coordinator)
        if not (is_mine := is_ours(self._evaluator.problem)):
            warm_up(self._evaluator, self._strategy)
        for host in self._hosts:
            self._preparing.ask(host, "prepare", *self._serialized, self._outbox.name)
        if is_mine:
            warm_up(self._evaluator, self._strategy, hurry=True)

    def prepare(self) -> None:
        for _ in range(len(self._hosts) + 1):
            self._preparing.next_reply()

    def advance(self, worker: int, job: Job, pinned: Floats | None = None) -> None:
        known = self.journal.entries(self.workers[worker])
        self._supervisor.ask(self._hosts[worker], "advance", job.to_record(), pinned, known)

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> None:
        self._supervisor.ask(self._coordinator, "coordinate", coordinator.to_record(), batches)

    def has_reply(self, seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while self._reply is None:
            self._reply = self._supervisor.reply_within(_IDLE_SECONDS)
            if self._reply is None or time.monotonic() > self._emptied + _BUSY_SECONDS:
                self._outbox.empty_into(self.journal)
                self._emptied = time.monotonic()
            if time.monotonic() > deadline:
                break
        return self._reply is not None

    def next_reply(self) -> Advanced | Coordinated:
        self.has_reply(math.inf)
        (actor, reply), self._reply = cast(tuple[SupervisedActor, Any], self._reply), None
        if actor is not self._coordinator:
            reports, failures = map(EpochReport.from_record, reply[0]), map(Failure._make, reply[1])
            for loss in reply[2]:
                report_loss(loss)
            return Advanced(self._hosts.index(actor), list(reports), list(failures))
        record, mail = reply
        return Coordinated(Coordinator.from_record(record), list(map(Mailbox.from_record, mail)))

    def close(self) -> None:
        for actor in (*self._hosts, self._coordinator):
            actor.close()
        self._outbox.empty_into(Journal())


class IslandActor:
    def prepare(self, problem: Any, strategy: Any, outbox: bytes) -> str:
        self._evaluator = Evaluator(Serialized(*problem).open(scratch_folder()))
        self._strategy = SerializedStrategy(*strategy).open(scratch_folder())
        warm_up(self._evaluator, self._strategy, hurry=True)
        self._evaluator.tolerate(self._strategy.settings.tolerance(is_actor=True))
        self._outbox = Outbox(outbox)
        return str(ray.util.get_node_ip_address())

    @noting_losses(quietly=True)
    def advance(self, job: Any, pinned: Floats | None, known: list[Any]) -> tuple[Any, ...]:
        request = Job.from_record(job), pinned, Journal(map(Entry.from_record, known))
        reports, failures = run_job(self._evaluator, self._strategy, *request, self._outbox.post)
        return [report.to_record() for report in reports], failures, noted_losses()


class CoordinatorActor:
    def prepare(self, strategy: Any, n_objectives: int) -> str:
        self._routing = SerializedStrategy(*strategy).open(scratch_folder()).routing
        compile_algorithm(defaults.ISLANDS[0], n_objectives)
        return str(ray.util.get_node_ip_address())

    def coordinate(self, record: Any, batches: list[bytes]) -> tuple[Any, list[Mailbox]]:
        coordinator, mail = Coordinator.from_record(record).receive(batches, self._routing)
        return coordinator.to_record(), mail


def scratch_folder() -> Path:
    """In Ray's folder on this node, so that a copy of the user's files goes when Ray's logs do."""
    node: Any = ray._private.worker.global_worker.node
    return Path(node.get_session_dir_path(), f"pitwolf-{os.getpid()}")
