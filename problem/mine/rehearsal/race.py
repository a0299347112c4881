"""Tunes each of the flows until trucks can drive it, and gives the most effort to the best.

The best flows leave no time for queues, so under a random policy they fall a few loads short, and
feasibility-first survival would drop them at once. Here a miss has a price instead. Each of the
flows starts a lineage; after each round the worse half stop, and the price rises.
"""

from collections.abc import Sequence
from itertools import chain, zip_longest

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.mine.engine.simulator import Simulator
from problem.mine.flow import Flows
from problem.mine.rehearsal.drafts import Drafter, Drafts
from problem.mine.rehearsal.judge import Judge

# A unit of effort, for each starter asked for. Counted in simulations, it ignores the clock.
TRIPS_PER_STARTER = 160_000
MOST_SHIFTS_PER_STARTER = 500
# Effort by objective. The best plans for these leave the fleet no time to spare.
HARD_WON = {"trucks": 2.5, "cost": 1, "tonnes": 1, "ore_t": 1, "waste_t": 1, "makespan_min": 1}
LIGHT_EFFORT = 0.1
MOST_EFFORT = 3

# By round: what missing all the tonnes would cost, as a multiple of the objective.
MISS_PRICES = (2, 2, 3, 6)
_PROHIBITIVE = 1e9
_COST_OF_MENDING = 0.6  # the least that making up a miss is taken to add
_SOUND_PARENTS, _PARENTS, _CHILDREN = 3, 7, 60


def rehearse(
    simulator: Simulator, flows: list[Flows], objectives: Sequence[str], count: int, rng: Generator
) -> Floats:
    """Genes for `count` starters: each objective's winner, the runners-up, then the plain flows."""
    if not flows or not count:
        return np.empty((0, simulator.genome.size))
    drafter, every = Drafter(simulator, flows, rng), np.arange(len(flows))
    trips = sum(sum(own.trips.values()) for own in flows) / len(flows)
    efforts = {kpi: HARD_WON.get(kpi, LIGHT_EFFORT) for kpi in objectives}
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
        self._drafts = drafter.from_flows(flows)
        self._marks = judge.marks(self._drafts)

    def improve(self, shifts: float, price: float) -> None:
        for _ in range(round(shifts / _CHILDREN)):
            kept = self._parents(price)
            parents = self._drafts.take(kept)
            children = self._drafter.varied(parents, _CHILDREN)
            self._drafts = children.join(parents)
            self._marks = np.concatenate([self._judge.marks(children), self._marks[kept]])

    def standing(self, price: float) -> float:
        return float(self._priced(price).min())

    def best(self) -> Drafts:
        return self._drafts.take(self._priced(_PROHIBITIVE).argmin(axis=0, keepdims=True))

    def _parents(self, price: float) -> Ints:
        """The best that miss nothing, and the best that could beat them once mended."""
        order = np.unique(self._priced(price), return_index=True)[1]
        value, miss = self._marks["value"][order], self._marks["miss"][order]
        sound = order[miss == 0][:_SOUND_PARENTS]
        to_beat = value[miss == 0].min(initial=np.inf)
        hopeful = order[(miss > 0) & (value + _COST_OF_MENDING * miss < to_beat)]
        return np.concatenate([sound, hopeful])[:_PARENTS]

    def _priced(self, price: float) -> Floats:
        return np.asarray(self._marks["value"] + price * self._marks["distance"])


def _race(lineages: list[_Lineage], shifts: float) -> list[Drafts]:
    """Each lineage's best draft, the winner's first."""
    racing = lineages
    for price in MISS_PRICES:
        for lineage in racing:
            lineage.improve(shifts / len(MISS_PRICES) / len(racing), price)
        racing = sorted(racing, key=lambda own: own.standing(price))[: (len(racing) + 1) // 2]
    return [own.best() for own in sorted(lineages, key=lambda own: own.standing(_PROHIBITIVE))]
