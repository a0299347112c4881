"""Fleets near the relaxation's own. That one is often full to the minute, and cannot be driven."""

from itertools import permutations

import numpy as np
from numpy.random import Generator

from problem.arrays import Ints
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import rough_flows
from problem.mine.relaxation.solver import Expression, Variable

MOST_TRIED = 18
_EXCHANGES = ((1, 1), (2, 1), (1, 2))  # trucks of one type that are added, and of another dropped


def good_fleets(
    model: Relaxation, objective: Expression, weighted: Expression, to_beat: float, rng: Generator
) -> list[dict[Variable, int]]:
    """Those whose flows bring `weighted` under `to_beat`, best on the objective first."""
    best = rough_flows(model, objective)
    if best.solution is None:
        return []
    counts = [fleet.trucks for fleet in model.fleets]
    own = np.round([best.value(count) for count in counts]).astype(int)
    fleets = own + rng.permutation(_changes(len(own)))
    exists = ((fleets >= 0) & (fleets <= [fleet.truck.count for fleet in model.fleets])).all(axis=1)
    found = []
    for trucks in [own.tolist(), *fleets[exists][:MOST_TRIED].tolist()]:
        fleet = dict(zip(counts, trucks, strict=True))
        with model.program.confined({count: (used, used) for count, used in fleet.items()}):
            flows = model.program.minimise(objective)
        if flows.solution is not None and flows.value(weighted) < to_beat:
            found.append((flows.bound, fleet))
    return [fleet for _, fleet in sorted(found, key=lambda each: each[0])]


def _changes(types: int) -> Ints:
    one = np.eye(types, dtype=int)
    exchanges = [
        more * one[added] - fewer * one[dropped]
        for added, dropped in permutations(range(types), 2)
        for more, fewer in _EXCHANGES
    ]
    return np.array([*one, *-one, *exchanges])
