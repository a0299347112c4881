"""The engine's front door: simulates a whole population in one compiled call."""

import numpy as np

from problem.arrays import Floats
from problem.compiled import entry_point, spliced
from problem.mine.engine.briefing import brief
from problem.mine.engine.genome import Genome, Orders
from problem.mine.engine.layout import lay_out
from problem.mine.engine.mine import Mine
from problem.mine.engine.quotas import order_trips
from problem.mine.engine.records import Table
from problem.mine.engine.reference import by_reference
from problem.mine.engine.scoring import SCORE, score_shift
from problem.mine.engine.shift import run_shift
from problem.mine.engine.state import State, new_state
from problem.mine.scenario import Scenario


class Simulator:
    def __init__(self, scenario: Scenario) -> None:
        self.mine = lay_out(scenario)
        self.genome = Genome(self.mine)

    def run(self, genes: Floats) -> tuple[Table, Table]:
        """A score for each row of genes, and the last row's trips."""
        state, scores = new_state(self.mine), np.zeros(len(genes), SCORE)
        trips = _simulate(self.mine, state, self.genome.decode(genes), scores)
        return scores, state.trips[:trips]


@entry_point
def _simulate(mine: Mine, state: State, orders: Orders, scores: Table) -> int:
    return _simulate_each(by_reference(mine), by_reference(state), orders, scores)


@spliced
def _simulate_each(mine: Mine, state: State, orders: Orders, scores: Table) -> int:
    trips = 0
    for row in range(len(scores)):
        policy = orders.policy[row]
        order_trips(mine, state, orders.lane_weight[row], orders.dump_t[row])
        trucks = brief(mine, state, orders.trucks[row], policy)
        trips = run_shift(mine, state, trucks, policy, orders.bias_min[row])
        score_shift(mine, state, trucks, trips, scores[row])
    return trips
