"""The default search on the default mine, cut short."""

import pytest

from islands import optimize
from problem import load
from problem.mine.relaxation import bounds
from problem.mine.verifier import verify


def test_the_front_is_broad_drivable_and_near_the_bound():
    problem = load("electric-pit")
    result = optimize(problem, population=30, generations=40, actors=0)
    assert len(result.objectives) >= 50
    assert result.objectives[:, 0].min() <= 1.015 * bounds(problem.scenario, ["cost"])["cost"]
    for variables, objectives in zip(result.variables, result.objectives, strict=True):
        verdict = verify(problem.scenario, problem.plan(variables).schedule())
        assert verdict.valid
        assert [verdict.kpis[name] for name in problem.objective_names] == pytest.approx(
            objectives, abs=1e-4
        )
