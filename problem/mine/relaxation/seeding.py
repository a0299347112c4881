"""Good flows for the search to start from."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from problem.cores import usable_cores
from problem.mine.relaxation.limits import NO_MARGINS, Margins
from problem.mine.relaxation.measures import allow_for_queues, busiest_min, measure
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.rounding import close_faces, round_trips, too_many_faces
from problem.mine.relaxation.search import best_flows, rough_flows
from problem.mine.relaxation.solver import Expression, SolverResult, total
from problem.mine.scenario import Scenario


class Caution(NamedTuple):
    """A timetable loses time that the flows know nothing of, by an amount that varies by mine."""

    margins: Margins = NO_MARGINS
    queues: float = 0  # their severity


GROWING_CAUTION = (
    Caution(Margins(0.99), queues=0.1),
    Caution(Margins(0.97)),
    Caution(Margins(0.97), queues=0.25),
    Caution(Margins(0.95), queues=0.4),
    Caution(Margins(0.93), queues=0.2),
    Caution(Margins(0.93), queues=0.7),
    Caution(Margins(0.89, blend=0.7), queues=0.4),
    Caution(Margins(0.8)),
)
COMPROMISE = Caution(Margins(0.93), queues=0.3)
TIE_BREAK = 1e-3


class Flows(NamedTuple):
    trips: dict[tuple[str, str, str], int]  # by a group's first shovel, dump and type of truck
    trucks: dict[str, int]


def trade_offs(scenario: Scenario, objectives: Sequence[str]) -> list[Flows]:
    """Distinct flows: each objective's best, compromises, and some with time to spare.

    Empty if none is found, as when the relaxation is infeasible.
    """
    model = Relaxation(scenario)
    scales = _scales(model, objectives)
    if not scales:
        return []

    def cautious(recipe: tuple[dict[str, float], Caution]) -> Flows | None:
        weights, caution = recipe
        own = Relaxation(scenario, caution.margins)
        return _flows(own, _weighted(own, weights, scales, caution.queues), rough_flows)

    leading = _weighted(model, _favouring(objectives[0], objectives), scales)
    with ThreadPoolExecutor(usable_cores()) as pool:  # HiGHS releases the GIL as it solves
        first = pool.submit(_flows, model, leading, best_flows)
        others = list(pool.map(cautious, _recipes(objectives)))
    candidates = [first.result(), *others]
    return [flows for n, flows in enumerate(candidates) if flows and flows not in candidates[:n]]


def _favouring(kpi: str, objectives: Sequence[str]) -> dict[str, float]:
    return dict.fromkeys(objectives, TIE_BREAK) | {kpi: 1}


def _recipes(objectives: Sequence[str]) -> Iterator[tuple[dict[str, float], Caution]]:
    first, *others = objectives
    for kpi in others:
        yield _favouring(kpi, objectives), Caution()
    for caution in GROWING_CAUTION:
        yield _favouring(first, objectives), caution
    if "cost" in others:
        for caution in GROWING_CAUTION[::2]:
            yield _favouring("cost", objectives), caution
    if others:
        yield dict.fromkeys(objectives, 1), COMPROMISE
        for kpi in others[:3]:
            yield _favouring(first, objectives) | {kpi: 0.1}, COMPROMISE


def _scales(model: Relaxation, objectives: Sequence[str]) -> dict[str, float]:
    """The size of each objective: its largest at the optima of them all, in fractional flows."""
    amounts = {kpi: measure(model, kpi).amount for kpi in objectives}
    optima = [model.program.minimise(amount) for amount in amounts.values()]
    if any(optimum.solution is None for optimum in optima):
        return {}
    scales = {}
    for kpi, amount in amounts.items():
        values = [optimum.value(amount) for optimum in optima]
        scales[kpi] = max(*map(abs, values), 1)
    return scales


def _weighted(
    model: Relaxation, weights: dict[str, float], scales: dict[str, float], queues: float = 0
) -> Expression:
    """The weighted sum, large enough for the solver's tolerances.

    Ties go to the flows with time to spare.
    """
    trucks = sum(fleet.truck.count for fleet in model.fleets)
    mean_min = total(fleet.working_min for fleet in model.fleets) * (1 / trucks)
    terms = [weight / scales[kpi] * measure(model, kpi).amount for kpi, weight in weights.items()]
    if queues:
        terms.append(
            weights.get("cost", 0) / scales.get("cost", 1) * allow_for_queues(model, queues)
        )
    terms.append(TIE_BREAK / model.scenario.shift_min * (mean_min + busiest_min(model)))
    return total(1000 * term for term in terms)


def _flows(
    model: Relaxation,
    objective: Expression,
    search: Callable[[Relaxation, Expression], SolverResult],
) -> Flows | None:
    outcome = search(model, objective)
    if outcome.solution is not None and too_many_faces(model, outcome):
        close_faces(model, objective)
        outcome = search(model, objective)
    if outcome.solution is None or not (trips := round_trips(model, outcome)):
        return None
    trucks = {truck.name: 0 for truck in model.scenario.trucks}
    trucks |= {fleet.truck.name: round(outcome.value(fleet.trucks)) for fleet in model.fleets}
    return Flows(
        {(lane.shovel.name, lane.dump.name, lane.truck.name): n for lane, n in trips.items()},
        trucks,
    )
