"""What the driver asks of the place where the work is done."""

from collections.abc import Sequence
from typing import Protocol

from islands.epoch import Epoch, Outcome
from islands.island import Island
from islands.settings import Settings
from migration.arrival import Delivery
from migration.coordinator import Coordinator


class Runtime(Protocol):
    """A runtime keeps no part of the run's state: each call is given all that it needs."""

    @property
    def nodes(self) -> list[str]:
        """The addresses of the machines that have run islands."""

    def prepare(self, settings: Settings) -> None:
        """Do the slow set-up, so that it does not count against a time limit."""

    def advance(
        self,
        settings: Settings,
        epoch: Epoch,
        islands: Sequence[Island],
        mail: Sequence[Sequence[Delivery]],
    ) -> list[Outcome]:
        """`run_epoch` for these islands."""

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> Coordinator:
        """`coordinator.receive` of these batches."""
