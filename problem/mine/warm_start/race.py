"""Tunes each of the flows until trucks can drive it, and gives the most effort to the best.

The best flows leave no time for queues, so under a random policy they fall a few loads short, and
feasibility-first survival would drop them at once. Here a miss has a price instead. Each of the
flows starts a lineage; after each round the worse half stop, and the price rises.
"""

from collections.abc import Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.mine.construction.simulator import Simulator
from problem.mine.relaxation import Flows
from problem.mine.warm_start.drafts import Drafter, Drafts
from problem.mine.warm_start.judge import Judge

# A unit of effort, for each starter asked for. Counted in simulations, it ignores the clock.
TRIPS_PER_STARTER = 160_000
MOST_SHIFTS_PER_STARTER = 500
# These get a full unit. Their best plans leave the fleet no time to spare.
HARD_WON = {"trucks", "cost", "tonnes", "ore_t", "waste_t", "makespan_min"}
LIGHT_EFFORT = 0.1
MOST_EFFORT = 3


class Round(NamedTuple):
    price: float  # of missing all the tonnes, as a multiple of the objective
    rerouted: float  # the share of children whose flows change


ROUNDS = (Round(2, 0.4), Round(2, 0.65), Round(3, 0.65), Round(6, 0.5))
_PROHIBITIVE = 1e9
_PARENTS, _CHILDREN = 4, 60


def rehearse(
    simulator: Simulator, flows: list[Flows], objectives: Sequence[str], count: int, rng: Generator
) -> Floats:
    """Genes for `count` starters: each objective's winner, the runners-up, then the plain flows."""
    if not flows or not count:
        return np.empty((0, simulator.genome.size))
    drafter, every = Drafter(simulator, flows, rng), np.arange(len(flows))
    trips = sum(sum(own.trips.values()) for own in flows) / len(flows)
    efforts = {kpi: 1 if kpi in HARD_WON else LIGHT_EFFORT for kpi in objectives}
    shifts = count * min(TRIPS_PER_STARTER / trips, MOST_SHIFTS_PER_STARTER)
    shifts *= min(MOST_EFFORT / sum(efforts.values()), 1)

    races = []
    for kpi, effort in efforts.items():
        judge = Judge(simulator, drafter.from_flows(every), kpi, objectives)
        starts = every.repeat(24).reshape(len(flows), -1) if kpi in HARD_WON else [every.repeat(4)]
        races.append(_race([_Lineage(judge, drafter, rows) for rows in starts], effort * shifts))
    starters = [*filter(None, chain(*zip_longest(*races))), drafter.from_flows(every)]
    genes = np.vstack([simulator.genome.encode(*drafts) for drafts in starters])
    return np.resize(genes, (count, simulator.genome.size))


class _Lineage:
    """A small evolution strategy that starts from some of the flows."""

    def __init__(self, judge: Judge, drafter: Drafter, flows: Ints) -> None:
        self._judge, self._drafter = judge, drafter
        self._drafts, self._marks = judge.mark(drafter.from_flows(flows))

    def improve(self, shifts: float, stage: Round) -> None:
        for _ in range(round(shifts / _CHILDREN)):
            kept = self._parents(stage.price)
            children = self._drafter.varied(self._drafts.take(kept), _CHILDREN, stage.rerouted)
            self._admit(children, kept)

    def standing(self, price: float) -> float:
        return float(self._priced(price).min())

    def best(self) -> Drafts:
        return self._drafts.take(self._priced(_PROHIBITIVE).argmin(axis=0, keepdims=True))

    def _admit(self, children: Drafts, kept: Ints) -> None:
        children, marks = self._judge.mark(children)
        self._drafts = children.join(self._drafts.take(kept))
        self._marks = np.concatenate([marks, self._marks[kept]])

    def _parents(self, price: float) -> Ints:
        """The best that miss nothing, and the best that could beat them once mended."""
        order = np.unique(self._priced(price), return_index=True)[1]
        value, miss = self._marks["value"][order], self._marks["miss"][order]
        to_beat = value[miss == 0].min(initial=np.inf)
        sound, hopeful = order[miss == 0], order[(miss > 0) & (value < to_beat)]
        return np.concatenate([sound[:_PARENTS], hopeful[:_PARENTS]])

    def _priced(self, price: float) -> Floats:
        return np.asarray(self._marks["value"] + price * self._marks["miss"])


def _race(lineages: list[_Lineage], shifts: float) -> list[Drafts]:
    """Each lineage's best draft, the winner's first."""
    racing = lineages
    for stage in ROUNDS:
        for lineage in racing:
            lineage.improve(shifts / len(ROUNDS) / len(racing), stage)
        ranked = sorted(racing, key=lambda own: own.standing(stage.price))
        racing = ranked[: (len(racing) + 1) // 2]
    return [own.best() for own in sorted(lineages, key=lambda own: own.standing(_PROHIBITIVE))]
