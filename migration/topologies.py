"""Who sends to whom. A topology turns a number of islands into (source, destination) edges."""

from collections.abc import Callable
from itertools import permutations

Edges = list[tuple[int, int]]
Topology = Callable[[int], Edges]


def isolated(islands: int) -> Edges:
    return []


def ring(islands: int) -> Edges:
    """Each island sends to the next, and the last to the first."""
    return [(source, (source + 1) % islands) for source in range(islands) if islands > 1]


def full(islands: int) -> Edges:
    """Each island sends to every other."""
    return [(source, destination) for source, destination in permutations(range(islands), 2)]


TOPOLOGIES: dict[str, Topology] = {"isolated": isolated, "ring": ring, "full": full}
