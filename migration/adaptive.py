"""The adaptive strategy: follow whatever has lately improved the archive.

The island that added most to it sends migrants to every other. All islands run the algorithm that
has added most, but for one scout, which tries another so that the lead can change hands.
"""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple, Self

from migration.messages import Batch
from migration.topologies import Edges

MEMORY = 0.5  # the share of an algorithm's credit that outlasts an epoch in which it runs


class Standings(NamedTuple):
    """assigned: the algorithm that each island has been told to run.
    entered: how many members each island added to the archive in its latest epoch.
    credit: for each algorithm, a moving average of the share of those that one of its islands adds.
    """

    assigned: list[str]
    entered: list[int]
    credit: dict[str, float]

    @classmethod
    def start(cls, algorithms: Sequence[str]) -> Self:
        return cls(list(algorithms), [0] * len(algorithms), {})

    def after(self, batches: Sequence[Batch], entrants: Sequence[int], round_number: int) -> Self:
        """`entrants` has the island of each member that these batches added to the archive."""
        added, entered = Counter(entrants), list(self.entered)
        for batch in batches:
            entered[batch.source] = added[batch.source]
        if not any(entered):
            return self._replace(entered=entered)
        credit = self._credited(batches, entered)
        if not credit.keys() >= set(self.assigned):
            return type(self)(self.assigned, entered, credit)  # each is heard before any is judged
        return type(self)(_assignments(credit, len(entered), round_number), entered, credit)

    def extra_edges(self) -> Edges:
        if not any(self.entered):
            return []
        leader = self.entered.index(max(self.entered))
        return [(leader, island) for island in range(len(self.entered)) if island != leader]

    def _credited(self, batches: Sequence[Batch], entered: Sequence[int]) -> dict[str, float]:
        counts: dict[str, list[int]] = {}
        for batch in batches:
            counts.setdefault(batch.algorithm, []).append(entered[batch.source])
        credit, total = dict(self.credit), sum(entered)
        for algorithm, its_counts in counts.items():
            share = fmean(its_counts) / total
            credit[algorithm] = MEMORY * credit.get(algorithm, share) + (1 - MEMORY) * share
        return credit


def _assignments(credit: dict[str, float], islands: int, round_number: int) -> list[str]:
    """Islands take turns to be the scout, and the other algorithms take turns to be tried."""
    best = max(credit, key=credit.__getitem__)
    assigned = [best] * islands
    if others := [algorithm for algorithm in credit if algorithm != best]:
        assigned[round_number % islands] = others[round_number % len(others)]
    return assigned
