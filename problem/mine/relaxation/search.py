"""How hard to search the relaxation. Effort follows its size, never the clock."""

from collections.abc import Callable
from math import ceil, floor, inf

from problem.mine.payloads import SLIVER
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.solver import Expression, SolverResult, Variable

EFFORT = 60_000  # nodes x variables, so that larger programs branch less
# Past these numbers of variables, whole trips and then whole faces cost much and prove little.
SMALL = 400
SMALL_IF_FACES_ARE_CHOSEN = 250
LARGE = 1000
PROOF_GAP = 1e-7
ROUGH_GAP, ROUGH_NODES = 2e-3, 40
NEARBY_TRIPS = 3  # how far a lane's whole trips are sought from its fractional ones


def choices(model: Relaxation) -> list[Variable]:
    """The whole numbers that matter most: the trucks used and the faces worked."""
    trucks = [fleet.trucks for fleet in model.fleets]
    return trucks if model.program.size > LARGE else [*trucks, *model.active.values()]


def levels(model: Relaxation) -> list[list[Variable]]:
    """Which variables to keep whole: ever more of them, for as long as that is affordable."""
    return [[], choices(model), model.counts] if _is_small(model) else [[], choices(model)]


def prove(model: Relaxation, objective: Expression, whole: list[Variable]) -> SolverResult:
    return model.program.minimise(objective, whole, _nodes(model), PROOF_GAP)


def is_infeasible(model: Relaxation, whole: list[Variable]) -> bool:
    """True only if that is proved."""
    return prove(model, Expression(), whole).bound == inf


def is_possible(model: Relaxation) -> bool:
    """As far as can be proved."""
    return not any(is_infeasible(model, whole) for whole in levels(model))


def rough_flows(model: Relaxation, objective: Expression) -> SolverResult:
    """Good flows in which trips may be fractional."""
    return model.program.minimise(
        objective, choices(model), min(_nodes(model), ROUGH_NODES), ROUGH_GAP
    )


def best_flows(model: Relaxation, objective: Expression) -> SolverResult:
    """The best whole trips found, or rough flows if there are none or the program is not small."""
    rough = rough_flows(model, objective)
    if rough.solution is None or not _is_small(model):
        return rough
    anywhere = prove(model, objective, model.counts)
    if anywhere.bound == inf:
        return anywhere
    with model.program.confined(_nearby(model, rough)):
        nearby = prove(model, objective, model.counts)
    found = (result for result in (anywhere, nearby) if result.solution is not None)
    return min(found, key=lambda result: result.value(objective), default=rough)


def least_ratio(
    minimise: Callable[[Expression], SolverResult], amount: Expression, per: Expression
) -> SolverResult:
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


def _is_small(model: Relaxation) -> bool:
    return model.program.size <= (SMALL_IF_FACES_ARE_CHOSEN if model.active else SMALL)


def _nodes(model: Relaxation) -> int:
    return max(EFFORT // model.program.size, 1)


def _nearby(model: Relaxation, rough: SolverResult) -> dict[Variable, tuple[float, float]]:
    """A few trips more or fewer, on the lanes in use."""
    counts = {trips: rough.value(trips) for trips in model.trips.values()}
    return {
        trips: (max(floor(count) - NEARBY_TRIPS, 0), ceil(count) + NEARBY_TRIPS)
        if count > SLIVER
        else (0, 0)
        for trips, count in counts.items()
    }
