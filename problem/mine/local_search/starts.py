"""First routes for the bound's flows, dispatched with time to spare so that no load is left out."""

import numpy as np

from problem.mine.construction.genome import POLICY, POLICY_SPANS
from problem.mine.construction.simulator import Shifts, Simulator
from problem.mine.relaxation import Flows
from problem.mine.scenario import Scenario
from problem.mine.warm_start.drafts import tonnes_and_trucks

_SHIFTS_ALLOWED = 1.25
# It drives little and does not mind queues, which are easier for the polish to remove.
_POLICY = {
    "time_focus": 0.3,
    "wait_weight": 0.7,
    "clash_weight": 0.3,
    "pace_weight": 60,
    "long_first": 1,
    "pull_min": 10,
    "stray_min": 5,
    "start_focus": 1,
    "charge_to": 1,
    "charge_margin": 1,
    "maintenance_spread": 0.2,
}


class Starter:
    def __init__(self, scenario: Scenario, most_trucks: float) -> None:
        longer = scenario.model_copy(update={"shift_min": _SHIFTS_ALLOWED * scenario.shift_min})
        self._simulator, self._most_trucks = Simulator(longer), most_trucks

    def shift(self, flows: Flows, extra_trucks: int = 0) -> Shifts:
        """Extra trucks are of the most used type that has any to spare."""
        simulator, policy = self._simulator, np.zeros(1, POLICY)
        lane_t, [trucks] = tonnes_and_trucks(simulator, [flows])
        for _ in range(extra_trucks):
            trucks[np.argmax(trucks * (trucks < simulator.mine.truck_types["available"]))] += 1
        while trucks.sum() > self._most_trucks:
            trucks[trucks.argmax()] -= 1
        for name, value in _POLICY.items():
            policy[name] = value
        no_bias = np.full((1, len(simulator.mine.shovel_groups) + len(POLICY_SPANS)), 0.5)
        orders = simulator.genome.decode(simulator.genome.encode(lane_t, trucks[None], no_bias))
        return simulator.follow(orders._replace(policy=policy))
