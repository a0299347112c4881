"""Tunes each of the flows until trucks can drive it, and gives the most effort to the best.

The best flows leave no time for queues, so under a random policy they fall a few loads short, and
feasibility-first survival would drop them at once. Here a miss has a price instead. Each of the
flows starts a lineage; after each round the worse half stop, and the price rises.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats
from problem.mine.engine.records import Table
from problem.mine.engine.scoring import CONSTRAINTS
from problem.mine.engine.simulator import Simulator
from problem.mine.flow import Flows
from problem.mine.kpis import MAXIMISED
from problem.mine.rehearsal.drafts import Drafter, Drafts

# Effort for each starter asked for. Counted in simulated trips, it does not depend on the clock.
TRIPS_PER_STARTER = 160_000
MOST_SHIFTS_PER_STARTER = 600
SIDE_EFFORT = 0.2  # shared by the objectives that are not raced for

# By round: what missing all the tonnes would cost, as a multiple of the objective.
MISS_PRICES = (2, 2, 3, 6)
_PROHIBITIVE = 1e9
_LEAST_MISS = 0.003
_TIE_BREAK = 1e-3
_PARENTS, _CHILDREN = 6, 60


def rehearse(
    simulator: Simulator, flows: list[Flows], objectives: Sequence[str], count: int, rng: Generator
) -> Floats:
    """Genes for `count` starters: the tuned drafts and the plain flows, taken in turn."""
    if not flows or not count:
        return np.empty((0, simulator.genome.size))
    drafter, every = Drafter(simulator, flows, rng), np.arange(len(flows))
    trips = sum(sum(own.trips.values()) for own in flows) / len(flows)
    shifts = count * min(TRIPS_PER_STARTER / trips, MOST_SHIFTS_PER_STARTER)
    raced = [kpi for kpi in objectives if kpi in (objectives[0], "cost")]
    others = [kpi for kpi in objectives if kpi not in raced]

    tuned = []
    for kpi in raced:
        judge = _Judge(simulator, drafter.from_flows(every), kpi, objectives)
        starts = [drafter.from_flows(np.full(_CHILDREN // 2, row)) for row in every]
        tuned += _race([_Lineage(judge, drafter, start) for start in starts], shifts / len(raced))
    for kpi in others:
        judge = _Judge(simulator, drafter.from_flows(every), kpi, objectives)
        lineage = _Lineage(judge, drafter, drafter.from_flows(every.repeat(4)))
        tuned += _race([lineage], shifts * SIDE_EFFORT / len(others))
    tuned.sort(key=lambda entry: entry[0])
    starters = [draft for _, draft in tuned] + [drafter.from_flows(every)]
    genes = np.vstack([simulator.genome.encode(*drafts) for drafts in starters])
    return np.resize(genes, (count, simulator.genome.size))


class _Judge:
    """Scores drafts on one objective, scaled to about 1, with the others to break ties."""

    def __init__(
        self, simulator: Simulator, samples: Drafts, kpi: str, objectives: Sequence[str]
    ) -> None:
        self._simulator = simulator
        scores = self._simulate(samples)
        self._weights = {
            name: (1 if name == kpi else _TIE_BREAK)
            * (-1 if name in MAXIMISED else 1)
            / (np.abs(scores[name]).mean() or 1)
            for name in objectives
        }

    def __call__(self, drafts: Drafts) -> Floats:
        """A row a draft: its value, and how much it misses by."""
        scores = self._simulate(drafts)
        value = np.sum([weight * scores[name] for name, weight in self._weights.items()], axis=0)
        miss = np.sum([scores[name] for name in CONSTRAINTS], axis=0)
        return np.column_stack([value, miss + _LEAST_MISS * (miss > 0)])

    def _simulate(self, drafts: Drafts) -> Table:
        return self._simulator.run(self._simulator.genome.encode(*drafts))[0]


class _Lineage:
    """A small evolution strategy, which also keeps its best draft that misses nothing."""

    def __init__(self, judge: _Judge, drafter: Drafter, drafts: Drafts) -> None:
        self._judge, self._drafter = judge, drafter
        self._drafts, self._marks = drafts, judge(drafts)

    def improve(self, shifts: float, price: float) -> None:
        for _ in range(round(shifts / _CHILDREN)):
            leading = np.unique(self._priced(price), return_index=True)[1][:_PARENTS]
            kept = np.union1d(leading, self._priced(_PROHIBITIVE).argmin())
            parents = self._drafts.take(kept)
            children = self._drafter.varied(parents, _CHILDREN)
            self._drafts = children.join(parents)
            self._marks = np.vstack([self._judge(children), self._marks[kept]])

    def standing(self, price: float) -> float:
        return float(self._priced(price).min())

    def best(self) -> Drafts:
        return self._drafts.take(self._priced(_PROHIBITIVE).argmin(keepdims=True))

    def _priced(self, price: float) -> Floats:
        return self._marks[:, 0] + price * self._marks[:, 1]


def _race(lineages: list[_Lineage], shifts: float) -> list[tuple[int, Drafts]]:
    """Each lineage's best draft, with its place."""
    racing = lineages
    for price in MISS_PRICES:
        for lineage in racing:
            lineage.improve(shifts / len(MISS_PRICES) / len(racing), price)
        racing = sorted(racing, key=lambda own: own.standing(price))[: (len(racing) + 1) // 2]
    placed = sorted(lineages, key=lambda own: own.standing(_PROHIBITIVE))
    return [(place, lineage.best()) for place, lineage in enumerate(placed)]
