"""Reading a study file. Every cell's settings are checked here, before anything runs."""

import hashlib
import json
from contextlib import chdir
from dataclasses import replace
from pathlib import Path
from typing import Any

from islands.settings import Settings
from islands.study.design import ALL_PROBLEMS, Benchmark, Configuration, Question, Study
from islands.study.reference_front import HYPERVOLUME, IGD_PLUS, true_front
from pitwolf.studies.entries import Entries, name_of, one_of, refuse_repeats, within
from pitwolf.studies.folder import labelled
from pitwolf.studies.grid import read_configurations
from pitwolf.subject import is_our_mine, mine_problem
from problem.errors import InputError
from problem.evaluation import Evaluator
from problem.files import refuse_newer
from problem.loading import is_mine, load_problem
from problem.mine.pooling import pooled
from problem.mine.scenario import Record
from problem.tables.faults import shown
from problem.tables.toml_files import read_document
from problem.user_file import FileProblem

FORMAT = 1
SEEDS = 15
MOST_CELLS = 1_000_000
MOST_MEGABYTES = 1
TOP_KEYS = (
    *("format", "name", "problems", "mixes", "strategies", "baselines", "seeds"),
    *("evaluations", "population", "archive", "warm_start", "local_search"),
    *("comparisons", "indicator", "target", "alpha"),
)
PROBLEM_KEYS = ("problem", "name", "objectives", "evaluations")
QUESTION_KEYS = ("question", "first", "against")
_LATER_KEYS = {
    *("start_time", "grid_kw", "tariffs", "breaks", "end_kwh", "units", "connect_min", "swap_min"),
    *("trucks", "grade_min", "grade_max", "hourly_min_t", "hourly_max_t", "hourly_blend"),
    "noise",
}


def read_study(path: Path, genes_only: bool = False) -> Study:
    """With `genes_only`, there is no local search unless the file asks for it."""
    with within(path):
        document = read_document(path, MOST_MEGABYTES)
        refuse_newer(path, document.get("format"), FORMAT)
        top = Entries(document, TOP_KEYS)
        top.get("format", int, FORMAT)
        with chdir(path.parent):  # paths in the file start from it
            problems = _problems(top)
            can_improve = any(problem.evaluator.can_improve for problem in problems.values())
            configurations = read_configurations(top, can_improve and not genes_only)
        study = Study(
            name=name_of("name", top.get("name", str, path.stem)),
            problems=problems,
            configurations=configurations,
            seeds=_seeds(top, most=MOST_CELLS // (len(problems) * len(configurations))),
            questions=_questions(top, configurations),
            indicator=one_of(
                "indicator", top.get("indicator", str, HYPERVOLUME), (HYPERVOLUME, IGD_PLUS)
            ),
            target=top.fraction("target", 0.95),
            alpha=top.fraction("alpha", 0.05),
        )
        _check_budgets(study)
    return study


def _problems(top: Entries) -> dict[str, Benchmark]:
    entries = top.listed("problems")
    with within("problems"):
        problems = [_problem(entry, top) for entry in entries]
    refuse_repeats("problems", [ALL_PROBLEMS, *(name for name, _ in problems)])
    return dict(problems)


def _problem(entry: object, top: Entries) -> tuple[str, Benchmark]:
    """Its name in the study, and the problem. Paths are taken from the working directory."""
    entries = Entries({"problem": entry} if isinstance(entry, str) else entry, PROBLEM_KEYS)
    source = entries.get("problem", str).strip()
    name = name_of("name", entries.get("name", str, source))
    problem: Any = load_problem(source)
    with within(name):
        if "objectives" in entries.values:
            problem = _with_objectives(problem, entries.listed("objectives"))
        evaluations = entries.get("evaluations", int, top.values.get("evaluations"))
        sources = _sources(problem, source)
        if is_our_mine(problem):
            problem = mine_problem(pooled(problem.scenario), problem.objective_names)
        evaluator = Evaluator(problem)
        true_front(evaluator)  # a faulty one should not wait until every run is done
    return name, Benchmark(evaluator, evaluations, sources)


def _with_objectives(problem: Any, objectives: list[Any]) -> Any:
    if not is_mine(problem):
        raise InputError(f"objectives {shown(objectives)} is for mines, and this is not one")
    return mine_problem(problem.scenario, [str(kpi).strip() for kpi in objectives])


def _sources(problem: Any, source: str) -> dict[str, str]:
    """A scenario counts by what it says, so that its file may move or be saved in another form."""
    if isinstance(problem, FileProblem):
        return {"problem": problem.user_file.name} | labelled(problem.user_file.digests())
    if is_mine(problem):
        tables = json.dumps(problem.scenario, default=_keys_that_count, sort_keys=True)
        return labelled({"the scenario": hashlib.sha256(tables.encode()).hexdigest()})
    return {"problem": source}


def _keys_that_count(record: Record) -> dict[str, Any]:
    """One that was added later counts only when it is used, so that older studies still match."""
    fields = type(record).model_fields
    return {k: value for k, value in record if k not in _LATER_KEYS or value != fields[k].default}


def _seeds(top: Entries, most: int) -> list[int]:
    seeds = top.get("seeds", (int, list), SEEDS)
    if not 0 < (seeds if isinstance(seeds, int) else len(seeds)) <= most:
        raise InputError(f"seeds {shown(seeds)} must give from 1 to {most:,} seeds for this grid")
    if isinstance(seeds, int):
        return list(range(1, seeds + 1))
    with within("seeds"):
        checked = [Settings(seed=seed).seed for seed in seeds]
    refuse_repeats("seeds", checked)
    return checked


def _questions(top: Entries, configurations: dict[str, Configuration]) -> list[Question]:
    questions = []
    for number, entry in enumerate(top.listed("comparisons", []), 1):
        with within(f"comparisons entry {number}"):
            entries = Entries(entry, QUESTION_KEYS)
            first = one_of("first", entries.get("first", str), configurations)
            rivals = [one_of("against", name, configurations) for name in entries.listed("against")]
            refuse_repeats("the comparison", [first, *rivals])
            text = entries.get("question", str, f"Is {first} better?")
            questions.append(Question(name_of("question", text), first, rivals))
    return questions


def _check_budgets(study: Study) -> None:
    for problem, benchmark in study.problems.items():
        for name, configuration in study.configurations.items():
            with within(f"{name} on {problem}"):
                replace(configuration.strategy.settings, evaluations=benchmark.evaluations)
