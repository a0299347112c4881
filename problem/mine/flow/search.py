"""How hard to search the relaxation. Effort follows its size, never the clock."""

from collections.abc import Callable
from math import ceil, floor, inf

from problem.mine.flow.payloads import SLIVER
from problem.mine.flow.relaxation import Relaxation
from problem.mine.flow.solver import Expression, Outcome, Variable

EFFORT = 60_000  # nodes x variables, so that larger programs branch less
MOST_BRANCHED = 400  # with more variables than this, whole trips cost much and add little
PROOF_GAP = 1e-7
GOOD_NODES = 100
GOOD_GAP = 2e-3
NEARBY_TRIPS = 3


def levels(model: Relaxation) -> list[list[Variable]]:
    """Which variables to keep whole: ever more of them, for as long as that is affordable."""
    return [[], model.choices, model.counts] if _is_small(model) else [[], model.choices]


def prove(model: Relaxation, objective: Expression, whole: list[Variable]) -> Outcome:
    return model.program.minimise(objective, whole, _nodes(model), PROOF_GAP)


def is_infeasible(model: Relaxation, whole: list[Variable]) -> bool:
    """True only if that is proved."""
    return prove(model, Expression(), whole).bound == inf


def rough_flows(model: Relaxation, objective: Expression) -> Outcome:
    """Good flows with whole trucks and faces, but fractional trips."""
    return model.program.minimise(objective, model.choices, _nodes(model), GOOD_GAP)


def whole_flows(model: Relaxation, objective: Expression, rough: Outcome) -> Outcome:
    """Good whole trips near the rough ones. It looks further afield only if it has to."""
    if rough.solution is None:
        return rough
    chosen = {choice: (round(rough.value(choice)),) * 2 for choice in model.choices}
    counts = {trips: rough.value(trips) for trips in model.trips.values()}
    nearby = {
        trips: (max(floor(count) - NEARBY_TRIPS, 0), ceil(count) + NEARBY_TRIPS)
        for trips, count in counts.items()
    }
    unused = {trips: (0, 0) for trips, count in counts.items() if count < SLIVER}
    for ranges in (nearby | unused | chosen, nearby | chosen, nearby):
        with model.program.confined(ranges):
            outcome = model.program.minimise(objective, nearby | chosen, GOOD_NODES, GOOD_GAP)
        if outcome.solution is not None:
            break
    return outcome


def best_flows(model: Relaxation, objective: Expression) -> Outcome:
    """Whole trips, from a search of them all as well if the program is small."""
    outcomes = [whole_flows(model, objective, rough_flows(model, objective))]
    if _is_small(model):
        outcomes.append(prove(model, objective, model.counts))
    found = (outcome for outcome in outcomes if outcome.solution is not None)
    return min(found, key=lambda outcome: outcome.value(objective), default=outcomes[0])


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


def _nodes(model: Relaxation) -> int:
    return max(EFFORT // model.program.size, 1)


def _is_small(model: Relaxation) -> bool:
    return model.program.size <= MOST_BRANCHED
