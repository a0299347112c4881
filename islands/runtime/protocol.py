"""What the driver asks of the place where the work is done."""

from typing import NamedTuple, Protocol

from islands.epoch import Job, Outcome
from migration.coordinator import Coordinator
from migration.mail import Mailbox


class Advanced(NamedTuple):
    crew: int
    outcomes: list[Outcome]


class Coordinated(NamedTuple):
    coordinator: Coordinator
    mail: list[Mailbox]


class Runtime(Protocol):
    """A runtime keeps no part of the run's state: each request holds all that it needs.

    Each crew, and the coordinator, is given one request at a time.
    """

    @property
    def nodes(self) -> list[str]:
        """The addresses of the machines that have run islands."""

    @property
    def crews(self) -> list[range]:
        """The numbers of the islands that share a process, for each such process."""

    def prepare(self) -> None:
        """Do the slow set-up, so that it does not count against a time limit."""

    def advance(self, crew: int, job: Job) -> None:
        """Ask for `run_epoch`."""

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> None:
        """Ask for `coordinator.receive`."""

    def next_reply(self) -> Advanced | Coordinated:
        """Wait for whichever request is answered first."""
