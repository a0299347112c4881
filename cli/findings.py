"""Writing down and summing up what a run has found."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cli.subject import Subject
from islands.result import Miss, Result
from pitwolf.figures import counted
from pitwolf.run_files import FRONT, ORIGINS
from problem.evaluation import Evaluator
from problem.mine.kpis import KPIS
from problem.tables import write_csv

if TYPE_CHECKING:
    from problem.mine.plan import Plan


class Findings(NamedTuple):
    """`chosen` is the id of the recommended plan, which only a mine has.

    With nothing feasible, `missed` says which limits the closest candidate misses.
    """

    chosen: int | None
    print_summary: Callable[[], None]
    missed: Sequence[str] = ()


def write_front(
    folder: Path, subject: Subject, result: Result, polished: "Sequence[Plan]", most: int
) -> Findings:
    """Writes front.csv and origins.csv. With nothing feasible, they are their headers alone."""
    origins: list[tuple[int | None, str]] = list(
        zip(result.islands.tolist(), result.algorithms, strict=True)
    )
    if subject.mine is not None and (origins or polished):
        from cli.plans import print_summary, write_plans
        from problem.mine.analysis.choosing import front_of

        plans = [*map(subject.mine.plan, result.variables), *polished]
        origins += [(None, "polish")] * len(polished)
        rows = front_of([plan.kpis for plan in plans], subject.mine.objective_names, most)
        front = write_plans(folder, subject.mine, [plans[row] for row in rows])
        _write_origins(folder, [origins[row] for row in rows])
        return Findings(front.chosen, partial(print_summary, front, subject.bounds))

    _write_origins(folder, origins)
    if subject.mine is None:
        _write_candidates(folder / FRONT, subject.evaluator, result)
    else:
        write_csv(folder / FRONT, ["id", *KPIS], [])
    if len(result.objectives) == 0:
        missed = _missed(subject, result.closest_miss)
        return Findings(None, partial(_print_misses, subject, result, missed), missed)
    return Findings(None, partial(_print_ranges, subject.evaluator, result))


def print_effort(result: Result) -> None:
    print(f"\n{result.evaluations:,} evaluations in {result.seconds:.1f} s.")
    if result.failed_evaluations:
        print(f"{result.failed_evaluations:,} gave NaN or infinity, and counted as infeasible.")


def _write_origins(folder: Path, origins: list[tuple[int | None, str]]) -> None:
    rows = ((number, *origin) for number, origin in enumerate(origins))
    write_csv(folder / ORIGINS, ["id", "island", "algorithm"], rows)


def _write_candidates(path: Path, evaluator: Evaluator, result: Result) -> None:
    header = [
        "id",
        *(f"f{number + 1}" for number in range(evaluator.n_objectives)),
        *(f"x{number + 1}" for number in range(evaluator.n_genes)),
    ]
    rows = np.hstack((result.objectives, result.variables)).tolist()
    write_csv(path, header, ([number, *row] for number, row in enumerate(rows)))


def _print_ranges(evaluator: Evaluator, result: Result) -> None:
    print(f"The front holds {counted(len(result.objectives), 'candidate')}:")
    for name, values in zip(evaluator.objective_names, result.objectives.T, strict=True):
        print(f"  {name} from {values.min():.6g} to {values.max():.6g}")


def _missed(subject: Subject, miss: Miss | None) -> list[str]:
    if miss is None:
        return []
    if subject.mine is not None:
        return subject.mine.plan(miss.variables).missed
    excesses = miss.excesses
    return [f"constraint {row + 1} by {excesses[row]:.6g}" for row in np.flatnonzero(excesses)]


def _print_misses(subject: Subject, result: Result, missed: list[str]) -> None:
    if result.closest_miss is None:
        print("No feasible candidate was found: every evaluation gave NaN or infinity.")
    elif subject.mine is None:
        print("No feasible candidate was found. The closest misses these constraints:")
    else:
        print("No feasible plan was found. The closest misses these limits:")
    for sentence in missed:
        print(f"  {sentence}")
    if missed:
        print("A longer search may find one. If it does not, ease the limits.")
