"""A run and its plans, fresh or read from a folder. This does not load the search."""

import csv
import re
from dataclasses import dataclass, field
from functools import cached_property
from math import isclose, isfinite
from numbers import Integral
from pathlib import Path
from typing import Any

import msgpack
import numpy as np

from pitwolf.added_kpis import ADDED_KPIS, added_kpis
from pitwolf.errors import InfeasibleError, call, named
from pitwolf.limits import ByKpi, by_kpi, in_words, limits_of
from pitwolf.run_files import FRONT, RECORD, SCENARIO, SCHEDULE, SOLUTIONS, TRIPS, read_record
from problem.errors import InputError
from problem.files import checked_path
from problem.mine.analysis.choosing import preferred
from problem.mine.evaluation.schedule_builder import spell_out
from problem.mine.io.exports import Handout, export, is_export
from problem.mine.io.scenarios import read_scenario
from problem.mine.io.trip_store import read_trips
from problem.mine.kpis import KPIS, OCCASIONAL_KPIS, Limit, faults_in
from problem.mine.naming import single_types
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.solution import Solution
from problem.mine.verifier import verify
from problem.mine.verifier.verdict import BLENDS, MINIMUMS, figure
from problem.tables.csv_files import restored


@dataclass(frozen=True, eq=False)
class Run:
    """What a search found.

    folder: where it is stored, or None.
    record: what run.json holds, such as `status`, `settings`, `bounds` and the limits `missed`.
    columns, rows: the header of front.csv, and a dict for each row. A plan's id is its position.
    scenario, solutions: the mine, and each plan's trips. None and empty for other problems.
    improved: for another problem, each row's solution if [local search](local-search.md) made it,
        or else None. That row's variables only resemble it.
    """

    folder: Path | None
    record: dict[str, Any] = field(repr=False)
    columns: list[str] = field(repr=False)
    rows: list[dict[str, float]] = field(repr=False)
    scenario: Scenario | None = field(repr=False)
    solutions: list[Solution] = field(repr=False)
    improved: list[bytes | None] = field(default_factory=list, repr=False)

    @property
    def front(self) -> dict[str, np.ndarray]:
        """front.csv as {column: array}. The arrays are empty if nothing was feasible."""
        return {column: np.array([row[column] for row in self.rows]) for column in self.columns}

    @property
    def objectives(self) -> list[str]:
        """The names of what was traded off."""
        return list(self.record["settings"]["objectives"])

    @property
    def chosen(self) -> int:
        """The id of the recommended plan."""
        return self.plan().id

    @property
    def limits(self) -> list[Limit]:
        """The `max` and `min` that the search kept within, each a `kpi`, `value` and `is_most`."""
        return limits_of(self.record["settings"].get("max"), self.record["settings"].get("min"))

    @property
    def excused(self) -> tuple[str, ...]:
        """The rules that its plans may break: a best effort's minimums, and a replan's blends."""
        minimums = MINIMUMS if self.record["settings"].get("best_effort") else ()
        return (*minimums, *BLENDS) if "replan" in self.record else minimums

    @property
    def single_trucks(self) -> set[str]:
        """The trucks that go by their row's name. Runs from before local search number them all."""
        is_older = "local_search" not in self.record["settings"]
        types = [] if is_older or self.scenario is None else self.scenario.trucks
        return single_types([vars(truck) for truck in types])

    def plan(
        self,
        id: int | None = None,
        *,
        max: ByKpi | None = None,
        min: ByKpi | None = None,
        weight: ByKpi | None = None,
    ) -> "Plan":
        """One of a mine's plans: the recommended one, unless something else is asked for.

        id: its id on the front. This does not go with the others.
        max, min: the most and the least of any KPIs, as in {"trucks": 13}.
        weight: how much each KPI counts. Objectives have 1 unless named, and other KPIs 0.

        Raises InfeasibleError if the front is empty, or has no plan within the limits.
        """
        known = [*KPIS, *(kpi for kpi in OCCASIONAL_KPIS if kpi in self.columns)]
        limits = limits_of(max, min, known)
        if id is not None and (limits or weight):
            others = f"{named('max')}, {named('min')} and {named('weight')}"
            raise InputError(f"{named('id')} {id} names a plan, so leave out {others}")
        run = f"run in {self.folder}" if self.folder else "run"
        if self.scenario is None:
            problem = self.record["settings"]["problem"]
            raise InputError(f"the {run} has no plans: its problem, {problem}, is not a mine")
        if not self.rows:
            raise InfeasibleError(
                f"The {run} found no feasible plan.", self.record.get("missed", [])
            )
        if limits or weight:
            id = preferred(self.rows, _weights(weight, self.objectives, known), limits)
        elif id is None:
            id = self.record["chosen"]
        if not isinstance(id, Integral) or id not in range(len(self.rows)):
            last = len(self.rows) - 1
            raise InputError(f"{named('id')} {id!r} is not on the front, whose ids are 0 to {last}")
        kpis = {kpi: self.rows[id][kpi] for kpi in known}
        plan = Plan(int(id), kpis, self.scenario, self.solutions[id], self)
        if misses := [self._miss(limit, kpis) for limit in limits if limit.excess(kpis)]:
            verdict = f"No plan on the front is within the limits. The nearest is plan {id}:"
            if self.limits:
                misses.append(f"the run searched only plans with {in_words(*self.limits)}")
            raise InfeasibleError(verdict, misses, plan)
        return plan

    def _miss(self, limit: Limit, kpis: ByKpi) -> str:
        values = [row[limit.kpi] for row in self.rows]
        side, best = ("most", min(values)) if limit.is_most else ("least", max(values))
        return (
            f"{limit.kpi} is {figure(kpis[limit.kpi])}, not at {side} {figure(limit.value)}; "
            f"the front reaches {figure(best)}"
        )


