"""Table 1: convergence (gamma) and spread (Delta) on the ZDT problems."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from benchmarks.paper.published import TABLE_1, ZDT
from benchmarks.tables import table
from islands.driver import epochs
from islands.runtime import open_runtime
from islands.settings import Placement, Settings
from islands.state import first_state
from islands.strategy import Strategy
from problem.arrays import Floats
from problem.dominance import best_front
from problem.evaluation import Evaluator
from problem.functions import TEST_FUNCTIONS
from problem.indicators import delta, gamma

RUNS = 30
POPULATION, GENERATIONS, FRONT = 300, 200, 500
ALGORITHMS = ("nsga2-paper", "hybrid-paper", "nsga2", "hybrid")

Scores = Sequence[Mapping[str, float]]  # a run's gamma and Delta on each problem


def scores(algorithm: str, seed: int) -> Scores:
    fronts = [(_front(algorithm, name, seed), _true_front(name)) for name in ZDT]
    return [{"gamma": gamma(*pair), "Delta": delta(*pair)} for pair in fronts]


def table_1(runs: Mapping[str, Sequence[Scores]]) -> str:
    """From each algorithm's runs."""
    means = {
        measure: {
            algorithm: np.mean([[on[measure] for on in run] for run in own], axis=0)
            for algorithm, own in runs.items()
        }
        for measure in TABLE_1
    }
    caption = f"Each of our figures is the mean of seeds 1 to {len(runs['hybrid'])}."
    header = ("", "", *map(str.upper, ZDT))
    return "\n\n".join((caption, table(header, _rows(means)), "\n".join(_findings(means))))


def _front(algorithm: str, problem: str, seed: int) -> Floats:
    """The paper's algorithms keep no archive, and ours would even out their spread for them."""
    settings = Settings(
        islands=[algorithm],
        population=POPULATION,
        generations=GENERATIONS,
        archive=FRONT,
        seed=seed,
    )
    evaluator = Evaluator(TEST_FUNCTIONS[problem])
    with open_runtime(evaluator, Strategy(settings), Placement(actors=0)) as runtime:
        *_, (last, _) = epochs(runtime, first_state(evaluator, settings))
    if algorithm.endswith("-paper"):
        return best_front(last.islands[0].population).objectives
    return last.coordinator.archive.objectives


@cache
def _true_front(problem: str) -> Floats:
    return TEST_FUNCTIONS[problem].true_front(FRONT)


def _rows(means: Mapping[str, Mapping[str, Floats]]) -> Iterator[list[str]]:
    for measure, published in TABLE_1.items():
        named = {f"{name}, published": figures for name, figures in published.items()}
        named |= {f"`{name}`": figures for name, figures in means[measure].items()}
        for name, figures in named.items():
            yield [measure, name, *(f"{figure:.4f}" for figure in figures)]


def _findings(means: Mapping[str, Mapping[str, Floats]]) -> Iterator[str]:
    for measure, published in TABLE_1.items():
        ours = means[measure]
        beats_both = ours["hybrid"] < np.min(list(published.values()), axis=0)
        as_printed = np.less(published["hybrid"], published["NSGA-II"])
        as_run = ours["hybrid-paper"] < ours["nsga2-paper"]
        yield (
            f"- On {measure}, `hybrid` beats both published figures on {_named(beats_both)}. "
            f"The paper's hybrid beats its NSGA-II on {_named(as_printed)} as published, "
            f"and on {_named(as_run)} as we run them."
        )


def _named(holds: Sequence[bool]) -> str:
    if all(holds):
        return "all five"
    return ", ".join(name.upper() for name in np.compress(holds, ZDT)) or "none"
