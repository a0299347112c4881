"""Where each actor runs, and the CPU that it asks of a cluster."""

import itertools
import logging
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import Any, Self

import ray
from ray.util.scheduling_strategies import (
    NodeAffinitySchedulingStrategy,
    PlacementGroupSchedulingStrategy,
)

from islands.errors import RunFailedError
from islands.runtime.cluster import is_shared, living_nodes, spread

CPU_WAIT_SECONDS = 300  # for an autoscaler's first worker
SECONDS_BETWEEN_LOOKS = 5
_GRANT_SECONDS = 2

_log = logging.getLogger(__name__)
_turns = itertools.count()


class Seat:
    """An actor's place: a CPU reserved for it, or until there is one, a share of a node's.

    So a run never waits for more CPUs than there are, and an autoscaler still sees what it lacks.
    """

    def __init__(self, node: str, reserves: bool) -> None:
        self._node, self._reserves = node, reserves
        self._ask()

    @classmethod
    def beside_the_driver(cls) -> Self:
        """For an actor with little to do. It too keeps off a head that offers no CPU."""
        here, cpus = ray.get_runtime_context().get_node_id(), living_nodes()
        return cls(here if cpus.get(here) else spread(1, cpus)[0], reserves=False)

    def take(self) -> dict[str, Any]:
        """Ray's options for an actor that is to start here."""
        deadline = time.monotonic() + _GRANT_SECONDS
        while self._look() in ("QUEUED", "SCHEDULING_STARTED") and time.monotonic() < deadline:
            time.sleep(0.01)
        if self._is_granted:
            return {
                "num_cpus": 1,
                "scheduling_strategy": PlacementGroupSchedulingStrategy(self._request),
            }
        if self._node not in (nodes := _working_nodes()):
            self._node = _in_turn(nodes)
        # Ray puts an actor that reserves nothing at all on a random node, hence the token megabyte.
        placing = NodeAffinitySchedulingStrategy(self._node, soft=True)
        return {"num_cpus": 0, "memory": 2**20, "scheduling_strategy": placing}

    def is_newly_granted(self) -> bool:
        if self._is_granted or time.monotonic() < self._looked + SECONDS_BETWEEN_LOOKS:
            return False
        self._look()
        return self._is_granted

    def renew(self, elsewhere: bool) -> None:
        """For an actor's successor. The node may have gone with the CPU that it had granted."""
        self.close()
        nodes = _working_nodes()
        if elsewhere or self._node not in nodes:
            self._node = _in_turn([node for node in nodes if node != self._node] or nodes)
        self._ask()

    def close(self) -> None:
        if self._request:
            ray.util.remove_placement_group(self._request)

    def _ask(self) -> None:
        self._request: Any = self._reserves and ray.util.placement_group(
            [{"CPU": 1}], "STRICT_PACK", _soft_target_node_id=self._node
        )
        self._is_granted, self._looked = False, time.monotonic()

    def _look(self) -> str:
        """How far Ray has got with the request."""
        self._looked = time.monotonic()
        if not self._request:
            return ""
        found = ray.util.placement_group_table(self._request)
        if found["state"] == "CREATED":
            self._is_granted, self._node = True, found["bundles_to_node_id"][0]
        return str(found["stats"]["scheduling_state"])


@contextmanager
def seats(count: int) -> Iterator[list[Seat]]:
    """A Ray that this process started has nobody to share with, so there nothing is reserved."""
    with ExitStack() as stack:
        nodes = spread(count, living_nodes())
        asked = [stack.enter_context(closing(Seat(node, is_shared()))) for node in nodes]
        if is_shared():
            _wait_for_a_cpu()
        yield asked


def _wait_for_a_cpu() -> None:
    deadline = time.monotonic() + CPU_WAIT_SECONDS
    if not any(living_nodes().values()):
        _log.warning("No node offers a CPU. Waiting up to %d s for a worker.", CPU_WAIT_SECONDS)
    while not any(living_nodes().values()):
        if time.monotonic() > deadline:
            raise RunFailedError(f"no node of the cluster offers a CPU after {CPU_WAIT_SECONDS} s")
        time.sleep(0.5)


def _working_nodes() -> list[str]:
    cpus = living_nodes()
    return [node for node in cpus if cpus[node]] or list(cpus)


def _in_turn(nodes: list[str]) -> str:
    return nodes[next(_turns) % len(nodes)]