@dataclass(frozen=True, eq=False)
class Plan:
    """One plan for a shift.

    id, kpis: its id on the front, and its figures by name.
    scenario, solution, run: the mine, each truck's trips, and the run that found it.
    """

    id: int
    kpis: dict[str, float]
    scenario: Scenario = field(repr=False)
    solution: Solution = field(repr=False)
    run: Run = field(repr=False)

    @cached_property
    def schedule(self) -> list[Activity]:
        """The rows of its schedule.csv, verified, as named tuples."""
        try:
            schedule = spell_out(self.scenario, self.solution, self.run.single_trucks)
        except LookupError:
            misfit: str | None = "a truck, a place or a road that it uses is gone"
        else:
            misfit = self._misfit(schedule)
        if misfit:
            raise InputError(
                f"plan {self.id} no longer fits {Path(self.run.folder or '', SCENARIO)}: {misfit}. "
                "If that file has changed since the run, undo the change or start a new run"
            )
        return schedule

    def save(self, out: str | Path, *, start: str | None = None, force: bool = False) -> Path:
        """Export it, and return the file's path.

        out: a .csv or .json file, or an .xlsx workbook with the drivers' lists.
        start: when the shift starts, for a workbook. The default is the scenario's `start_time`.
        force: whether to replace a file that is not an earlier export.
        """
        path = checked_path(out)
        check_start(start, path)
        if not force:
            _check_replaceable(path)
        hours, minutes = map(int, (start or self.scenario.start_time).split(":"))
        start_min = 60 * hours + minutes
        export(
            Handout(self.scenario, self.id, self.kpis, self.schedule, start_min),
            path,
            self.run.excused,
        )
        return path

    def _misfit(self, schedule: list[Activity]) -> str | None:
        verdict = verify(self.scenario, schedule)
        if faults := verdict.beyond(self.run.excused):
            return str(faults[0])
        for kpi, found in verdict.kpis.items():
            if not isclose(found, stored := self.kpis[kpi], rel_tol=1e-4, abs_tol=1e-3):
                return f"its {kpi} would be {found:,.10g}, and {FRONT} has {stored:,.10g}"
        return None


