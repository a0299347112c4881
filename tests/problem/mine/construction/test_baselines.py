import numpy as np
import pytest

from problem.mine.analysis.baselines import rule_based_plans
from problem.mine.haulage import MineProblem
from problem.mine.verifier import verify
from tests.problem.mine.construction.mines import loads_by_face, pit, plan_of
from tests.problem.mine.random_mines import random_mine


@pytest.mark.parametrize("seed", range(60))
def test_rules_of_thumb_give_timetables_that_can_be_driven(seed):
    problem = MineProblem(random_mine(seed))
    plan = problem.plan(np.random.default_rng(seed).random(len(problem.lower)))
    for baseline in rule_based_plans(problem.scenario, plan.solution).values():
        verdict = verify(problem.scenario, baseline.schedule())
        assert {violation.rule for violation in verdict.violations} <= {
            "min_t",
            "blend",
            "no_loads",
        }
        assert baseline.kpis == pytest.approx(verdict.kpis, abs=1e-4)
        assert baseline.kpis["trucks"] <= plan.kpis["trucks"]


def test_nearest_face_queues_where_shortest_queue_drives_on():
    mine = pit(
        faces=[{"name": "Near", "start_km": 1}, {"name": "Far", "start_km": 2}],
        km={("Near", "Dump"): 0.5, ("Far", "Dump"): 1},
        dumps=[{"name": "Dump", "min_t": 1000, "bays": 4}],
        truck={"count": 4},
    )
    plans = rule_based_plans(mine, plan_of(mine, {("Far", "Dump"): 20}, trucks=4).solution)
    assert loads_by_face(plans["nearest face"]) == {"Near": 20}
    assert loads_by_face(plans["shortest queue"])["Far"] >= 8
    assert plans["shortest queue"].kpis["wait_min"] < plans["nearest face"].kpis["wait_min"]
