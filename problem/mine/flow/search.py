"""How hard to search the relaxation. Effort follows its size, never the clock."""

from collections.abc import Callable
from math import ceil, floor, inf

from problem.mine.flow.payloads import SLIVER
from problem.mine.flow.relaxation import Relaxation
from problem.mine.flow.solver import Expression, Outcome, Variable

EFFORT = 30_000  # nodes x variables, so that larger programs branch less
MOST_BRANCHED = 1500  # with more variables than this, whole trips cost much and add little
PROOF_GAP = 1e-7
GOOD_NODES = 30
GOOD_GAP = 2e-3
NEARBY_TRIPS = 2


def levels(model: Relaxation) -> list[list[Variable]]:
    """Which variables to keep whole: ever more of them, for as long as that is affordable."""
    if model.program.size > MOST_BRANCHED:
        return [[], model.choices]
    return [[], model.choices, model.counts]


def prove(model: Relaxation, objective: Expression, whole: list[Variable]) -> Outcome:
    nodes = max(EFFORT // model.program.size, 1)
    return model.program.minimise(objective, whole, nodes, PROOF_GAP)


def is_infeasible(model: Relaxation, whole: list[Variable]) -> bool:
    """True only if that is proved."""
    return prove(model, Expression(), whole).bound == inf


def good_flows(model: Relaxation, objective: Expression) -> Outcome:
    """Choose trucks and faces with fractional trips, then look for whole trips near those."""
    program = model.program
    rough = program.minimise(objective, model.choices, GOOD_NODES, GOOD_GAP)
    if rough.solution is None:
        return rough
    for trips in model.trips.values():
        near = rough.value(trips)
        most = ceil(near) + NEARBY_TRIPS if near > SLIVER else 0
        program.confine(trips, max(floor(near) - NEARBY_TRIPS, 0), most)
    whole = [*model.choices, *model.trips.values()]
    nearby = program.minimise(objective, whole, GOOD_NODES, GOOD_GAP)
    for trips in model.trips.values():
        program.confine(trips)
    if nearby.solution is None:
        return program.minimise(objective, whole, GOOD_NODES, GOOD_GAP)
    return Outcome(rough.bound, nearby.solution)


def least_ratio(
    minimise: Callable[[Expression], Outcome], amount: Expression, per: Expression
) -> Outcome:
    """The flows with the least `amount / per`, where `per` is positive in all flows.

    Dinkelbach's method: the ratio is least once no flows make `amount - ratio * per` negative.
    """
    best = minimise(amount)
    while best.solution is not None:
        ratio = best.value(amount) / best.value(per)
        trial = minimise(amount - ratio * per)
        if trial.solution is None or trial.value(amount - ratio * per) > -SLIVER:
            break
        best = trial
    return best
