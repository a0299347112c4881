"""Simulates a whole population in one compiled call."""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import entry_point
from problem.mine import evaluation
from problem.mine.construction.genome import Genome, Orders
from problem.mine.construction.initial_state import set_up_shift
from problem.mine.construction.quotas import open_every_lane, open_faces, order_trips
from problem.mine.construction.retiming import Retimer, as_dispatched
from problem.mine.construction.shift import run_shift
from problem.mine.construction.state import State, new_state
from problem.mine.evaluation.layout import lay_out
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.scoring import SCORE, Tallies, new_tallies, score_shift
from problem.mine.evaluation.tables import Log, Mine
from problem.mine.records import Table
from problem.mine.scenario import Scenario


class Shifts(NamedTuple):
    scores: Table
    ordered: Ints  # trips by candidate and lane
    log: Log  # the last candidate's


class Simulator:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.mine = lay_out(scenario)
        self.genome = Genome(self.mine)
        self._dispatched, self._scratch = as_dispatched(self.mine), new_state(self.mine)
        self._tallies = new_tallies(self.mine, len(self._scratch.trips), len(self._scratch.trucks))

    def __reduce__(self) -> tuple[type, tuple[Scenario]]:
        """A copy is laid out afresh, since pickled SIMD tables would lose their alignment."""
        return Simulator, (self.scenario,)

    def run(self, genes: Floats) -> Shifts:
        return self.follow(self.genome.decode(genes))

    def follow(self, orders: Orders) -> Shifts:
        if not self.mine.has_timed_rules:
            return self.dispatch(orders)
        scores = np.zeros(len(orders.policy), SCORE)
        ordered, log = np.empty(orders.lane_weight.shape, np.int64), Log(self._scratch.trips[:0])
        for row in range(len(scores)):
            one = slice(row, row + 1)
            _, ordered[one], log = self.dispatch(Orders._make(part[one] for part in orders))
            log = self._retimer.retime(log.trips, scores[one])
        return Shifts(scores, ordered, log)

    def dispatch(self, orders: Orders) -> Shifts:
        """With no regard for timed rules, beyond leaving time for them."""
        # The log is read after the compiled call, when another thread may have begun its own.
        state = self._scratch._replace(trips=np.empty_like(self._scratch.trips))
        scores = np.zeros(len(orders.policy), SCORE)
        ordered = np.empty(orders.lane_weight.shape, np.int64)
        count = _simulate(self._dispatched, state, self._tallies, orders, scores, ordered)
        begun = state.trips[:count]
        return Shifts(scores, ordered, Log(begun.compress(begun["is_delivered"])))

    @cached_property
    def _retimer(self) -> Retimer:
        return Retimer(self.mine, self._tallies)


@partial(entry_point, borrows_from=[evaluation])
def _simulate(
    tables: Mine, scratch: State, tallies: Tallies, orders: Orders, scores: Table, ordered: Ints
) -> int:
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
        score_shift(mine, state.trips[:begun], tallies, trucks, scores[row])
    return begun
