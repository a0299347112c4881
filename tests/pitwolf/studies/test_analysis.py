from math import inf
from pathlib import Path

import numpy as np
import pytest

from islands.study.cell import CellResult, Recorder
from pitwolf.studies.cautions import cautions
from pitwolf.studies.markup import latex, markdown
from pitwolf.studies.tables import Table, answer_table, ranking_table
from problem import load
from problem.evaluation import Evaluator
from tests.cli.runs import write_problem
from tests.pitwolf.studies.studies import analysed, outcome

RIVALS = "strategies.slow = {}\nstrategies.fast = {}"
TRUE = load("zdt1").true_front(1000)
BEHIND = {"pair/ring": 0.1, "pair/slow": 0.2, "pair/fast": 0.0}


def graded(cell):
    """On every seed, fast beats ring and ring beats slow."""
    return outcome(TRUE[::50] + BEHIND[cell.configuration] + cell.seed / 1000)


def verdicts(analysis, problem="zdt1", indicator="hypervolume"):
    comparisons = analysis.contests[problem, indicator].comparisons
    return {pair: comparison.verdict for pair, comparison in comparisons.items()}


def test_the_true_front_scores_perfectly():
    contests = analysed(lambda cell: outcome(TRUE)).contests
    scores = {indicator: contest.values[0, 0] for (_, indicator), contest in contests.items()}
    perfect = {"hypervolume": 1, "igd_plus": 0, "gamma": 0, "delta": 0, "evaluations_to_target": 4}
    assert scores == pytest.approx(perfect, abs=0.01)


def test_without_a_true_front_all_runs_share_one_pooled_reference_and_scale():
    write_problem(Path("own.py"), "pass")
    fronts = {1: [[100, 7], [300, 5]], 2: [[200, 6], [900, 9]]}
    analysis = analysed(lambda cell: outcome(fronts[cell.seed]), 'problems = "own.py:it"')
    reference = analysis.reference_fronts["own.py:it"]
    assert (reference.ideal.tolist(), reference.span.tolist()) == ([100, 5], [200, 2])
    [volumes] = analysis.contests["own.py:it", "hypervolume"].values
    assert volumes == pytest.approx([0.21 / 0.46, 0.36 / 0.46])


@pytest.mark.parametrize("indicator", ["hypervolume", "igd_plus", "gamma"])
@pytest.mark.parametrize("problem", ["zdt1", "all problems"])
def test_verdicts_point_the_right_way(problem, indicator):
    analysis = analysed(graded, RIVALS, "seeds = 8", 'problems = ["zdt1", "zdt4"]')
    assert verdicts(analysis, problem, indicator) == {
        ("pair/ring", "pair/slow"): "better",
        ("pair/ring", "pair/fast"): "worse",
        ("pair/slow", "pair/fast"): "worse",
    }
    assert list(cautions(analysis)) == []


def test_planning_its_comparisons_lets_a_study_tell_with_fewer_seeds():
    unplanned = analysed(graded, RIVALS, "seeds = 6")
    assert set(verdicts(unplanned).values()) == {"no detectable difference"}
    assert next(cautions(unplanned)).startswith("Too few seeds to tell: with 6 seeds and 3 comp")
    plan = 'comparisons = { first = "pair/ring", against = "pair/slow" }'
    planned = analysed(graded, RIVALS, "seeds = 6", plan)
    assert verdicts(planned) == {("pair/ring", "pair/slow"): "better"}


@pytest.mark.parametrize(
    ("first", "against", "answer"),
    [
        ("pair/fast", ["pair/slow", "pair/ring"], "better"),
        ("pair/ring", ["pair/slow", "pair/fast"], "worse"),
        ("pair/ring", ["pair/slow", "pair/twin"], "no detectable difference"),
    ],
)
def test_to_beat_the_best_rival_is_to_beat_each(first, against, answer):
    def with_twin(cell):
        return graded(cell._replace(configuration=cell.configuration.replace("twin", "ring")))

    plan = f"comparisons = {{ first = {first!r}, against = {against} }}"
    analysis = analysed(with_twin, RIVALS, "strategies.twin = {}", "seeds = 8", plan)
    assert answer_table(analysis, analysis.study.questions[0]).rows[0][1] == answer


@pytest.mark.parametrize("nothing", [outcome(np.empty((0, 2))), CellResult.failure("it broke")])
def test_runs_without_a_result_count_as_worst(nothing):
    def lucky_once(cell):
        if cell.configuration == "pair/ring":
            return graded(cell)
        return outcome(TRUE) if cell.seed == 1 else nothing

    analysis = analysed(lucky_once, "strategies.slow = {}", "seeds = 9")
    for indicator, worst in (("hypervolume", 0), ("igd_plus", inf), ("gamma", inf)):
        assert analysis.contests["zdt1", indicator].estimates["pair/slow"].median == worst
        assert verdicts(analysis, indicator=indicator) == {("pair/ring", "pair/slow"): "better"}
    [caution] = cautions(analysis)
    assert caution.startswith("8 of 18 runs on zdt1")


def test_runs_that_miss_the_target_keep_the_median_from_flattering():
    def two_of_six(cell):
        return outcome(TRUE, [TRUE + 1] * 9 + [TRUE] * 11) if cell.seed < 3 else outcome(TRUE + 1)

    analysis = analysed(two_of_six, "seeds = 6", "evaluations = 2000")
    [row] = ranking_table(analysis, "zdt1", "evaluations_to_target").rows
    assert row[2:] == ["not reached", "1,000 to not reached", "2 of 6"]


def test_stages_cut_the_budget_evenly_whatever_the_batches_and_hold_only_the_feasible():
    class Falling:
        lower, upper, n_objectives = [0], [1], 1

        def evaluate(self, X):
            return X, X - 0.925

    recorder = Recorder(Evaluator(Falling))
    for batch in np.split(np.arange(40, 0, -1)[:, None] / 40, [7, 30]):
        recorder.score(batch)
    expected = [[], *([[best / 40]] for best in range(37, 0, -2))]
    assert [front.tolist() for front in recorder.stages(size=5)] == expected


def test_names_stay_text_in_markdown_and_latex():
    table = Table("t", "n", ["name"], [[r"[a|b] 5% \x_{$}<i>"]])
    assert r"| \[a\|b\] 5% \\x\_{\$}\<i\> |" in markdown("t", [], [table])
    escaped = r"{[}a\textbar{}b{]} 5\% \textbackslash{}x\_\{\$\}\textless{}i\textgreater{} \\"
    assert escaped in latex([], [table]).splitlines()
