"""What a plan's trucks would do under the rules of thumb that dispatchers use."""

import numpy as np

from problem.mine.construction.genome import POLICY, Orders
from problem.mine.construction.results import to_plan
from problem.mine.construction.simulator import Simulator
from problem.mine.plan import Plan
from problem.mine.relaxation.network import lanes_by_road
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

# How many minutes of driving each rule would accept to save a minute in a queue.
WAIT_WEIGHTS = {"nearest face": 0, "shortest queue": 1000}
_MOST_WEIGHED = 10**8


def rule_based_plans(scenario: Scenario, solution: Solution) -> dict[str, Plan]:
    """The same trucks, asked for the same tonnes at each dump, on the same simulator.

    A rule picks the face, and the load goes to the nearest dump that still wants some. Trucks make
    their maintenance stop first, and charge only when they must. A rule knows nothing of blends.
    Empty for a mine that is too large, since a rule weighs every lane for every load.
    """
    if sum(lanes_by_road(scenario).values()) * len(solution) > _MOST_WEIGHED:
        return {}
    simulator = Simulator(scenario)
    mine, trips = simulator.mine, solution.trips
    dump_t = solution.tonnes_by_dump(scenario)
    trucks = np.bincount(trips["type"][solution.is_first], minlength=len(mine.truck_types))
    # Where not every face may work, the plan's faces do.
    worked = {scenario.shovels[shovel].face for shovel in trips["shovel"]}
    is_worked = np.array([face.name in worked for face in scenario.faces], float)

    plans = {}
    for rule, wait_weight in WAIT_WEIGHTS.items():
        policy = np.zeros(1, POLICY)
        policy["by_rule"], policy["wait_weight"] = True, wait_weight
        for field in ("pace_weight", "start_focus", "charge_to", "charge_margin"):
            policy[field] = 1
        orders = Orders(
            lane_weight=is_worked[mine.lanes["face"]][None],
            dump_t=np.minimum(dump_t, mine.dumps["most_t"])[None],
            trucks=trucks[None],
            bias_min=np.zeros((1, len(mine.shovel_groups))),
            policy=policy,
        )
        plans[rule] = to_plan(simulator, simulator.follow(orders))
    return plans
