"""The runtime that does the work itself: in the caller's process, or inside an actor."""

from collections.abc import Sequence

from islands.epoch import Epoch, Outcome, run_epoch
from islands.island import Island
from islands.runtime.rehearsal import rehearse
from islands.settings import Settings
from migration.arrival import Delivery
from migration.coordinator import Coordinator
from problem.evaluation import Evaluator


class InProcess:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self.nodes: list[str] = []

    def prepare(self, settings: Settings) -> None:
        self._evaluator.prepare()
        for algorithm in dict.fromkeys(settings.islands):
            rehearse(algorithm, self._evaluator.n_objectives)

    def advance(
        self,
        settings: Settings,
        epoch: Epoch,
        islands: Sequence[Island],
        mail: Sequence[Sequence[Delivery]],
    ) -> list[Outcome]:
        self.nodes = ["127.0.0.1"]
        return run_epoch(self._evaluator, settings, epoch, islands, mail)

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> Coordinator:
        return coordinator.receive(batches)
