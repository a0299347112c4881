"""The runtime that does the work itself, in the caller's process."""

from collections import deque
from collections.abc import Callable

from islands.epoch import Job, run_epoch
from islands.runtime.protocol import Advanced, Coordinated
from islands.runtime.warm_up import warm_up
from islands.strategy import Strategy
from migration.coordinator import Coordinator
from problem.evaluation import Evaluator


class InProcess:
    """All islands are one crew, and a request is worked on only when its reply is wanted."""

    def __init__(self, evaluator: Evaluator, strategy: Strategy) -> None:
        self._evaluator, self._strategy = evaluator, strategy
        self._requests: deque[Callable[[], Advanced | Coordinated]] = deque()
        self.nodes: list[str] = []
        self.crews = [range(len(strategy.settings.islands))]

    def prepare(self) -> None:
        warm_up(self._evaluator, self._strategy)

    def advance(self, crew: int, job: Job) -> None:
        self.nodes = ["127.0.0.1"]
        self._requests.append(
            lambda: Advanced(crew, run_epoch(self._evaluator, self._strategy, job))
        )

    def coordinate(self, coordinator: Coordinator, batches: list[bytes]) -> None:
        routing = self._strategy.routing
        self._requests.append(lambda: Coordinated(*coordinator.receive(batches, routing)))

    def next_reply(self) -> Advanced | Coordinated:
        return self._requests.popleft()()
