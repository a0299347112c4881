"""The evidence of a search: history.csv, migrations.csv and failures.csv.

The first two grow by an epoch at a time, and are never held in memory.
"""

import csv
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from islands.failures import Failure
from islands.scale import diversity
from islands.state import RunState
from migration.arrival import Arrival
from pitwolf.run_files import FAILURES, HISTORY, MIGRATIONS
from problem.evaluation import Evaluator
from problem.population import Population
from problem.tables.csv_files import disarmed, write_csv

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
    "hypervolume",
    "archive_hypervolume",
    "diversity",
)
_MIGRATION_COLUMNS = (*Arrival._fields, "alive", "logged_epoch")


class Logs:
    def __init__(self, folder: Path, evaluator: Evaluator, epoch: int) -> None:
        """Rows after `epoch` are dropped, since a resumed run is about to write them again."""
        self._folder, self._evaluator = folder, evaluator
        bests = [f"best_{name}" for name in evaluator.objective_names]
        history_columns = [*_HISTORY_COLUMNS, *bests, "seconds"]
        self._history = _Log(folder / HISTORY, history_columns, "epoch", epoch)
        self._migrations = _Log(folder / MIGRATIONS, _MIGRATION_COLUMNS, "logged_epoch", epoch)

    def append(self, state: RunState, settled: Sequence[Arrival]) -> None:
        self._history.append(self._history_rows(state))
        self._migrations.append((*arrival, 0, state.epoch) for arrival in settled)

    def finish(self, state: RunState) -> None:
        """Add what holds only as the run stops: the migrants still alive, and the failures."""
        self._migrations.cut_after(state.epoch)  # it may have been stopped in mid-append
        immigrants = (immigrant for island in state.islands for immigrant in island.immigrants)
        self._migrations.append((*immigrant, 1, None) for immigrant in immigrants)
        if state.failed:
            self._write_failures(state.failed)

    def sync(self) -> None:
        """Reach the disk before a checkpoint does, or a power cut could leave a gap."""
        self._history.sync()
        self._migrations.sync()

    def _write_failures(self, failed: Sequence[Failure]) -> None:
        box = self._evaluator.box
        cells = box.cells(box.as_defined(np.array([failure.variables for failure in failed])))
        rows = (
            [failure.island, failure.cause, *variables, failure.traceback]
            for failure, variables in zip(failed, cells, strict=True)
        )
        write_csv(self._folder / FAILURES, ["island", "cause", *box.names, "traceback"], rows)

    def _history_rows(self, state: RunState) -> Iterator[list[object]]:
        archive = state.coordinator.archive
        in_archive = np.bincount(archive.island[archive.feasible], minlength=len(state.islands))
        archive_hypervolume = _hypervolume(archive, state)
        for island in state.islands:
            if island.evaluations == 0:
                continue  # an asynchronous run does not wait for it
            feasible = island.population.objectives[island.population.feasible]
            bests = [None] * self._evaluator.n_objectives
            if len(feasible):
                bests = self._evaluator.shown(feasible.min(axis=0)).tolist()
            yield [
                state.epoch,
                math.ceil(island.evaluations / state.settings.population),
                island.number,
                disarmed(island.algorithm),
                island.evaluations,
                island.failures,
                len(feasible),
                float(island.population.violation.min()),
                int(in_archive[island.number]),
                _hypervolume(island.population, state),
                archive_hypervolume,
                diversity(island.population),
                *bests,
                round(state.seconds, 3),
            ]


def _hypervolume(population: Population, state: RunState) -> float:
    return state.scale.hypervolume(population) if state.scale else 0.0


class _Log:
    """A CSV file whose column `stamp` is the epoch after which a row was written, if any."""

    def __init__(self, path: Path, header: Sequence[str], stamp: str, epoch: int) -> None:
        self._path, self._header, self._stamp = path, header, header.index(stamp)
        path.touch()
        self.cut_after(epoch)

    def cut_after(self, epoch: int) -> None:
        """Keep the header, and the whole rows that are stamped with epochs up to this one."""
        length = 0
        with self._path.open("r+b") as file:
            for line in file:
                if not line.endswith(b"\n") or self._is_after(epoch, line):
                    break
                length += len(line)
            file.truncate(length)
        if length == 0:
            self.append([self._header])

    def append(self, rows: Iterable[Iterable[object]]) -> None:
        with self._path.open("a", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)

    def sync(self) -> None:
        with self._path.open("ab") as file:
            os.fsync(file.fileno())

    def _is_after(self, epoch: int, line: bytes) -> bool:
        stamp = b"".join(line.rstrip().split(b",")[self._stamp : self._stamp + 1])
        return not stamp or (stamp.isdigit() and int(stamp) > epoch)
