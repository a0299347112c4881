"""What a study is made of: problems x configurations x seeds, and the questions put to them."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

from islands.choices import is_file_reference, short_name
from islands.settings import BUDGETS, Settings
from islands.strategy import Strategy
from problem.evaluation import Evaluator

ALL_PROBLEMS = "all problems"  # stands for a problem's name where they are taken together

_SET_BY_CELL = (*BUDGETS, "seed")


class Benchmark(NamedTuple):
    """A problem, every run's budget on it, and what else defines it, such as its files' digests."""

    evaluator: Evaluator
    evaluations: int
    sources: dict[str, str]


class Configuration(NamedTuple):
    """A mix under the strategy called `label`. Each cell gives it a budget and a seed."""

    mix: str
    label: str
    strategy: Strategy

    @property
    def name(self) -> str:
        return f"{self.mix}/{self.label}"

    @property
    def description(self) -> dict[str, Any]:
        """Its settings, defaults and all, without the folders of the user's files.

        Later settings are named only when used, so that studies from before them still match.
        """
        settings = dict(vars(self.strategy.settings))
        for key in ("local_search", "on_error", "evaluation_timeout", "patience"):
            if settings[key] == getattr(Settings, key):
                del settings[key]
        return {key: _portable(settings[key]) for key in settings if key not in _SET_BY_CELL}


class Cell(NamedTuple):
    """One run of the grid."""

    problem: str
    configuration: str
    seed: int

    def __str__(self) -> str:
        return f"{self.configuration} on {self.problem} with seed {self.seed}"


class Question(NamedTuple):
    """Does `first` beat its rival, or the best of its rivals?"""

    text: str
    first: str
    rivals: list[str]


@dataclass(frozen=True, kw_only=True)
class Study:
    """indicator: the one by which questions are answered.

    target: the share of the reference front's hypervolume that a run should reach.
    """

    name: str
    problems: dict[str, Benchmark]
    configurations: dict[str, Configuration]
    seeds: list[int]
    questions: list[Question]
    indicator: str
    target: float
    alpha: float

    @property
    def cells(self) -> list[Cell]:
        """Problems vary fastest, so that the first few cells foretell how long the rest take."""
        return [
            Cell(problem, configuration, seed)
            for seed in self.seeds
            for configuration in self.configurations
            for problem in self.problems
        ]

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The configurations to test against each other: those in the questions, or else all."""
        planned = [(first, rival) for _, first, rivals in self.questions for rival in rivals]
        return list(dict.fromkeys(planned or combinations(self.configurations, 2)))


def _portable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _portable(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [_portable(part) for part in value]
    return short_name(value) if is_file_reference(value) else value
