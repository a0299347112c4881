import numpy as np
import pytest

from problem.mine.construction.simulator import Simulator
from problem.mine.solution import Solution
from tests.problem.mine.random_mines import random_mine


def test_a_solution_survives_bytes_and_the_compiled_log():
    charges = 0
    for seed in range(60):
        simulator = Simulator(random_mine(seed))
        log = simulator.run(np.random.default_rng(seed).random((1, simulator.genome.size))).trips
        log = log[np.argsort(log["truck"], kind="stable")]
        solution = Solution.from_bytes(Solution.from_log(simulator.mine, log).to_bytes())
        again = solution.to_log(simulator.mine)
        assert again["truck"].tolist() == np.unique(log["truck"], return_inverse=True)[1].tolist()
        assert again["kwh"] == pytest.approx(log["kwh"], abs=1e-6)
        for field in set(log.dtype.names) - {"truck", "kwh"}:
            assert np.array_equal(again[field], log[field]), field
        charges += np.count_nonzero(log["charge_min"])
    assert charges > 10
