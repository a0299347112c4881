"""What a reader should know before trusting a study's findings."""

from collections.abc import Iterator

import numpy as np

from islands.study.analysis import Analysis, family_size
from islands.study.design import Study
from islands.study.reference_front import HYPERVOLUME
from islands.study.statistics import fewest_seeds
from pitwolf.figures import counted


def design_cautions(study: Study) -> Iterator[str]:
    """These are known before anything runs."""
    yield from _on_seeds(study)
    if not all(each.strategy.settings.is_reproducible for each in study.configurations.values()):
        yield (
            "A run's islands share one process here, so with the timing 'async' they still keep "
            "in step. Use 'lagged' to study late migrants."
        )


def _on_seeds(study: Study) -> Iterator[str]:
    seeds, tests = len(study.seeds), family_size(study)
    if tests == 0:
        return
    needed = fewest_seeds(tests, study.alpha)
    given = f"{counted(seeds, 'seed')} and {counted(tests, 'comparison')}"
    remedy = f"Use more than {needed} seeds{', or plan fewer comparisons' if tests > 1 else ''}."
    if seeds < needed:
        yield (
            f"Too few seeds to tell: with {given}, not even a win on every seed is significant, "
            f'so "no detectable difference" says nothing. {remedy}'
        )
    elif seeds == needed:
        yield (
            f"Nearly too few seeds to tell: with {given}, the first difference to be detected "
            f"must be a win on every seed. {remedy}"
        )


def cautions(analysis: Analysis) -> Iterator[str]:
    yield from design_cautions(analysis.study)
    for problem in analysis.study.problems:
        runs = [run for cell, run in analysis.outcomes.items() if cell.problem == problem]
        failed = sum(run.error is not None for run in runs)
        empty = sum(len(run.front) == 0 for run in runs)
        outside = np.count_nonzero(analysis.contests[problem, HYPERVOLUME].values == 0) - empty
        among = f"of {len(runs):,} runs on {problem}"
        if failed:
            yield f"{failed:,} {among} failed, and count as worst. runs.csv says why."
        if empty > failed:
            yield f"{empty - failed:,} {among} found nothing feasible, and count as worst."
        if idle := _without_migrants(analysis, problem):
            yield (
                f"No migrant arrived in {', '.join(idle)} on {problem}. "
                "Does the budget end before the first interval does?"
            )
        if outside > len(runs) / 4:
            yield (
                f"{outside:,} {among} ended too far from the reference front to have any "
                "hypervolume. IGD+ still tells them apart."
            )


def _without_migrants(analysis: Analysis, problem: str) -> list[str]:
    """The configurations that were meant to migrate, and whose runs ended without doing so."""
    names = []
    for name, configuration in analysis.study.configurations.items():
        settings = configuration.strategy.settings
        has_edges = len(settings.islands) > 1 and settings.topology != "isolated"
        runs = [run for run in analysis.runs(problem, name) if run.error is None]
        if has_edges and settings.migrants and runs and not any(run.flows for run in runs):
            names.append(name)
    return names
