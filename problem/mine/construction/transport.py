"""The transportation problem, by successive shortest paths (Ahuja, Magnanti and Orlin, ch. 9).

It is solved for every candidate inside compiled code, where no LP solver can be called.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, spliced
from problem.mine.records import NONE, Table, record

NODE = record(amount=int, price=float, distance=float, reached_from=int, settled=bool)


class Transport(NamedTuple):
    """Set `cost` and each node's `amount`, with as much supplied as demanded, then `solve`."""

    sources: Table
    sinks: Table
    cost: Floats
    flow: Ints


def new_transport(sources: int, sinks: int) -> Transport:
    return Transport(
        np.zeros(sources, NODE),
        np.zeros(sinks, NODE),
        np.zeros((sources, sinks)),
        np.zeros((sources, sinks), np.int64),
    )


@spliced
def solve(problem: Transport) -> None:
    """Finds the cheapest `flow`, and prices under which no `reduced_cost` is negative."""
    for sink in range(len(problem.sinks)):
        problem.sinks[sink].price = 0.0
    for source in range(len(problem.sources)):
        problem.sources[source].price = 0.0
        for sink in range(len(problem.sinks)):
            problem.flow[source, sink] = 0
    for source in range(len(problem.sources)):
        while problem.sources[source].amount > 0:
            sink = _nearest_open_sink(problem, source)
            _reprice(problem, problem.sinks[sink].distance)
            _augment(problem, source, sink)


@compiled
def reduced_cost(problem: Transport, source: int, sink: int) -> float:
    """What one unit sent this way would add to the optimum."""
    prices = problem.sources[source].price + problem.sinks[sink].price
    return float(problem.cost[source, sink] - prices)


@compiled
def _nearest_open_sink(problem: Transport, start: int) -> int:
    """Dijkstra's search. From a full sink it goes on through the sources that fill it."""
    sources, sinks = problem.sources, problem.sinks
    for source in range(len(sources)):
        sources[source].settled = False
    for sink in range(len(sinks)):
        sinks[sink].settled, sinks[sink].distance = False, inf
    _settle(problem, start, NONE, 0.0)
    while True:
        nearest, distance = NONE, inf  # here and below, branches would be hard to predict
        for sink in range(len(sinks)):
            own = inf if sinks[sink].settled else sinks[sink].distance
            nearest, distance = sink if own < distance else nearest, min(distance, own)
        if sinks[nearest].amount > 0:
            return nearest
        sinks[nearest].settled = True
        for source in range(len(sources)):
            if problem.flow[source, nearest] > 0 and not sources[source].settled:
                _settle(problem, source, nearest, distance)


@compiled
def _settle(problem: Transport, source: int, reached_from: int, distance: float) -> None:
    node = problem.sources[source]
    node.settled, node.reached_from, node.distance = True, reached_from, distance
    for sink in range(len(problem.sinks)):
        onward = problem.sinks[sink]
        through = distance + reduced_cost(problem, source, sink)
        is_shorter = (through < onward.distance) & ~onward.settled
        onward.reached_from = source if is_shorter else onward.reached_from
        onward.distance = through if is_shorter else onward.distance


@compiled
def _reprice(problem: Transport, path_length: float) -> None:
    for source in range(len(problem.sources)):
        if problem.sources[source].settled:
            problem.sources[source].price += path_length - problem.sources[source].distance
    for sink in range(len(problem.sinks)):
        if problem.sinks[sink].settled:
            problem.sinks[sink].price -= path_length - problem.sinks[sink].distance


@compiled
def _augment(problem: Transport, start: int, end: int) -> None:
    sources, sinks = problem.sources, problem.sinks
    amount = min(sources[start].amount, sinks[end].amount)
    source = sinks[end].reached_from
    while source != start:
        sink = sources[source].reached_from
        amount = min(amount, problem.flow[source, sink])
        source = sinks[sink].reached_from

    sources[start].amount -= amount
    sinks[end].amount -= amount
    sink = end
    while sink != NONE:
        source = sinks[sink].reached_from
        problem.flow[source, sink] += amount
        sink = sources[source].reached_from
        if sink != NONE:
            problem.flow[source, sink] -= amount
