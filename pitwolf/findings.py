"""What a search has found, as the rows of its front, and the files that hold them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from islands.result import Miss, Result
from pitwolf.run_files import FRONT, ORIGINS, SCHEDULE, TRIPS
from pitwolf.subject import Subject
from problem.mine.analysis.choosing import balanced, front_of
from problem.mine.io.schedules import read_schedule, write_schedule
from problem.mine.io.trip_store import write_trips
from problem.mine.kpis import KPIS
from problem.mine.plan import Plan
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.solution import Solution
from problem.mine.verifier import verify
from problem.tables import write_csv


@dataclass
class Findings:
    """Only a mine has trips, and a `chosen` plan with its schedule.

    origins: the island and the algorithm that made each row.
    missed: with nothing feasible, the limits that the closest candidate misses.
    """

    columns: list[str] = field(default_factory=list)
    rows: list[dict[str, float]] = field(default_factory=list)
    origins: list[tuple[int | None, str]] = field(default_factory=list)
    missed: list[str] = field(default_factory=list)
    solutions: list[Solution] = field(default_factory=list)
    chosen: int | None = None
    schedule: list[Activity] = field(default_factory=list)


def findings_of(subject: Subject, result: Result, polished: Sequence[Plan], most: int) -> Findings:
    origins: list[tuple[int | None, str]]
    origins = list(zip(result.islands.tolist(), result.algorithms, strict=True))
    if (mine := subject.mine) is None:
        columns = ["id", *(f"f{number + 1}" for number in range(subject.evaluator.n_objectives))]
        columns += [f"x{number + 1}" for number in range(subject.evaluator.n_genes)]
        values = np.hstack((result.objectives, result.variables)).tolist()
        rows = [dict(zip(columns, [id, *row], strict=True)) for id, row in enumerate(values)]
        return Findings(columns, rows, origins, _missed(subject, result.closest_miss))

    plans = [*map(mine.plan, result.variables), *polished]
    origins += [(None, "polish")] * len(polished)
    found = Findings(["id", *KPIS])
    if not plans:
        found.missed = _missed(subject, result.closest_miss)
        return found
    kept = front_of([plan.kpis for plan in plans], mine.objective_names, most)
    for id, at in enumerate(kept):
        found.rows.append({"id": id} | plans[at].kpis | {"trucks": int(plans[at].kpis["trucks"])})
        found.origins.append(origins[at])
        found.solutions.append(plans[at].solution)
    found.chosen = balanced(found.rows, mine.objective_names)
    found.schedule = plans[kept[found.chosen]].schedule()
    _check(mine.scenario, found.schedule)  # before it can replace anything
    return found


def write_findings(folder: Path, found: Findings, scenario: Scenario | None) -> None:
    """With nothing feasible, front.csv and origins.csv are their headers alone."""
    if scenario and found.rows:
        write_trips(folder / TRIPS, found.solutions)
        write_schedule(found.schedule, folder / SCHEDULE)
        _check(scenario, read_schedule(folder / SCHEDULE))
    write_csv(folder / FRONT, found.columns, (list(row.values()) for row in found.rows))
    origins = ((id, *origin) for id, origin in enumerate(found.origins))
    write_csv(folder / ORIGINS, ["id", "island", "algorithm"], origins)


def _check(scenario: Scenario, schedule: list[Activity]) -> None:
    if violations := verify(scenario, schedule).violations:
        raise RuntimeError(f"pitwolf made a plan that breaks a rule: {violations[0]}")


def _missed(subject: Subject, miss: Miss | None) -> list[str]:
    if miss is None:
        return []
    if subject.mine is not None:
        return subject.mine.plan(miss.variables).missed
    excesses = miss.excesses
    return [f"constraint {row + 1} by {excesses[row]:.6g}" for row in np.flatnonzero(excesses)]
