import numba
import numpy as np
import pytest
from scipy.optimize import linprog

from problem.mine.construction.transport import new_transport, solve


@numba.njit
def solve_from_python(problem):
    solve(problem)


@pytest.mark.parametrize("seed", range(40))
def test_flows_and_prices_are_optimal(seed):
    rng = np.random.default_rng(seed)
    sources, sinks = rng.integers(1, 8, size=2)
    some_flow = rng.integers(6, size=(sources, sinks)) * (rng.random((sources, sinks)) < 0.4)
    supply, demand = some_flow.sum(axis=1), some_flow.sum(axis=0)
    problem = new_transport(sources, sinks)
    problem.sources["amount"], problem.sinks["amount"] = supply, demand
    problem.cost[:] = rng.integers(9, size=(sources, sinks))  # with many ties

    solve_from_python(problem)

    sums = np.vstack([np.eye(sources).repeat(sinks, axis=1), np.tile(np.eye(sinks), sources)])
    least = linprog(problem.cost.ravel(), A_eq=sums, b_eq=np.r_[supply, demand]).fun
    assert np.array_equal(sums @ problem.flow.ravel(), np.r_[supply, demand])
    assert (problem.cost * problem.flow).sum() == pytest.approx(least)
    reduced = problem.cost - problem.sources["price"][:, None] - problem.sinks["price"]
    assert reduced.min() >= 0
    assert not reduced[problem.flow > 0].any()
