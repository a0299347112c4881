"""From every cell's outcome to what may be said of the configurations."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from islands.study import statistics
from islands.study.cell import CellResult
from islands.study.design import ALL_PROBLEMS, Cell, Question, Study
from islands.study.reference_front import HYPERVOLUME, INDICATORS, ReferenceFront
from islands.study.statistics import Estimate, PairedTest
from problem.arrays import Floats

BETTER, WORSE, UNDETECTED = "better", "worse", "no detectable difference"


class Comparison(NamedTuple):
    test: PairedTest
    holm_p: float
    verdict: str


class MeanFlow(NamedTuple):
    """The migrants along one edge, on average over the seeds."""

    source: int
    destination: int
    sent: float
    accepted: float


class Contest:
    """The configurations on one problem, by one indicator. Its tests are one family for Holm.

    values: a row a configuration, and a column a seed.
    costs: the same, turned so that less is better.
    """

    def __init__(self, study: Study, values: Floats, *, is_maximised: bool = False) -> None:
        self.values, self.is_maximised = values, is_maximised
        self.costs = -values if is_maximised else values
        self.ranking = statistics.ranking(self.costs, study.alpha)
        self.estimates = {
            name: statistics.estimate(row, study.alpha)
            for name, row in zip(study.configurations, values, strict=True)
        }
        self.comparisons = _comparisons(study, self.costs)

    def hardest_rival(self, question: Question) -> str:
        """The verdict against it answers the question: to beat the best rival is to beat each."""

        def ease(rival: str) -> tuple[int, float]:
            test, _, verdict = self.comparisons[question.first, rival]
            return (WORSE, UNDETECTED, BETTER).index(verdict), test.rank_biserial

        return min(question.rivals, key=ease)


class Analysis:
    """`contests` are by problem and indicator, with all problems first if there are several."""

    def __init__(self, study: Study, outcomes: Mapping[Cell, CellResult]) -> None:
        self.study, self.outcomes = study, outcomes
        self.reference_fronts = {
            name: ReferenceFront(benchmark, [outcomes[c] for c in study.cells if c.problem == name])
            for name, benchmark in study.problems.items()
        }
        self.contests = {
            (problem, indicator): self._contest(problem, indicator)
            for problem, reference in self.reference_fronts.items()
            for indicator in reference.indicators
        }
        if len(study.problems) > 1:
            self.contests = self._over_all_problems() | self.contests
        self.convergence = {
            (problem, configuration): self._convergence(problem, configuration)
            for problem in study.problems
            for configuration in study.configurations
        }

    @property
    def headline(self) -> dict[str, Contest]:
        """Each problem's contest by the study's own indicator."""
        contests = self.contests.items()
        return {problem: each for (problem, by), each in contests if by == self.study.indicator}

    def runs(self, problem: str, configuration: str) -> list[CellResult]:
        return [self.outcomes[Cell(problem, configuration, seed)] for seed in self.study.seeds]

    def flows(self, problem: str, configuration: str) -> list[MeanFlow]:
        runs = [run for run in self.runs(problem, configuration) if run.error is None]
        totals: dict[tuple[int, int], Floats] = {}
        for run in runs:
            for source, destination, *counts in run.flows:
                totals[source, destination] = np.add(totals.get((source, destination), 0), counts)
        return [MeanFlow(*edge, *(totals[edge] / len(runs)).tolist()) for edge in sorted(totals)]

    def _contest(self, problem: str, indicator: str) -> Contest:
        reference, target = self.reference_fronts[problem], self.study.target
        values = [
            [reference.score(indicator, run, target) for run in self.runs(problem, configuration)]
            for configuration in self.study.configurations
        ]
        return Contest(self.study, np.array(values, float), is_maximised=indicator == HYPERVOLUME)

    def _over_all_problems(self) -> dict[tuple[str, str], Contest]:
        """A seed's value is its mean rank over the problems.

        Runs with one seed share random numbers across problems, so they are not separate evidence.
        """
        contests = {}
        for indicator in INDICATORS:
            each = [contest for (_, by), contest in self.contests.items() if by == indicator]
            if len(each) > 1:
                mean_ranks = np.mean([statistics.ranks(contest.costs) for contest in each], axis=0)
                contests[ALL_PROBLEMS, indicator] = Contest(self.study, mean_ranks)
        return contests

    def _convergence(self, problem: str, configuration: str) -> list[Estimate]:
        """The study's indicator at the end of each stage of the budget."""
        measure, study = self.reference_fronts[problem].measure, self.study
        curves = [
            [measure(study.indicator, front) for front in run.stages]
            for run in self.runs(problem, configuration)
        ]
        return [statistics.estimate(stage, study.alpha) for stage in np.transpose(curves)]


def family_size(study: Study) -> int:
    """A pair that is asked about both ways round is one test."""
    return len(set(map(frozenset, study.pairs)))


def _comparisons(study: Study, costs: Floats) -> dict[tuple[str, str], Comparison]:
    rows = dict(zip(study.configurations, costs, strict=True))
    tests = {pair: statistics.paired_test(rows[pair[0]], rows[pair[1]]) for pair in study.pairs}
    family = {frozenset(pair): test.p for pair, test in tests.items()}
    adjusted = dict(zip(family, statistics.holm(list(family.values())), strict=True))
    return {
        pair: _judged(test, adjusted[frozenset(pair)], study.alpha) for pair, test in tests.items()
    }


def _judged(test: PairedTest, holm_p: float, alpha: float) -> Comparison:
    if holm_p > alpha:
        return Comparison(test, holm_p, UNDETECTED)
    return Comparison(test, holm_p, BETTER if test.rank_biserial > 0 else WORSE)
