"""The subject of a run: its problem, and what a checkpoint notes in order to find it again."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cli.flags import as_flags
from pitwolf.run_files import SCENARIO
from problem.errors import InputError
from problem.evaluation import Evaluator
from problem.loading import is_mine, load_problem, user_file
from problem.tables.toml_files import read_document
from problem.user_file import FileProblem

if TYPE_CHECKING:
    from problem.mine.haulage import MineProblem


@dataclass(frozen=True)
class Subject:
    """`mine` is the problem again when it is one, and `bounds` are then what no plan can beat."""

    name: str
    evaluator: Evaluator
    mine: "MineProblem | None" = None
    bounds: dict[str, float] = field(default_factory=dict)

    def notes(self, folder: Path) -> dict[str, Any]:
        digests = {}
        if self.mine is not None:
            digests = {SCENARIO: _scenario_digest(folder / SCENARIO)}
        elif isinstance(self.evaluator.problem, FileProblem):
            digests = self.evaluator.problem.user_file.digests()
        return {
            "problem": self.name,
            "is_mine": self.mine is not None,
            "objectives": self.evaluator.objective_names,
            "bounds": self.bounds,
            "digests": digests,
        }


def open_subject(name: str, objectives: str | None) -> Subject:
    problem: Any = load_problem(name)
    if isinstance(problem, FileProblem):
        name = f"{problem.user_file.path}:{problem.user_file.name}"
    elif is_mine(problem):
        kpis = None if objectives is None else [kpi.strip() for kpi in objectives.split(",")]
        with as_flags():
            return _mine_subject(name, problem.scenario, kpis, {})
    if objectives is not None:
        raise InputError(f"--objectives {objectives!r} is for mines, and {name} is not one")
    return Subject(name, Evaluator(problem))


def reopen_subject(notes: dict[str, Any], folder: Path) -> Subject:
    """The problem that the notes describe, unless it has changed since."""
    name = notes["problem"]
    if notes["is_mine"]:
        from problem.mine.io.scenarios import read_scenario

        refuse_changes(notes["digests"], {SCENARIO: _scenario_digest(folder / SCENARIO)}, folder)
        scenario = read_scenario(folder / SCENARIO)
        return _mine_subject(name, scenario, notes["objectives"], notes["bounds"])
    if file := user_file(name):
        refuse_changes(notes["digests"], file.digests(), file.path.parent)
    return Subject(name, Evaluator(load_problem(name)))


def _mine_subject(
    name: str, scenario: Any, objectives: list[str] | None, bounds: dict[str, float]
) -> Subject:
    from problem.mine.haulage import MineProblem

    mine = MineProblem(scenario, objectives)
    return Subject(name, Evaluator(mine), mine, bounds)


def _scenario_digest(path: Path) -> str:
    """Of what the file says, so that comments and line endings may change."""
    from problem.mine.io.schema import FILE_LIMITS

    tables = read_document(path, FILE_LIMITS.megabytes)
    return hashlib.sha256(json.dumps(tables, sort_keys=True, default=str).encode()).hexdigest()


def refuse_changes(then: dict[str, str], now: dict[str, str], folder: Path) -> None:
    for name, digest in then.items():
        if now.get(name) != digest:
            raise InputError(
                f"{folder / name} has changed since the run began, so what was found so far "
                "may no longer hold. Undo the change, or start a new run"
            )
