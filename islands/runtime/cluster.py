"""A Ray cluster's nodes: waiting for them, and sharing actors among them."""

import time
from collections import Counter

import ray

from problem.errors import InputError

NODE_WAIT_SECONDS = 90


def living_nodes() -> dict[str, float]:
    """The CPUs of each node, by its id."""
    nodes = [node for node in ray.nodes() if node["Alive"]]
    return {node["NodeID"]: node["Resources"].get("CPU", 0.0) for node in nodes}


def wait_for_nodes(count: int) -> None:
    deadline = time.monotonic() + NODE_WAIT_SECONDS
    while (found := len(living_nodes())) < count:
        if time.monotonic() > deadline:
            raise InputError(
                f"nodes {count} is more than the cluster has: {found} after {NODE_WAIT_SECONDS} s"
            )
        time.sleep(0.5)


def spread(actors: int, cpus: dict[str, float]) -> list[str]:
    """A node for each actor: one on each first, then in proportion to their CPUs.

    A node that offers no CPU, as heads often do, gets none while there are others.
    """
    usable = {node: count for node, count in cpus.items() if count} or dict.fromkeys(cpus, 1.0)
    load: Counter[str] = Counter()
    for _ in range(actors):
        load[min(usable, key=lambda node: (load[node] / usable[node], -usable[node]))] += 1
    return list(load.elements())
