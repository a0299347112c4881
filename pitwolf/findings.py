"""What a search has found, as the rows of its front, and the files that hold them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

import msgpack
import numpy as np

from islands.result import Miss, result_of
from islands.state import RunState
from pitwolf.candidates import Origin, candidates_of, least_short
from pitwolf.figures import COUNTS
from pitwolf.limits import in_words
from pitwolf.run_files import FRONT, ORIGINS, SCHEDULE, SOLUTIONS, TRIPS
from pitwolf.runs import open_run
from pitwolf.subject import Subject
from problem.arrays import Floats
from problem.errors import InputError
from problem.files import write_atomically
from problem.mine.analysis.choosing import best_on, front_of
from problem.mine.io.schedules import read_schedule, write_schedule
from problem.mine.io.trip_store import write_trips
from problem.mine.kpis import KPIS
from problem.mine.plan import Plan
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.solution import Solution
from problem.mine.verifier import verify
from problem.tables import write_csv

if TYPE_CHECKING:
    from problem.mine.haulage import MineProblem

_POLISH = "polish"  # the stage that improved the front's ends before there was local search


@dataclass
class Findings:
    """Only a mine has trips, and a `chosen` plan with its schedule.

    missed: with nothing feasible, the limits that the closest candidate misses.
    improved: for another problem, each row's solution if local search made it.
    """

    columns: list[str] = field(default_factory=list)
    rows: list[dict[str, float]] = field(default_factory=list)
    origins: list[Origin] = field(default_factory=list)
    missed: list[str] = field(default_factory=list)
    improved: list[bytes | None] = field(default_factory=list)
    solutions: list[Solution] = field(default_factory=list)
    chosen: int | None = None
    schedule: list[Activity] = field(default_factory=list)


def findings_of(
    subject: Subject,
    state: RunState,
    polished: Sequence[bytes],
    warn: Callable[[str], None],
) -> Findings:
    """`polished` are the solutions of an older run's polish, which its checkpoint lacks."""
    result = result_of(state, subject.evaluator)
    candidates = candidates_of(result)
    mine, scenario = subject.mine, subject.scenario
    if mine is None or scenario is None:
        columns = ["id", *(f"f{number + 1}" for number in range(subject.evaluator.n_objectives))]
        columns += subject.evaluator.box.names
        cells = subject.evaluator.box.cells(result.variables)
        rows = [
            dict(zip(columns, [id, *objectives, *cells[id]], strict=True))
            for id, objectives in enumerate(result.objectives.tolist())
        ]
        missed = _missed(subject, result.closest_miss)
        return Findings(columns, rows, [own.origin for own in candidates], missed, result.solutions)

    if mine.excused and not candidates:
        candidates = least_short(state, subject.evaluator)
    plans = [plan_of(mine, own.variables, own.solution) for own in candidates]
    plans, origins = plans + list(map(mine.plan_of, polished)), [own.origin for own in candidates]
    origins += [Origin(None, _POLISH, _POLISH)] * len(polished)
    offered = mine.offered(plans) if plans else []
    origins = [origin for origin, plan in zip(origins, offered, strict=True) if plan]
    plans = [
        replace(plan, scenario=scenario, solution=subject.as_given(plan.solution))
        for plan in filter(None, offered)
    ]
    found = Findings(["id", *KPIS, *mine.added_kpis])
    while plans:
        kept = front_of([plan.kpis for plan in plans], mine.objective_names, state.settings.archive)
        front = [plans[at].kpis for at in kept]
        chosen = mine.recommended(front)
        # The verifier is too slow for a whole front. The others are verified as they are exported.
        ends = (best_on(front, kpi, mine.objective_names) for kpi in mine.objective_names)
        faults = {kept[id]: plans[kept[id]].missed for id in {chosen, *ends}}
        if not any(faults.values()):
            for id, at in enumerate(kept):
                counts = {kpi: int(front[id][kpi]) for kpi in COUNTS if kpi in front[id]}
                found.rows.append({"id": id} | front[id] | counts)
                found.origins.append(origins[at])
                found.solutions.append(plans[at].solution)
            found.chosen, found.schedule = chosen, plans[kept[chosen]].schedule()
            return found
        for at in sorted(filter(faults.get, faults), reverse=True):
            warn(f"A plan is left out, since pitwolf made it break a rule: {faults[at][0]}")
            del plans[at], origins[at]
    found.missed = _missed(subject, result.closest_miss)
    for nearest in candidates[:1]:
        found.missed = _missed(subject, Miss(nearest.variables, np.zeros(0), nearest.solution))
    return found


def plan_of(mine: "MineProblem", variables: Floats, solution: bytes | None) -> Plan:
    return mine.plan(variables) if solution is None else mine.plan_of(solution)


def polished_solutions(folder: Path) -> list[bytes]:
    """Those in a folder that was written before there was local search."""
    try:
        lines = (folder / ORIGINS).read_text(encoding="utf-8-sig").splitlines()
        ids = [int(line.split(",")[0]) for line in lines if line.endswith(f",,{_POLISH}")]
        solutions = open_run(folder).solutions if ids else []
        return [solutions[id].to_bytes() for id in ids]
    except (InputError, OSError, ValueError, IndexError):
        return []  # a resume is also how lost results are written again


def write_findings(
    folder: Path, found: Findings, scenario: Scenario | None, excused: Sequence[str] = ()
) -> None:
    """With nothing feasible, front.csv and origins.csv are their headers alone."""
    if scenario and found.rows:
        write_trips(folder / TRIPS, found.solutions)
        write_schedule(found.schedule, folder / SCHEDULE)
        written = read_schedule(folder / SCHEDULE, scenario)
        if violations := verify(scenario, written).beyond(excused):
            raise RuntimeError(f"pitwolf wrote a plan that breaks a rule: {violations[0]}")
    if any(found.improved) or (folder / SOLUTIONS).exists():
        write_atomically(folder / SOLUTIONS, msgpack.packb(found.improved))
    write_csv(folder / FRONT, found.columns, (list(row.values()) for row in found.rows))
    origins = ((id, *origin) for id, origin in enumerate(found.origins))
    write_csv(folder / ORIGINS, ["id", *Origin._fields], origins)


def _missed(subject: Subject, miss: Miss | None) -> list[str]:
    if miss is None:
        return []
    if subject.mine is not None:
        plan = plan_of(subject.mine, miss.variables, miss.solution)
        return (
            plan.missed
            + subject.mine.also_missed(plan)
            + [
                f"{in_words(limit)}, by {excess:,.6g}"
                for limit in subject.limits
                if (excess := limit.excess(plan.kpis))
            ]
        )
    excesses = miss.excesses
    return [f"constraint {row + 1} by {excesses[row]:.6g}" for row in np.flatnonzero(excesses)]
