"""Where the islands and the coordinator run: in this process, or on Ray actors."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from math import ceil
from typing import Any, NamedTuple, Protocol

from islands.epoch import EpochReport, Job, run_epoch
from islands.failures import Failure
from islands.journal import Entry, Journal, Scorer
from islands.runtime.compilers import compiling_ahead
from islands.runtime.warm_up import is_ours, warm_up
from islands.settings import Placement, is_in_ray
from islands.strategy import Strategy
from migration.coordinator import Coordinator
from migration.messages import Mailbox
from problem.arrays import Floats
from problem.cores import usable_cores
from problem.evaluation import Evaluator


class Advanced(NamedTuple):
    worker: int
    reports: list[EpochReport]
    failures: list[Failure]


class Coordinated(NamedTuple):
    coordinator: Coordinator
    mail: list[Mailbox]


class Runtime(Protocol):
    """A runtime keeps no part of the run's state: each request holds all that it needs.

    Each worker, and the coordinator, is given one request at a time.
    journal: slow batches of the epochs under way, which the runtime adds as they are evaluated.
    """

    journal: Journal

    @property
    def nodes(self) -> list[str]:
        """The addresses of the machines that have run islands."""

    @property
    def workers(self) -> list[range]:
        """The numbers of the islands that share a process, for each such process."""

    def prepare(self) -> None:
        """Do the slow set-up, so that it does not count against a time limit."""

    def advance(self, worker: int, job: Job, pinned: Floats | None = None) -> None:
        """Ask for `run_job`."""

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> None:
        """Ask for `coordinator.receive`."""

    def has_reply(self, seconds: float) -> bool:
        """Wait that long at most, until `next_reply` has one to give."""

    def next_reply(self) -> Advanced | Coordinated:
        """Wait for whichever request is answered first."""


def run_job(
    evaluator: Evaluator,
    strategy: Strategy,
    job: Job,
    pinned: Floats | None,
    known: Journal,
    publish: Callable[[Entry], None],
) -> tuple[list[EpochReport], list[Failure]]:
    """`run_epoch`, with the state's `pinned` rows and the batches that are already `known`."""
    evaluator.box.pin(pinned)
    # So that a deadline finds something to show, even if an island hangs in its first generation.
    scorer = Scorer(evaluator, known, publish, keeps_first=strategy.settings.seconds is not None)
    return run_epoch(evaluator, strategy, job, scorer), scorer.failures


class InProcess:
    """One worker runs all islands, and a request is worked on only when its reply is wanted."""

    def __init__(self, evaluator: Evaluator, strategy: Strategy) -> None:
        self._evaluator, self._strategy = evaluator, strategy
        self._requests: deque[Callable[[], Advanced | Coordinated]] = deque()
        self._is_prepared = False
        self.journal = Journal()
        self.nodes: list[str] = []
        self.workers = [range(len(strategy.settings.islands))]

    def prepare(self) -> None:
        if not self._is_prepared:
            warm_up(self._evaluator, self._strategy, hurry=True)
            self._evaluator.tolerate(self._strategy.settings.tolerance(is_actor=False))
        self._is_prepared = True

    def advance(self, worker: int, job: Job, pinned: Floats | None = None) -> None:
        self.nodes = ["127.0.0.1"]
        request = self._evaluator, self._strategy, job, pinned, self.journal, self.journal.add
        self._requests.append(lambda: Advanced(worker, *run_job(*request)))

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> None:
        routing = self._strategy.routing
        self._requests.append(lambda: Coordinated(*coordinator.receive(batches, routing)))

    def has_reply(self, seconds: float) -> bool:
        return True

    def next_reply(self) -> Advanced | Coordinated:
        return self._requests.popleft()()


def fitted(islands: Any, placement: Placement) -> Any:
    """`auto` becomes the number of CPUs of the cluster, or else of this machine."""
    if not (isinstance(islands, str) and islands == "auto"):
        return islands
    if placement.actors == 0 or not (placement.address or is_in_ray()):
        return usable_cores()

    from islands.runtime.cluster import living_nodes
    from islands.runtime.session import ray_session

    with ray_session(placement, 0):
        return max(int(sum(living_nodes().values())), 1)


def actor_count(islands: int, is_mine: bool, placement: Placement) -> int:
    """A mine's islands never wait, so more actors than fill this machine would only take memory."""
    if placement.actors is None and is_mine and placement.address is None and not is_in_ray():
        return ceil(islands / max(islands // usable_cores(), 1))
    return min(placement.actors or islands, islands)


@contextmanager
def open_runtime(
    evaluator: Evaluator, strategy: Strategy, placement: Placement
) -> Iterator[Runtime]:
    """This process is prepared on entry, so that no later step is charged for compiling."""
    if placement.actors == 0:
        here = InProcess(evaluator, strategy)
        with compiling_ahead(evaluator, strategy.settings, placement):
            here.prepare()
            yield here
        return

    from islands.runtime.on_ray import OnRay
    from islands.runtime.seats import seats
    from islands.runtime.serialization import Serialized, SerializedStrategy
    from islands.runtime.session import ray_session

    serialized = Serialized.of(evaluator.problem), SerializedStrategy.of(strategy)
    actors = actor_count(len(strategy.settings.islands), is_ours(evaluator.problem), placement)
    with (
        compiling_ahead(evaluator, strategy.settings, placement),
        ray_session(placement, actors + 1),
        seats(actors) as places,
        closing(OnRay(evaluator, strategy, serialized, places)) as runtime,
    ):
        runtime.start_preparing()
        yield runtime