def open_run(folder: str | Path) -> Run:
    """The run in a folder. Raises InputError unless it is whole and this version can read it."""
    folder = checked_path(folder)
    record = read_record(folder / RECORD)
    if record["status"] == "running":
        raise InputError(
            f"the run in {folder} has saved no front yet. If it is no longer running, "
            f"finish it with: {call('resume', folder)}"
        )
    columns, rows = _read_front(folder / FRONT)
    if "f1" in columns:
        return Run(folder, record, columns, rows, None, [], _read_improved(folder, len(rows)))
    if fault := next(faults_in(record["settings"]["objectives"], (*KPIS, *OCCASIONAL_KPIS)), None):
        raise InputError(f"{folder / RECORD} is damaged: settings.objectives: {fault}")
    trips = read_trips(folder / TRIPS) if rows else []
    if [row["id"] for row in rows] != list(range(len(trips))):
        raise InputError(
            f"{folder / FRONT} is damaged: its ids are not those of the {len(trips)} stored plans"
        )
    if rows and record["chosen"] not in range(len(rows)):
        raise InputError(f"{folder / RECORD} is damaged: chosen is {record['chosen']!r}")
    scenario = read_scenario(folder / SCENARIO)
    if absent := [kpi for kpi in ADDED_KPIS if kpi not in columns]:
        columns += absent
        for row, solution in zip(rows, trips, strict=True):
            row |= added_kpis(scenario, solution)
    return Run(folder, record, columns, rows, scenario, trips)


def check_start(start: str | None, out: Path | None) -> None:
    if start is None:
        return
    if out is None or out.suffix.lower() != ".xlsx":
        use = f"is for the drivers' lists, so {named('out')} must end in .xlsx"
        raise InputError(f"{named('start')} {start} {use}")
    if not (isinstance(start, str) and re.fullmatch(r"([01]?\d|2[0-3]):[0-5]\d", start)):
        raise InputError(f"{named('start')} {start!r} must be a time from 00:00 to 23:59")


def _check_replaceable(out: Path) -> None:
    """Only an earlier export or an empty file may go unasked, and never a run's own schedule."""
    if not out.is_file():
        return
    own = out.resolve().with_name(SCHEDULE)
    if own.with_name(RECORD).exists() and own.exists() and own.samefile(out):
        fault = "is a run's own schedule"
    elif out.stat().st_size and not is_export(out):
        fault = "already exists, and is not a plan as pitwolf exported it"
    else:
        return
    raise InputError(f"{named('out')} {out} {fault}; pass {named('force=True')} to replace it")


def _weights(given: ByKpi | None, objectives: list[str], known: list[str]) -> ByKpi:
    weights = dict.fromkeys(objectives, 1.0) | by_kpi("weight", given, known)
    for kpi, weight in weights.items():
        if weight < 0:
            raise InputError(f"{named('weight')} {kpi}={weight:g} must be 0 or more")
    if not any(weights.values()):
        raise InputError(f"{named('weight')} is 0 for everything; at least one KPI must count")
    return weights


def _read_improved(folder: Path, rows: int) -> list[bytes | None]:
    try:
        return list(msgpack.unpackb((folder / SOLUTIONS).read_bytes()))
    except FileNotFoundError:
        return [None] * rows
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"{folder / SOLUTIONS} is damaged: {error}") from error


def _read_front(path: Path) -> tuple[list[str], list[dict[str, float]]]:
    """The header, and the rows in order of id, however they were sorted since."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            header, *rows = [row for row in csv.reader(file) if row] or [[]]
        for column in ("id",) if "f1" in header else ("id", *KPIS):
            if column not in (*header, *ADDED_KPIS):
                raise ValueError(f"it has no {column!r}")
        if any(len(row) != len(header) for row in rows):
            raise ValueError(f"a row does not have {len(header)} cells")
        front = [dict(zip(header, map(_cell, header, row), strict=True)) for row in rows]
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from error
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path} is damaged: {error}") from error
    return header, sorted(front, key=lambda row: row["id"])


def _cell(column: str, text: str) -> Any:
    """A variable with a name of the user's may be a choice among words."""
    try:
        if not isfinite(number := float(text)):
            raise ValueError(f"it holds {text}")
    except ValueError:
        if column in (*KPIS, *OCCASIONAL_KPIS) or re.fullmatch(r"id|f\d+", column):
            raise
        return restored(text)
    return int(text) if text.removeprefix("-").isdigit() else number
