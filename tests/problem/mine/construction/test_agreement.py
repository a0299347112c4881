"""The simulator and the verifier share no logic, so each checks the other."""

import numpy as np
import pytest

from problem.mine.haulage import MineProblem
from problem.mine.io.schedules import read_schedule, write_schedule
from problem.mine.verifier import verify
from tests.problem.mine.random_mines import random_mine, working_mine

# The rules that a constraint stands for. Decoding keeps all others, whatever the genes.
RULES_OF_CONSTRAINTS = [
    {"min_t", "hourly_min_t", "no_loads"},
    {"blend", "grade_min", "grade_max", "hourly_blend"},
    {"maintenance"},
]


def genomes(problem, seed):
    rng = np.random.default_rng(seed)
    size = len(problem.lower)
    corners = rng.integers(2, size=(2, size))
    return np.vstack([rng.random((8, size)), corners, problem.lower, problem.upper])


def mine_of(seed):
    """Every tenth has more shovel groups and dumps than dispatch weighs at once."""
    return random_mine(seed) if seed % 10 else random_mine(seed, faces=(9, 20), dumps=(9, 18))


@pytest.mark.parametrize("seed", range(100))
@pytest.mark.parametrize("draw_mine", [mine_of, working_mine])
def test_simulator_and_verifier_agree_on_any_genes(draw_mine, seed):
    problem = MineProblem(draw_mine(seed))
    X = genomes(problem, seed)
    for genes, constraints in zip(X, problem.evaluate(X)[1], strict=True):
        plan = problem.plan(genes)
        verdict = verify(problem.scenario, plan.schedule())
        broken = {violation.rule for violation in verdict.violations}
        assert broken <= set().union(*RULES_OF_CONSTRAINTS), verdict.violations
        assert [bool(broken & rules) for rules in RULES_OF_CONSTRAINTS] == list(constraints > 0)
        assert plan.kpis == pytest.approx(verdict.kpis, abs=1e-4)


@pytest.mark.parametrize("seed", range(25))
def test_a_plan_gets_the_same_verdict_from_its_file(seed, tmp_path):
    problem = MineProblem(working_mine(seed))
    schedule = problem.plan(genomes(problem, seed)[0]).schedule()
    write_schedule(schedule, tmp_path / "schedule.csv")
    written = verify(problem.scenario, read_schedule(tmp_path / "schedule.csv"))
    exact = verify(problem.scenario, schedule)
    assert [v.rule for v in written.violations] == [v.rule for v in exact.violations]
    assert written.kpis == pytest.approx(exact.kpis, abs=1e-3)


@pytest.mark.parametrize("seed", range(25))
def test_a_score_does_not_depend_on_the_candidates_before_it(seed):
    problem = MineProblem(mine_of(seed) if seed % 2 == 0 else working_mine(seed))
    X = genomes(problem, seed)
    together = np.hstack(problem.evaluate(X))
    alone = np.vstack([np.hstack(problem.evaluate(genes[None])) for genes in X])
    assert np.array_equal(together, alone)
