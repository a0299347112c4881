"""Who sends to whom. A topology turns a number of islands into (source, destination) edges.

It is asked again at each migration, so one that draws on the generator changes as the run goes.
"""

import math
from collections.abc import Callable, Iterable
from itertools import permutations
from numbers import Integral

from numpy.random import Generator

from problem.errors import InputError

Edges = list[tuple[int, int]]
Topology = Callable[[int, Generator], Edges]


def isolated(islands: int, rng: Generator) -> Edges:
    return []


def ring(islands: int, rng: Generator) -> Edges:
    """Each island sends to the next, and the last to the first."""
    return [(source, (source + 1) % islands) for source in range(islands) if islands > 1]


def full(islands: int, rng: Generator) -> Edges:
    """Each island sends to every other."""
    return [(source, destination) for source, destination in permutations(range(islands), 2)]


def star(islands: int, rng: Generator) -> Edges:
    """Island 0 trades with every other."""
    return _both_ways((0, spoke) for spoke in range(1, islands))


def torus(islands: int, rng: Generator) -> Edges:
    """Neighbours trade on the squarest grid that the islands fill, which wraps at its sides."""
    rows = max(rows for rows in range(1, math.isqrt(islands) + 1) if islands % rows == 0)
    if rows == 1:
        raise InputError(
            f"topology 'torus' does not fit {islands} islands: "
            "it needs a grid of at least 2 by 2, such as 4, 6, 8 or 9"
        )
    columns = islands // rows
    across = [(cell, cell - cell % columns + (cell + 1) % columns) for cell in range(islands)]
    down = [(cell, (cell + columns) % islands) for cell in range(islands)]
    return _both_ways(across + down)


def hypercube(islands: int, rng: Generator) -> Edges:
    """Islands trade when their numbers differ in one binary digit."""
    if islands.bit_count() != 1:
        raise InputError(
            f"topology 'hypercube' does not fit {islands} islands: "
            "it needs a power of two, such as 2, 4 or 8"
        )
    digits = range(islands.bit_length() - 1)
    return [(source, source ^ 2**digit) for source in range(islands) for digit in digits]


def random(islands: int, rng: Generator) -> Edges:
    """A ring through the islands in an order that is drawn afresh for each migration."""
    order = rng.permutation(islands).tolist()
    return [(order[source], order[destination]) for source, destination in ring(islands, rng)]


TOPOLOGIES: dict[str, Topology] = {
    topology.__name__: topology
    for topology in (isolated, ring, full, star, torus, hypercube, random)
}


def checked_edges(pairs: object, islands: int, name: str) -> Edges:
    """The user's edges, each once. `name` is what a refusal calls them."""
    if not isinstance(pairs, Iterable):
        raise InputError(f"topology {name} must give (source, destination) pairs, not {pairs!r}")
    return list(dict.fromkeys(_checked_edge(pair, islands, name) for pair in pairs))


def _checked_edge(pair: object, islands: int, name: str) -> tuple[int, int]:
    ends = list(pair) if isinstance(pair, Iterable) else []
    if len(ends) != 2 or not all(isinstance(end, Integral) for end in ends):
        raise InputError(f"topology {name} has the edge {pair!r}, which is not two island numbers")
    source, destination = map(int, ends)
    if not (0 <= source < islands and 0 <= destination < islands):
        raise InputError(
            f"topology {name} does not fit {islands} islands: it has the edge "
            f"{source}-{destination}, and they are numbered 0 to {islands - 1}"
        )
    if source == destination:
        raise InputError(f"topology {name} has an edge from island {source} to itself")
    return source, destination


def _both_ways(edges: Iterable[tuple[int, int]]) -> Edges:
    return sorted({edge for one, other in edges for edge in ((one, other), (other, one))})
