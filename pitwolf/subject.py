"""The subject of a run: its problem, and what a checkpoint notes in order to find it again."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pitwolf.errors import named, naming_keywords
from pitwolf.run_files import SCENARIO
from pitwolf.scenarios import open_scenario
from problem.errors import InputError
from problem.evaluation import Evaluator, as_problem
from problem.functions import TEST_FUNCTIONS
from problem.loading import is_mine, load_problem, user_file
from problem.mine.io.schema import FILE_LIMITS
from problem.mine.kpis import Limit
from problem.mine.naming import unit_names
from problem.mine.pooling import as_pooled, pooled, unpooled
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution
from problem.protocol import Problem
from problem.tables.toml_files import read_document
from problem.user_file import FileProblem

if TYPE_CHECKING:
    from problem.mine.haulage import MineProblem


def load(problem: Scenario | str | Path) -> Problem:
    """A problem for `optimize`, from a built-in name, a scenario or its path, or `file.py:name`."""
    if isinstance(problem, Scenario):
        return mine_problem(problem, None)
    return load_problem(fspath(problem))


def mine_problem(
    scenario: Scenario,
    objectives: Sequence[str] | None,
    limits: Sequence[Limit] = (),
    asked: Mapping[str, Any] | None = None,
) -> "MineProblem":
    # Other problems should not wait for these.
    from problem.mine.best_effort import BestEffortProblem
    from problem.mine.confidence.problem import ConfidentProblem
    from problem.mine.haulage import MineProblem
    from problem.mine.replanning.past import Past
    from problem.mine.replanning.problem import ReplanProblem

    scenario, asked = open_scenario(scenario), asked or {}
    if "past" in asked:
        past, others = Past.from_record(asked["past"]), map(Solution.from_bytes, asked["others"])
        return ReplanProblem(scenario, objectives or (), limits, past, list(others))
    if "confidence" in asked:
        return ConfidentProblem(scenario, objectives, limits, asked["confidence"], asked["seed"])
    return (BestEffortProblem if "best_effort" in asked else MineProblem)(
        scenario, objectives, limits
    )


@dataclass(frozen=True)
class Subject:
    """`mine` is the problem again when it is one, and `bounds` are then what no plan can beat.

    `scenario` is the mine as it was given. In `mine`, its rows of like trucks may be pooled.
    One that `is_object` came from the caller's program, so its name does not find it again.
    asked: what else the mine's search is for, as plain data: a confidence, a best effort, a replan.
    """

    name: str
    evaluator: Evaluator
    mine: "MineProblem | None" = None
    scenario: Scenario | None = None
    limits: Sequence[Limit] = ()
    bounds: dict[str, float] = field(default_factory=dict)
    is_object: bool = False
    asked: Mapping[str, Any] = field(default_factory=dict)

    @property
    def is_pooled(self) -> bool:
        mine, given = self.mine, self.scenario
        return bool(mine and given and len(mine.scenario.trucks) < len(given.trucks))

    def as_given(self, solution: Solution) -> Solution:
        """One of `mine`'s solutions, for `scenario`."""
        return unpooled(self.scenario, solution) if self.scenario and self.is_pooled else solution

    def changed_lists(self, solutions: Sequence[Solution], chosen: int | None) -> list[str]:
        """In a replan, the names of the trucks whose lists the chosen plan changes."""
        from problem.mine.replanning.past import Past

        if chosen is None or not (self.mine and self.scenario):
            return []
        names = unit_names([vars(truck) for truck in self.mine.scenario.trucks])
        past, solution = (
            Past.from_record(self.asked["past"]),
            as_pooled(self.scenario, solutions[chosen]),
        )
        return [names[row][number - 1] for row, number in past.changed_lists(solution)]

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
            "limits": self.limits,
            "is_pooled": self.is_pooled,
            "bounds": self.bounds,
            "digests": digests,
            "is_object": self.is_object,
            "asked": self.asked,
        }


