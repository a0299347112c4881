"""Turns the simulator's score and log into a plan that stands without it."""

from problem.arrays import Floats
from problem.mine.construction.simulator import Shifts, Simulator
from problem.mine.kpis import KPIS
from problem.mine.plan import Plan
from problem.mine.records import Row
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

_DECIMALS = 6


def to_plan(simulator: Simulator, shifts: Shifts) -> Plan:
    """That of the last of the shifts."""
    solution = Solution.from_log(simulator.mine, shifts.log)
    return plan_from(simulator.scenario, solution, shifts.scores[-1])


def plan_from(scenario: Scenario, solution: Solution, score: Row) -> Plan:
    return Plan(scenario, solution, {name: float(rounded(score[name])) for name in KPIS})


def rounded(kpis: Floats) -> Floats:
    """Sums taken in another order differ in their last bits, which must not tell plans apart."""
    return kpis.round(_DECIMALS) + 0.0  # adding 0.0 turns -0.0 into 0.0
