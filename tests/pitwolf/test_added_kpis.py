"""Run folders from before peak_kw, shovel_changes and shortfall_t."""

from pathlib import Path

import pytest

import pitwolf
from problem.mine.kpis import KPIS

RELEASED = Path(__file__).parents[1] / "released"


@pytest.mark.parametrize("name", ["format-1/mine", "format-1/polished", "format-2/mine"])
def test_they_are_what_the_verifier_finds(name):
    run = pitwolf.open_run(RELEASED / name)
    assert list(run.front) == ["id", *KPIS]
    for plan in map(run.plan, range(len(run.rows))):
        verdict = pitwolf.verify(run.scenario, plan.schedule)
        assert plan.kpis == pytest.approx(verdict.kpis, abs=1e-3)
    lowest = run.front["peak_kw"].min()
    assert run.plan(max={"peak_kw": lowest}).kpis["peak_kw"] == lowest
