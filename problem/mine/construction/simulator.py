"""Simulates a whole population in one compiled call."""

from functools import partial
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import entry_point
from problem.mine import evaluation
from problem.mine.construction.genome import Genome, Orders
from problem.mine.construction.initial_state import set_up_shift
from problem.mine.construction.quotas import open_every_lane, open_faces, order_trips
from problem.mine.construction.shift import run_shift
from problem.mine.construction.state import State, new_state
from problem.mine.evaluation.layout import lay_out
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.scoring import SCORE, score_shift
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Table
from problem.mine.scenario import Scenario


class Shifts(NamedTuple):
    scores: Table
    ordered: Ints  # trips by candidate and lane
    trips: Table  # the last candidate's


class Simulator:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.mine = lay_out(scenario)
        self.genome = Genome(self.mine)
        self._scratch = new_state(self.mine)

    def __reduce__(self) -> tuple[type, tuple[Scenario]]:
        """A copy is laid out afresh, since pickled SIMD tables would lose their alignment."""
        return Simulator, (self.scenario,)

    def run(self, genes: Floats) -> Shifts:
        return self.follow(self.genome.decode(genes))

    def follow(self, orders: Orders) -> Shifts:
        # The log is read after the compiled call, when another thread may have begun its own.
        state = self._scratch._replace(trips=np.empty_like(self._scratch.trips))
        scores = np.zeros(len(orders.policy), SCORE)
        ordered = np.empty(orders.lane_weight.shape, np.int64)
        begun = state.trips[: _simulate(self.mine, state, orders, scores, ordered)]
        return Shifts(scores, ordered, begun.compress(begun["is_delivered"]))


@partial(entry_point, borrows_from=[evaluation])
def _simulate(tables: Mine, scratch: State, orders: Orders, scores: Table, ordered: Ints) -> int:
    mine, state = by_reference(tables), by_reference(scratch)
    begun = 0
    for row in range(len(scores)):
        policy = orders.policy[row]
        open_faces(mine, state, orders.lane_weight[row])
        if policy.by_rule:
            open_every_lane(mine, state, orders.dump_t[row])
        else:
            order_trips(mine, state, orders.lane_weight[row], orders.dump_t[row])
        for lane in range(len(mine.lanes)):
            ordered[row, lane] = state.lane_trips[lane]
        trucks = set_up_shift(mine, state, orders.trucks[row], policy, orders.bias_min[row])
        begun = run_shift(mine, state, trucks, policy)
        log, last_trips = state.trips[:begun], state.last_trips[:trucks]
        score_shift(mine, log, state.lane_trips, last_trips, scores[row])
    return begun
