"""Reading a run folder. Nothing here imports the search, which is slow to load."""

import csv
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import isclose, isfinite
from pathlib import Path
from typing import Any

from pitwolf.run_files import FRONT, RECORD, SCENARIO, TRIPS
from pitwolf.run_record import read_record
from problem.errors import InputError
from problem.files import checked_path
from problem.mine.io.scenarios import read_scenario
from problem.mine.io.trip_store import read_trips
from problem.mine.kpis import KPIS, faults_in
from problem.mine.plan import Plan
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.solution import Solution
from problem.mine.verifier import Verdict, verify


@dataclass(frozen=True, eq=False)
class StoredRun:
    """A plan's id is its position in `front` and `trips`. Only a mine has a scenario and trips."""

    folder: Path
    record: dict[str, Any]
    front: list[dict[str, float]]
    scenario: Scenario | None
    trips: list[Solution]

    @property
    def objectives(self) -> list[str]:
        return list(self.record["settings"]["objectives"])

    @property
    def chosen(self) -> int:
        """The id of the recommended plan."""
        self.check_has_plans()
        return int(self.record["chosen"])

    def plan(self, plan_id: int) -> Plan:
        scenario = self.check_has_plans()
        if not 0 <= plan_id < len(self.front):
            raise InputError(
                f"--id {plan_id} is not on the front, whose ids are 0 to {len(self.front) - 1}"
            )
        return Plan(scenario, self.trips[plan_id], {kpi: self.front[plan_id][kpi] for kpi in KPIS})

    def schedule(self, plan_id: int) -> list[Activity]:
        """The plan's rows, unless the scenario is no longer the one that it was made for."""
        plan = self.plan(plan_id)
        try:
            schedule = plan.schedule()
        except LookupError:
            misfit: str | None = "a truck, a place or a road that it uses is gone"
        else:
            misfit = _misfit(plan, verify(plan.scenario, schedule))
        if misfit:
            raise InputError(
                f"plan {plan_id} no longer fits {self.folder / SCENARIO}: {misfit}. If that file "
                "has changed since the run, undo the change or start a new run"
            )
        return schedule

    def check_has_plans(self) -> Scenario:
        """Raise InputError unless there are plans, and return the mine that they are for."""
        if self.scenario is None:
            problem = self.record["settings"]["problem"]
            raise InputError(f"{self.folder} has no plans: its problem, {problem}, is not a mine")
        if not self.front:
            raise InputError(f"{self.folder} has no plans: the run found none that is feasible")
        return self.scenario


def open_run(folder: Path) -> StoredRun:
    """Raises InputError unless the folder holds a whole run that this version can read."""
    record = read_record(checked_path(folder) / RECORD)
    if record["status"] == "running":
        raise InputError(
            f"the run in {folder} has saved no front yet. If it is no longer running, "
            f"finish it with: pitwolf resume {shlex.quote(str(folder))}"
        )
    front, is_mine = _read_front(folder / FRONT)
    if not is_mine:
        return StoredRun(folder, record, front, None, [])
    if fault := next(faults_in(record["settings"]["objectives"]), None):
        raise InputError(f"{folder / RECORD} is damaged: settings.objectives: {fault}")
    trips = read_trips(folder / TRIPS) if front else []
    if [row["id"] for row in front] != list(range(len(trips))):
        raise InputError(
            f"{folder / FRONT} is damaged: its ids are not those of the {len(trips)} stored plans"
        )
    if front and record["chosen"] not in range(len(front)):
        raise InputError(f"{folder / RECORD} is damaged: chosen is {record['chosen']!r}")
    return StoredRun(folder, record, front, read_scenario(folder / SCENARIO), trips)


def _misfit(plan: Plan, verdict: Verdict) -> str | None:
    if not verdict.valid:
        return str(verdict.violations[0])
    for kpi, stored in plan.kpis.items():
        if not isclose(verdict.kpis[kpi], stored, rel_tol=1e-4, abs_tol=1e-3):
            return f"its {kpi} would be {verdict.kpis[kpi]:,.10g}, and {FRONT} has {stored:,.10g}"
    return None


def _read_front(path: Path) -> tuple[list[dict[str, float]], bool]:
    """The rows in order of id, however they were sorted since, and whether they are a mine's."""
    with _reading(path), path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = [row for row in csv.reader(file) if row] or [[]]
        is_mine = "f1" not in header
        for column in ("id", *KPIS) if is_mine else ("id",):
            if column not in header:
                raise KeyError(column)
        if any(len(row) != len(header) for row in rows):
            raise ValueError(f"a row does not have {len(header)} cells")
        front = [dict(zip(header, map(_number, row), strict=True)) for row in rows]
    return sorted(front, key=lambda row: row["id"]), is_mine


def _number(text: str) -> float:
    if not isfinite(number := float(text)):
        raise ValueError(f"it holds {text}")
    return int(text) if text.isdigit() else number


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from error
    except KeyError as error:
        raise InputError(f"{path} is damaged: it has no {error}") from error
    except (ValueError, TypeError, csv.Error) as error:
        raise InputError(f"{path} is damaged: {error}") from error
