"""Reading a study file. Every cell's settings are checked here, before anything runs."""

from contextlib import chdir
from dataclasses import replace
from pathlib import Path

from cli.study.entries import Entries, name_of, one_of, refuse_repeats, within
from cli.study.grid import read_configurations
from cli.study.problems import read_problem
from islands.settings import Settings
from islands.study.design import ALL_PROBLEMS, Benchmark, Configuration, Question, Study
from islands.study.reference_front import HYPERVOLUME, IGD_PLUS
from problem.errors import InputError
from problem.files import refuse_newer
from problem.tables.faults import shown
from problem.tables.toml_files import read_document

FORMAT = 1
SEEDS = 15
MOST_CELLS = 1_000_000
MOST_MEGABYTES = 1
TOP_KEYS = (
    *("format", "name", "problems", "mixes", "strategies", "baselines", "seeds"),
    *("evaluations", "population", "archive", "warm_start"),
    *("comparisons", "indicator", "target", "alpha"),
)
QUESTION_KEYS = ("question", "first", "against")


def read_study(path: Path) -> Study:
    with within(path):
        document = read_document(path, MOST_MEGABYTES)
        refuse_newer(path, document.get("format"), FORMAT)
        top = Entries(document, TOP_KEYS)
        top.get("format", int, FORMAT)
        with chdir(path.parent):  # paths in the file start from it
            configurations, problems = read_configurations(top), _problems(top)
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
        problems = [read_problem(entry, top) for entry in entries]
    refuse_repeats("problems", [ALL_PROBLEMS, *(name for name, _ in problems)])
    return dict(problems)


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
