"""The comparison with the paper: its figures as copied, our fit to them, and the verdicts."""

from pathlib import Path

import numpy as np
import pytest

from benchmarks.paper import race
from benchmarks.paper.case import case_mine, haulage
from benchmarks.paper.claims import claims_table, evaluations_to_reach
from benchmarks.paper.page import filled
from benchmarks.paper.plan_tables import by_power
from benchmarks.paper.published import CLAIMS, TABLE_1, TABLE_3, TABLE_4
from benchmarks.paper.table_1 import scores
from islands import optimize
from problem.mine.haulage import MineProblem

PAGE = Path(__file__).parents[2] / "docs/paper.md"
NSGA2, *_, HYBRID = race.ENTRANTS


def falling_runs(final_cost, arrival):
    """Thirteen runs that drop to about that cost in that generation, of 100."""
    generations = np.arange(1, 101)
    return [
        race.Run(np.where(generations < arrival, np.inf, final_cost + seed / 100), None)
        for seed in range(13)
    ]


def test_the_claimed_savings_follow_from_table_3():
    for rival, claim in CLAIMS.items():
        assert round(1 - TABLE_3["hybrid"].cost / TABLE_3[rival].cost, 3) == claim.better


def test_any_plan_costs_what_the_paper_says_a_km():
    mine = MineProblem(case_mine())
    found = optimize(mine, islands=["nsga2"], generations=10, warm_start=False, actors=0)
    plan = mine.plan(found.variables[0])
    ours = np.array(haulage(plan)[2:]) / plan.kpis["km"]
    for published in TABLE_3.values():
        assert ours == pytest.approx(np.array(published[2:]) / published.km, rel=1e-4)
    for power, figures in by_power(plan).items():
        scaled = np.array(figures) * TABLE_3["hybrid"].km / plan.kpis["km"]
        assert scaled == pytest.approx(TABLE_4[power], rel=1e-4)


def test_a_race_has_a_cost_for_each_generation_and_ends_on_its_verified_plan():
    run = race.run(HYBRID, seed=1, generations=12)
    assert len(run.costs) == 12
    assert run.costs[-1] == pytest.approx(run.cheapest.cost)
    assert run.costs[-1] < run.costs[0]


def test_our_hybrid_spreads_its_fronts_better_than_any_in_table_1():
    for ours, *published in zip(scores("hybrid", 1), *TABLE_1["Delta"].values(), strict=True):
        assert ours["Delta"] < min(published)


def test_evaluations_are_counted_to_the_end_of_the_generation_that_arrives():
    runs = falling_runs(900, arrival=7)[:1] + falling_runs(950, arrival=2)[:1]
    assert evaluations_to_reach(900, runs).tolist() == [700, np.inf]


@pytest.mark.parametrize(
    ("final_cost", "arrival", "faster", "better"),
    [
        (800, 20, "holds", "holds"),
        (950, 40, "less than claimed", "less than claimed"),
        (1000, 50, "not shown", "not shown"),
        (1100, 10, "the reverse", "the reverse"),
        (800, 90, "the reverse", "holds"),
    ],
)
def test_verdicts(final_cost, arrival, faster, better):
    results = [(NSGA2, falling_runs(1000, 50)), (HYBRID, falling_runs(final_cost, arrival))]
    rows = [line.strip("| ").split(" | ") for line in claims_table(results).splitlines()[-2:]]
    assert {row[0]: row[-1] for row in rows} == {"faster": faster, "better": better}


def test_filling_the_page_changes_only_what_is_between_the_markers():
    page = PAGE.read_text(encoding="utf-8")
    for name in ("table 1", "table 3", "table 4", "claims"):
        block = page.split(f"<!-- {name} -->")[1].split(f"<!-- /{name} -->")[0].strip()
        emptied = filled(page, {name: "nothing"})
        assert block not in emptied
        assert filled(emptied, {name: block}) == page


def test_a_page_that_lacks_a_marker_is_refused():
    with pytest.raises(SystemExit, match="/claims"):
        filled("<!-- claims --> prose that would be lost", {"claims": "table"})
