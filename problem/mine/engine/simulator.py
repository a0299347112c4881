"""The engine's front door: simulates a whole population in one compiled call."""

import numpy as np

from problem.arrays import Floats
from problem.compiled import entry_point, spliced
from problem.mine.engine.briefing import brief
from problem.mine.engine.genome import Genome, Orders
from problem.mine.engine.layout import lay_out
from problem.mine.engine.mine import Mine
from problem.mine.engine.open_lanes import open_every_lane
from problem.mine.engine.quotas import open_faces, order_trips
from problem.mine.engine.records import Table
from problem.mine.engine.reference import by_reference
from problem.mine.engine.scoring import SCORE, score_shift
from problem.mine.engine.shift import run_shift
from problem.mine.engine.state import State, new_state
from problem.mine.scenario import Scenario


class Simulator:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.mine = lay_out(scenario)
        self.genome = Genome(self.mine)

    def run(self, genes: Floats) -> tuple[Table, Table]:
        """A score for each row of genes, and the last row's trips."""
        return self.follow(self.genome.decode(genes))

    def follow(self, orders: Orders) -> tuple[Table, Table]:
        state, scores = new_state(self.mine), np.zeros(len(orders.policy), SCORE)
        trips = _simulate(self.mine, state, orders, scores)
        return scores, state.trips[:trips]


@entry_point
def _simulate(mine: Mine, state: State, orders: Orders, scores: Table) -> int:
    return _simulate_each(by_reference(mine), by_reference(state), orders, scores)


@spliced
def _simulate_each(mine: Mine, state: State, orders: Orders, scores: Table) -> int:
    trips = 0
    for row in range(len(scores)):
        policy = orders.policy[row]
        open_faces(mine, state, orders.lane_weight[row])
        if policy.by_rule:
            open_every_lane(mine, state, orders.dump_t[row])
        else:
            order_trips(mine, state, orders.lane_weight[row], orders.dump_t[row])
        trucks = brief(mine, state, orders.trucks[row], policy)
        trips = run_shift(mine, state, trucks, policy, orders.bias_min[row])
        score_shift(mine, state, trucks, trips, scores[row])
    return trips
