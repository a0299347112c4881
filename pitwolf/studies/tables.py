"""A study's findings as tables for people, whichever markup they are then written in."""

from math import isinf
from typing import NamedTuple

import numpy as np

from islands.study.analysis import UNDETECTED, Analysis, Comparison, family_size
from islands.study.design import ALL_PROBLEMS, Question
from islands.study.reference_front import DELTA, GAMMA, HYPERVOLUME, IGD_PLUS, TO_TARGET
from islands.study.statistics import Estimate
from pitwolf.figures import counted

LABELS = {
    HYPERVOLUME: "hypervolume",
    IGD_PLUS: "IGD+",
    GAMMA: "gamma",
    DELTA: "Delta",
    TO_TARGET: "evaluations to target",
}
_EVIDENCE = ("won-tied-lost", "Holm p", "r", "A12")


class Table(NamedTuple):
    title: str
    note: str
    header: list[str]
    rows: list[list[str]]


def overview(analysis: Analysis) -> str:
    study = analysis.study
    return (
        f"{counted(len(study.configurations), 'configuration')} on "
        f"{counted(len(study.problems), 'problem')}, with {counted(len(study.seeds), 'seed')} "
        f"each. Judged by {LABELS[study.indicator]}, at a significance level of {study.alpha:g}."
    )


def headline_tables(analysis: Analysis) -> list[Table]:
    """The main ranking, then the answers."""
    ranking = ranking_table(analysis, next(iter(analysis.headline)), analysis.study.indicator)
    return [ranking, *(answer_table(analysis, question) for question in analysis.study.questions)]


def all_tables(analysis: Analysis) -> list[Table]:
    """The answers, then the study's own indicator, then the others."""
    keys = sorted(analysis.contests, key=lambda key: key[1] != analysis.study.indicator)
    return [
        *(answer_table(analysis, question) for question in analysis.study.questions),
        *(table for key in keys for table in contest_tables(analysis, *key)),
    ]


def contest_tables(analysis: Analysis, problem: str, indicator: str) -> list[Table]:
    tables = (ranking_table, _comparison_table)
    return [table for make in tables if (table := make(analysis, problem, indicator)).rows]


def answer_table(analysis: Analysis, question: Question) -> Table:
    rows = []
    for problem, contest in analysis.headline.items():
        rival = contest.hardest_rival(question)
        comparison = contest.comparisons[question.first, rival]
        rows.append([problem, comparison.verdict, rival, *_evidence(comparison)])
    rivals = ("the best of " if len(question.rivals) > 1 else "") + ", ".join(question.rivals)
    note = f"{question.first} against {rivals}, by {LABELS[analysis.study.indicator]}."
    header = ["problem", "verdict", "hardest rival", *_EVIDENCE]
    return Table(question.text, note, header, rows)


def ranking_table(analysis: Analysis, problem: str, indicator: str) -> Table:
    study, contest = analysis.study, analysis.contests[problem, indicator]
    header = ["configuration", "mean rank", "median", f"{100 * (1 - study.alpha):g}% interval"]
    is_censored = indicator == TO_TARGET and problem != ALL_PROBLEMS
    budget = study.problems[problem].evaluations if is_censored else None
    names, ranks, rows = list(study.configurations), contest.ranking.mean_ranks, []
    for row in np.argsort(ranks, kind="stable"):
        figures = _figures(contest.estimates[names[row]], budget)
        reached = f"{np.isfinite(contest.values[row]).sum()} of {len(study.seeds)}"
        rows.append([names[row], f"{ranks[row]:.2f}", *figures, *[reached] * is_censored])
    note = f"{_meaning(analysis, problem, indicator)} {_friedman(analysis, problem, indicator)}"
    title = f"Ranking by {LABELS[indicator]} on {problem}"
    return Table(title, note.strip(), header + ["reached"] * is_censored, rows)


def _comparison_table(analysis: Analysis, problem: str, indicator: str) -> Table:
    comparisons = analysis.contests[problem, indicator].comparisons
    rows = [[*pair, each.verdict, *_evidence(each)] for pair, each in comparisons.items()]
    note = (
        "Wilcoxon's signed-rank test, paired by seed, with Holm's correction for "
        f"{counted(family_size(analysis.study), 'comparison')}. A rank-biserial r above 0 and an "
        "A12 above 0.5 favour the first."
    )
    header = ["first", "second", "verdict", *_EVIDENCE]
    return Table(f"Comparisons by {LABELS[indicator]} on {problem}", note, header, rows)


def _meaning(analysis: Analysis, problem: str, indicator: str) -> str:
    if problem == ALL_PROBLEMS:
        return "A seed's value is its mean rank over the problems; less is better."
    reference = f"the {'true' if analysis.reference_fronts[problem].is_true else 'pooled'} front"
    budget = f"{analysis.study.problems[problem].evaluations:,}"
    if indicator == HYPERVOLUME:
        return f"As a share of {reference}'s, after {budget} evaluations; more is better."
    if indicator == TO_TARGET:
        return (
            f"To reach {100 * analysis.study.target:g}% of {reference}'s hypervolume; less is "
            f"better. Runs that did not within {budget} rank last."
        )
    return f"Against {reference}, after {budget} evaluations; less is better."


def _friedman(analysis: Analysis, problem: str, indicator: str) -> str:
    test = analysis.contests[problem, indicator].ranking
    if test.p is None:
        return ""
    finding = "the configurations differ" if test.p <= analysis.study.alpha else UNDETECTED
    return (
        f"Friedman's test: {finding} (chi-squared "
        f"{test.chi_squared:z.1f}, p = {test.p:.3g}, Kendall's W = {test.kendall_w:z.2f})."
    )


def _figures(estimate: Estimate, budget: int | None) -> list[str]:
    """The median and its interval. With a budget, they are counts of evaluations."""

    def figure(value: float) -> str:
        if budget is None:
            return "no result" if isinf(value) else f"{value:#.4g}"
        return "not reached" if isinf(value) else f"{value:,.0f}"

    median, low, high = estimate
    if low is None or high is None:
        return [figure(median), "too few seeds"]
    return [figure(median), figure(low) if isinf(low) else f"{figure(low)} to {figure(high)}"]


def _evidence(comparison: Comparison) -> list[str]:
    test = comparison.test
    record = f"{test.wins}-{test.ties}-{test.losses}"
    return [record, f"{comparison.holm_p:.3g}", f"{test.rank_biserial:z.2f}", f"{test.a12:.2f}"]
