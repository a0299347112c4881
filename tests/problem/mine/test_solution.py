import numpy as np
import pytest

from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.scoring import score_of
from problem.mine.kpis import KPIS
from problem.mine.solution import Solution
from tests.problem.mine.random_mines import random_mine, working_mine


@pytest.mark.parametrize("mine_of", [random_mine, working_mine])
def test_a_solution_survives_bytes_and_the_compiled_log(mine_of):
    charges = 0
    for seed in range(60):
        simulator = Simulator(mine_of(seed))
        shifts = simulator.run(np.random.default_rng(seed).random((1, simulator.genome.size)))
        packed = Solution.from_log(simulator.mine, shifts.log).to_bytes()
        log = Solution.from_bytes(packed).to_log(simulator.mine)
        assert Solution.from_log(simulator.mine, log).to_bytes() == packed
        score = score_of(simulator.mine, log)
        assert [score[kpi] for kpi in KPIS] == pytest.approx(
            [shifts.scores[0][kpi] for kpi in KPIS], abs=1e-6
        )
        charges += np.count_nonzero(log.trips["charge_min"])
    assert charges > 10
