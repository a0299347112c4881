"""A study's report.html: what the page is given to draw."""

import json
from typing import Any

from islands.study.analysis import Analysis
from islands.study.design import ALL_PROBLEMS, Study
from islands.study.reference_front import HYPERVOLUME, TO_TARGET
from islands.study.statistics import cliques
from pitwolf.figures import finite
from pitwolf.reports.page import render
from pitwolf.studies.cautions import cautions
from pitwolf.studies.tables import LABELS, Table, answer_table, contest_tables, overview


def page(analysis: Analysis) -> bytes:
    study = analysis.study
    data = {
        "configurations": list(study.configurations),
        "algorithms": [each.strategy.settings.algorithms for each in study.configurations.values()],
        "seeds": study.seeds,
        "indicator": LABELS[study.indicator],
        "target": study.target if study.indicator == HYPERVOLUME else None,
        "contests": [_contest(analysis, *key) for key in analysis.contests],
        "problems": [_problem(analysis, problem) for problem in study.problems],
    }
    return render(
        "study.html",
        title=study.name,
        study=study,
        overview=overview(analysis),
        cautions=list(cautions(analysis)),
        answers=[answer_table(analysis, question) for question in study.questions],
        settings=_settings_table(study),
        data=data,
    )


def _contest(analysis: Analysis, problem: str, indicator: str) -> dict[str, Any]:
    contest = analysis.contests[problem, indicator]
    ranks, difference = contest.ranking.mean_ranks, contest.ranking.critical_difference
    order = ranks.argsort(kind="stable")
    label = LABELS[indicator]
    measure = f"mean rank by {label}" if problem == ALL_PROBLEMS else label
    better = "more" if contest.is_maximised else "less"
    return {
        "problem": problem,
        "indicator": label,
        "axis": f"{measure} ({better} is better)",
        "missing": "not reached" if indicator == TO_TARGET else "no result",
        "order": order.tolist(),
        "ranks": ranks.tolist(),
        "criticalDifference": finite(difference),
        "cliques": cliques(ranks[order], difference),
        "values": [[*map(finite, row)] for row in contest.values.tolist()],
        "tables": [table._asdict() for table in contest_tables(analysis, problem, indicator)],
    }


def _problem(analysis: Analysis, problem: str) -> dict[str, Any]:
    configurations = analysis.study.configurations
    curves = (analysis.convergence[problem, name] for name in configurations)
    return {
        "name": problem,
        "evaluations": analysis.reference_fronts[problem].stage_ends,
        "curves": [[[*map(finite, line)] for line in zip(*own, strict=True)] for own in curves],
        "flows": [
            [flow._asdict() for flow in analysis.flows(problem, name)] for name in configurations
        ],
    }


def _settings_table(study: Study) -> Table:
    """A column for each setting in which the configurations differ, and the rest in the note."""
    rows = [each.description for each in study.configurations.values()]
    keys = list(dict.fromkeys(key for row in rows for key in row if row[key] is not None))
    shared = [key for key in keys if all(row[key] == rows[0][key] for row in rows)]
    varied = [key for key in keys if key not in shared]
    return Table(
        "Configurations",
        "In all of them: " + ", ".join(f"{key} {_setting(rows[0][key])}" for key in shared) + ".",
        ["configuration", *varied],
        [
            [name, *(_setting(row[key]) for key in varied)]
            for name, row in zip(study.configurations, rows, strict=True)
        ],
    )


def _setting(value: object) -> str:
    return "" if value is None else json.dumps(value, ensure_ascii=False).replace('"', "")