def mine_subject(
    name: str,
    scenario: Scenario,
    objectives: Sequence[str],
    limits: Sequence[Limit],
    asked: Mapping[str, Any],
    is_pooled: bool = True,
) -> Subject:
    mine = mine_problem(pooled(scenario) if is_pooled else scenario, objectives, limits, asked)
    return Subject(name, Evaluator(mine), mine, scenario, limits, asked=asked)


def open_subject(
    given: object,
    objectives: str | Sequence[str] | None,
    limits: Sequence[Limit] = (),
    asked: Mapping[str, Any] | None = None,
) -> Subject:
    problem = as_problem(load(given) if isinstance(given, str | Path | Scenario) else given)
    if is_our_mine(problem):
        if isinstance(objectives, str):
            objectives = [kpi.strip() for kpi in objectives.split(",")]
        kpis = problem.objective_names if objectives is None else objectives
        name = fspath(given) if isinstance(given, str | PathLike) else problem.scenario.name
        scenario = open_scenario(problem.scenario)
        limits = limits or problem.limits
        with naming_keywords():
            return mine_subject(name or "mine", scenario, kpis, limits, asked or {})
    name = next((name for name, known in TEST_FUNCTIONS.items() if known is problem), "")
    if isinstance(problem, FileProblem):
        name = f"{problem.user_file.path}:{problem.user_file.name}"
    subject = Subject(name or type(problem).__name__, Evaluator(problem), is_object=not name)
    for_mines = [f"{named('max' if own.is_most else 'min')} {own.kpi}" for own in limits]
    for_mines += [] if objectives is None else [f"{named('objectives')} {objectives!r}"]
    if for_mines := [*for_mines, *map(named, asked or ())]:
        raise InputError(f"{for_mines[0]} is for mines, and {subject.name} is not one")
    return subject


def reopen_subject(notes: dict[str, Any], folder: Path, problem: object) -> Subject:
    """The problem that the notes describe, unless it has changed since."""
    name = notes["problem"]
    if notes.get("is_object"):
        if problem is None:
            raise InputError(
                f"the problem of the run in {folder} was a Python object, {name}. "
                f"Give it again, as in pitwolf.resume({str(folder)!r}, problem=...)"
            )
        return Subject(name, Evaluator(problem), is_object=True)
    if problem is not None:
        raise InputError(f"the run in {folder} finds {name} by itself, so leave out problem")
    if notes["is_mine"]:
        refuse_changes(notes["digests"], {SCENARIO: _scenario_digest(folder / SCENARIO)}, folder)
        scenario = open_scenario(folder / SCENARIO)
        limits = list(map(Limit._make, notes.get("limits", ())))
        asked, is_pooled = notes.get("asked", {}), notes.get("is_pooled", False)
        subject = mine_subject(name, scenario, notes["objectives"], limits, asked, is_pooled)
        return replace(subject, bounds=notes["bounds"])
    if file := user_file(name):
        refuse_changes(notes["digests"], file.digests(), file.path.parent)
    return Subject(name, Evaluator(load_problem(name)))


def is_our_mine(problem: object) -> bool:
    """A user's class may have a scenario too, and score it in a way of its own."""
    return is_mine(problem) and type(problem).__module__ == "problem.mine.haulage"


def _scenario_digest(path: Path) -> str:
    """Of what the file says, so that comments and line endings may change."""
    tables = read_document(path, FILE_LIMITS.megabytes)
    return hashlib.sha256(json.dumps(tables, sort_keys=True, default=str).encode()).hexdigest()


def refuse_changes(then: dict[str, str], now: dict[str, str], folder: Path) -> None:
    for name, digest in then.items():
        if now.get(name) != digest:
            raise InputError(
                f"{folder / name} has changed since the run began, so what was found so far "
                "may no longer hold. Undo the change, or start a new run"
            )
