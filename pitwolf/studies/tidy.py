"""A study's findings as tidy tables: a row an observation, with every digit."""

from collections.abc import Iterator
from itertools import product

from islands.study.analysis import Analysis, MeanFlow
from islands.study.cell import CellResult
from islands.study.design import Cell
from islands.study.reference_front import INDICATORS
from islands.study.statistics import Estimate, PairedTest

Rows = Iterator[tuple[object, ...]]  # the header first


def tidy_tables(analysis: Analysis) -> dict[str, dict[str, list[object]]]:
    """Each is {column: values}, under its file's name."""
    tables = {}
    for table in (runs, summary, friedman, comparisons, answers, convergence, flows, references):
        columns = zip(*table(analysis), strict=True)
        tables[table.__name__] = {str(name): values for name, *values in columns}
    return tables


def runs(analysis: Analysis) -> Rows:
    study, contests = analysis.study, analysis.contests
    spent = ("front_size", "evaluations", "failed_evaluations", "cpu_seconds", "node", "error")
    yield "problem", "configuration", "mix", "strategy", "seed", "status", *INDICATORS, *spent
    for problem, (row, each), (column, seed) in product(
        study.problems, enumerate(study.configurations.values()), enumerate(study.seeds)
    ):
        run = analysis.outcomes[Cell(problem, each.name, seed)]
        scores = [
            float(contests[problem, by].values[row, column]) if (problem, by) in contests else None
            for by in INDICATORS
        ]
        effort = (run.evaluations, run.failed_evaluations, round(run.cpu_seconds, 3))
        cell = (problem, each.name, each.mix, each.label, seed)
        yield *cell, _status(run), *scores, len(run.front), *effort, run.node, run.error


def summary(analysis: Analysis) -> Rows:
    yield "problem", "indicator", "configuration", *Estimate._fields, "mean_rank"
    for key, contest in analysis.contests.items():
        ranks = contest.ranking.mean_ranks.tolist()
        for (name, estimate), rank in zip(contest.estimates.items(), ranks, strict=True):
            yield *key, name, *estimate, rank


def friedman(analysis: Analysis) -> Rows:
    yield "problem", "indicator", "chi_squared", "p", "kendall_w", "critical_difference"
    for key, contest in analysis.contests.items():
        test = contest.ranking
        yield *key, test.chi_squared, test.p, test.kendall_w, test.critical_difference


def comparisons(analysis: Analysis) -> Rows:
    yield "problem", "indicator", "first", "second", *PairedTest._fields, "holm_p", "verdict"
    for key, contest in analysis.contests.items():
        for pair, comparison in contest.comparisons.items():
            yield *key, *pair, *comparison.test, comparison.holm_p, comparison.verdict


def answers(analysis: Analysis) -> Rows:
    yield "problem", "indicator", "question", "first", "hardest_rival", "verdict"
    for (key, contest), question in product(analysis.contests.items(), analysis.study.questions):
        pair = question.first, contest.hardest_rival(question)
        yield *key, question.text, *pair, contest.comparisons[pair].verdict


def convergence(analysis: Analysis) -> Rows:
    yield "problem", "indicator", "configuration", "evaluations", *Estimate._fields
    for (problem, name), curve in analysis.convergence.items():
        for end, estimate in zip(analysis.reference_fronts[problem].stage_ends, curve, strict=True):
            yield problem, analysis.study.indicator, name, end, *estimate


def flows(analysis: Analysis) -> Rows:
    yield "problem", "configuration", *MeanFlow._fields
    for key in product(analysis.study.problems, analysis.study.configurations):
        for flow in analysis.flows(*key):
            yield *key, *flow


def references(analysis: Analysis) -> Rows:
    yield "problem", "reference", "points", "objective", "best", "span"
    for problem, reference in analysis.reference_fronts.items():
        if points := len(reference.points):
            evaluator = analysis.study.problems[problem].evaluator
            best, span = evaluator.shown(reference.ideal).tolist(), reference.span.tolist()
            for scale in zip(evaluator.objective_names, best, span, strict=True):
                yield problem, "true" if reference.is_true else "pooled", points, *scale


def _status(run: CellResult) -> str:
    if run.error is not None:
        return "failed"
    return "done" if len(run.front) else "infeasible"
