import numpy as np
import pytest

from problem.mine.evaluation.layout import lay_out
from problem.mine.evaluation.routes import new_route, routes_in
from problem.mine.evaluation.scoring import CONSTRAINTS, score_of
from problem.mine.kpis import KPIS
from problem.mine.solution import Solution
from tests.problem.mine.construction.mines import pit
from tests.problem.mine.evaluation.shifts import charged, dispatched, driven, verdict_on


def scored(mine, routes):
    return score_of(mine, Solution.from_log(mine, driven(mine, routes)).to_log(mine))


def test_a_shift_worked_on_paper():
    """Two loads take 28 min and 6 km, and bring 100 t of the 400 asked for, at 2 points off."""
    dump = {"min_t": 400, "grade_target": {"fe": 30}, "grade_tolerance": {"fe": 0.5}}
    truck = {"labour_per_h": 60, "cost_per_shift": 100, "maintenance_per_km": 2}
    faces = [{"name": "Face", "grade": {"fe": 32}}]
    mine = lay_out(pit(faces, [{"name": "Dump"} | dump], truck=truck))
    score = scored(mine, charged(mine, [new_route(0, np.zeros(2))]))
    expected = {"cost": 140, "wait_min": 0, "makespan_min": 28, "km": 6, "grade_dev": 2}
    assert {kpi: score[kpi] for kpi in expected} == pytest.approx(expected)
    assert [score[name] for name in CONSTRAINTS] == pytest.approx([0.75, 0.75, 0])


@pytest.mark.parametrize("seed", range(40))
def test_driven_routes_score_as_the_verifier_finds(seed):
    scenario, mine, log = dispatched(seed)
    routes = charged(mine, routes_in(mine, log))
    score, verdict = scored(mine, routes), verdict_on(scenario, mine, driven(mine, routes))
    assert {kpi: score[kpi] for kpi in KPIS} == pytest.approx(verdict.kpis, abs=1e-4)
    broken = {violation.rule for violation in verdict.violations}
    misses = [rule in broken for rule in ("min_t", "blend", "maintenance")]
    assert [score[name] > 0 for name in CONSTRAINTS] == misses
