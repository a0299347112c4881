"""A study's problems: loading each, and noting what defines it so that a change shows."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from cli.study.entries import Entries, name_of, within
from islands.study.design import Benchmark
from islands.study.reference_front import true_front
from problem.errors import InputError
from problem.evaluation import Evaluator
from problem.loading import is_mine, load_problem
from problem.tables.faults import shown
from problem.user_file import FileProblem

PROBLEM_KEYS = ("problem", "name", "objectives", "evaluations")


def read_problem(entry: object, top: Entries) -> tuple[str, Benchmark]:
    """Its name in the study, and the problem. Paths are taken from the working directory."""
    entries = Entries({"problem": entry} if isinstance(entry, str) else entry, PROBLEM_KEYS)
    source = entries.get("problem", str).strip()
    name = name_of("name", entries.get("name", str, source))
    problem: Any = load_problem(source)
    with within(name):
        if "objectives" in entries.values:
            problem = _with_objectives(problem, entries.listed("objectives"))
        evaluations = entries.get("evaluations", int, top.values.get("evaluations"))
        evaluator = Evaluator(problem)
        true_front(evaluator)  # a faulty one should not wait until every run is done
    return name, Benchmark(evaluator, evaluations, _sources(problem, source))


def labelled(digests: Mapping[str, str]) -> dict[str, str]:
    return {name: f"sha256:{digest}" for name, digest in digests.items()}


def _with_objectives(problem: Any, objectives: list[Any]) -> Any:
    if not is_mine(problem):
        raise InputError(f"objectives {shown(objectives)} is for mines, and this is not one")
    from problem.mine.haulage import MineProblem

    return MineProblem(problem.scenario, [str(kpi).strip() for kpi in objectives])


def _sources(problem: Any, source: str) -> dict[str, str]:
    """A scenario counts by what it says, so that its file may move or be saved in another form."""
    if isinstance(problem, FileProblem):
        return {"problem": problem.user_file.name} | labelled(problem.user_file.digests())
    if is_mine(problem):
        tables = json.dumps(problem.scenario.model_dump(), sort_keys=True)
        return labelled({"the scenario": hashlib.sha256(tables.encode()).hexdigest()})
    return {"problem": source}
