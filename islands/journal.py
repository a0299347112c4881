"""What islands have evaluated ahead of the run's state, so that slow work is never done twice.

A stopped run shows these batches in its front. Its state stays at the last whole epoch, which a
resumed run does again with their scores, and so ends as an unbroken one does.
"""

import time
from collections import Counter
from collections.abc import Callable, Container, Iterable
from typing import Any, NamedTuple, Self

import numpy as np

from islands.failures import MOST_RECORDED, Failure
from problem.arrays import Floats
from problem.evaluation import Evaluator, Scores
from problem.guard import Fault

# Batches that are quicker than this are cheaper to evaluate again than to keep.
_SECONDS_A_CANDIDATE, _SECONDS_A_GENE = 5e-4, 1e-6
_NOT_FINITE = Fault("it gave NaN or infinity")


class Entry(NamedTuple):
    """A batch of that island's, whose first candidate has that serial number."""

    island: int
    serial: int
    genes: Floats
    scores: Scores

    @classmethod
    def from_record(cls, record: Any) -> Self:
        island, serial, genes, (objectives, violation, constraints, faults) = record
        faults = [(row, Fault(*fault)) for row, fault in faults]
        return cls(island, serial, genes, Scores(objectives, violation, constraints, faults))

    def failures(self, evaluator: Evaluator) -> list[Failure]:
        rows, faults = np.flatnonzero(self.scores.violation == np.inf), dict(self.scores.faults)
        variables = evaluator.variables(self.genes[rows])
        return [
            Failure(self.island, self.serial + row, values, *faults.get(row, _NOT_FINITE))
            for row, values in zip(rows.tolist(), variables, strict=True)
        ]


class Journal:
    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self._entries = {(entry.island, entry.serial): entry for entry in entries}

    def add(self, entry: Entry) -> None:
        self._entries[entry.island, entry.serial] = entry

    def find(self, island: int, serial: int) -> Entry | None:
        return self._entries.get((island, serial))

    def entries(self, islands: Container[int] | None = None) -> list[Entry]:
        names = sorted(name for name in self._entries if islands is None or name[0] in islands)
        return [self._entries[name] for name in names]

    def keep_only(self, is_kept: Callable[[Entry], bool]) -> None:
        self._entries = {name: entry for name, entry in self._entries.items() if is_kept(entry)}


class Scorer:
    """Scores the batches of one job, and notes the `failures` among them.

    journal: batches that need no evaluating.
    publish: is given each slow batch, and the first ones too if it `keeps_first`.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        journal: Journal | None = None,
        publish: Callable[[Entry], None] | None = None,
        keeps_first: bool = False,
    ) -> None:
        self._evaluator, self._journal = evaluator, journal or Journal()
        self._publish, self._keeps_first = publish, keeps_first
        self.failures: list[Failure] = []
        self._failed: Counter[int] = Counter()  # by island

    def score(self, island: int, serial: int, genes: Floats) -> tuple[Floats, Scores]:
        """The journal's batch takes the place of `genes`, which it equals if the run repeats."""
        entry = self._journal.find(island, serial)
        if entry is None or len(entry.genes) != len(genes):
            started = time.perf_counter()
            entry = Entry(island, serial, genes, self._evaluator.score(genes))
            quick = len(genes) * _SECONDS_A_CANDIDATE + genes.size * _SECONDS_A_GENE
            is_kept = time.perf_counter() - started > quick or (self._keeps_first and not serial)
            if is_kept and self._publish:
                self._publish(entry)
        if entry.scores.has_failures and self._failed[island] < MOST_RECORDED:
            failures = entry.failures(self._evaluator)
            self.failures += failures
            self._failed[island] += len(failures)
        return entry.genes, entry.scores
