"""history.csv and migrations.csv, which grow by an epoch at a time and are never held in memory."""

import csv
import io
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from cli.run_folder import HISTORY, MIGRATIONS
from islands.state import RunState
from migration.arrival import Arrival
from problem.evaluation import Evaluator

_HISTORY_COLUMNS = (
    "epoch",
    "generation",
    "island",
    "algorithm",
    "evaluations",
    "failed_evaluations",
    "feasible",
    "least_violation",
    "in_archive",
)


class Logs:
    def __init__(self, folder: Path, evaluator: Evaluator, epoch: int) -> None:
        """Rows after `epoch` are dropped, since a resumed run is about to write them again."""
        self._evaluator = evaluator
        bests = [f"best_{name}" for name in evaluator.objective_names]
        self._history = _Log(folder / HISTORY, [*_HISTORY_COLUMNS, *bests, "seconds"], epoch)
        self._migrations = _Log(folder / MIGRATIONS, ["epoch", *Arrival._fields], epoch)

    def append(self, state: RunState, arrivals: Sequence[Arrival]) -> None:
        self._history.append(self._history_rows(state))
        self._migrations.append((state.epoch, *arrival) for arrival in arrivals)

    def sync(self) -> None:
        """Reach the disk before a checkpoint does, or a power cut could leave a gap."""
        self._history.sync()
        self._migrations.sync()

    def _history_rows(self, state: RunState) -> Iterator[list[object]]:
        archive = state.coordinator.archive
        in_archive = np.bincount(archive.island[archive.feasible], minlength=len(state.islands))
        for island in state.islands:
            feasible = island.population.objectives[island.population.feasible]
            bests = [None] * self._evaluator.n_objectives
            if len(feasible):
                bests = self._evaluator.shown(feasible.min(axis=0)).tolist()
            yield [
                state.epoch,
                math.ceil(island.evaluations / state.settings.population),
                island.number,
                island.algorithm,
                island.evaluations,
                island.failures,
                len(feasible),
                float(island.population.violation.min()),
                int(in_archive[island.number]),
                *bests,
                round(state.seconds, 3),
            ]


class _Log:
    """A CSV file whose rows start with their epoch."""

    def __init__(self, path: Path, header: Sequence[str], epoch: int) -> None:
        self._path = path
        path.touch()
        with path.open("r+b") as file:
            kept = _length_up_to(file, epoch)
            file.truncate(kept)
        if kept == 0:
            self.append([header])

    def append(self, rows: Iterable[Iterable[object]]) -> None:
        with self._path.open("a", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)

    def sync(self) -> None:
        with self._path.open("ab") as file:
            os.fsync(file.fileno())


def _length_up_to(file: io.BufferedRandom, epoch: int) -> int:
    """How many bytes hold the header and the whole rows of epochs up to this one."""
    length = 0
    for line in file:
        first_cell = line.partition(b",")[0]
        if not line.endswith(b"\n") or (first_cell.isdigit() and int(first_cell) > epoch):
            break
        length += len(line)
    return length
