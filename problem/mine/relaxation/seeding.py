"""Good flows for the search to start from."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import NamedTuple

from numpy.random import Generator

from problem.mine.kpis import MAXIMISED, Limit
from problem.mine.queueing import QUEUE_POWER, QUEUE_TRUCKS
from problem.mine.rates import rates
from problem.mine.relaxation.circuits import add_circuits
from problem.mine.relaxation.fleet_choice import good_fleets
from problem.mine.relaxation.limits import Margins
from problem.mine.relaxation.measures import measure, relaxation_within, station_minutes
from problem.mine.relaxation.network import Lane
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.rounding import close_faces, round_trips, too_many_faces
from problem.mine.relaxation.search import best_flows, choices, rough_flows
from problem.mine.relaxation.solver import Expression, SolverResult, Variable, on_failure, total
from problem.mine.scenario import Scenario

TIE_BREAK, QUEUE_TIE_BREAK = 0.01, 0.05  # for a minute of work, and for one in a queue
TANGENT_USES = (0.0, 0.5, 0.62, 0.72, 0.81, 0.89, 0.96)  # at which the queueing curve is followed
CIRCUIT_NODES, CIRCUIT_GAP = 400, 1e-3
LEAST_HALVED_USE = 0.94
BOLD_QUEUES = 0.4  # allowed for, where caution leaves no hope
_LOST_START = "A start from the model's flows was lost"

LaneName = tuple[str, str, str]  # a group's first shovel, a dump and a type of truck


class Caution(NamedTuple):
    """A timetable loses time that the flows know nothing of, by an amount that varies by mine."""

    use: float = 1  # the share of the trucks' and stations' time that the flows may fill
    queues: float = 1  # times the usual estimate
    noise: float = 0  # on what a lane's minutes cost, so that one goal gives varied flows
    fleet: int = 0  # how many fleets that look better are passed over, as they may be too tight


class Flows(NamedTuple):
    """Its tables are empty if none were found."""

    trips: dict[LaneName, int]
    trucks: dict[str, int]  # by type
    circuits: dict[LaneName, int]  # the trucks that keep to each lane, if they all keep to one
    work: float  # what finding them took, in nominal microseconds


def flows_for(
    scenario: Scenario,
    weights: Mapping[str, float],
    limits: Sequence[Limit],
    caution: Caution,
    rng: Generator,
    is_thorough: bool = False,
    to_beat: float = inf,
) -> Flows:
    """Whole trips that are good on the weighted KPIs. A truck's minute should weigh about 1.

    to_beat: on those KPIs. Where the caution leaves no hope of that, less is taken.
    """
    work = 0.0
    with on_failure(_LOST_START):
        while True:
            model, weighted, objective = _program(scenario, weights, limits, caution, rng)
            if caution.fleet:
                _keep_to(
                    model, good_fleets(model, objective, weighted, to_beat, rng), caution.fleet
                )
            result = _on_few_enough_faces(
                model, objective, best_flows if is_thorough else rough_flows
            )
            bolder = _bolder(caution, result, weighted, to_beat)
            if bolder[:2] == caution[:2]:
                trips = {} if result.solution is None else round_trips(model, result)
                return _flows(model, result, trips, {})._replace(work=work + model.program.work)
            caution, is_thorough, to_beat, work = bolder, False, inf, work + model.program.work
    return Flows({}, {}, {}, work)


def _keep_to(model: Relaxation, fleets: list[dict[Variable, int]], passed_over: int) -> None:
    if fleets:
        for trucks, count in fleets[passed_over % len(fleets)].items():
            model.program.confine(trucks, count, count)


def _on_few_enough_faces(
    model: Relaxation,
    objective: Expression,
    search: Callable[[Relaxation, Expression], SolverResult],
) -> SolverResult:
    result = search(model, objective)
    if result.solution is None or not too_many_faces(model, result):
        return result
    close_faces(model, objective)
    return search(model, objective)


def _bolder(
    caution: Caution, result: SolverResult, weighted: Expression, to_beat: float
) -> Caution:
    """The same if its flows will do. The mine may have less to spare, or nothing."""
    if result.solution is None:
        return caution._replace(use=(1 + caution.use) / 2 if caution.use < LEAST_HALVED_USE else 1)
    is_futile = result.value(weighted) >= to_beat
    return Caution(queues=min(caution.queues, BOLD_QUEUES)) if is_futile else caution


def circuits_for(
    scenario: Scenario,
    weights: Mapping[str, float],
    limits: Sequence[Limit],
    rng: Generator,
    to_beat: float = inf,
) -> Flows:
    """As `flows_for`, where each truck shuttles on one lane."""
    with on_failure(_LOST_START):
        caution = Caution(queues=0, noise=0.002)
        model, weighted, objective = _program(scenario, weights, limits, caution, rng)
        circuits, teams = add_circuits(model)
        model.program.require(weighted <= to_beat)
        result = model.program.minimise(
            objective, [*choices(model), *teams], CIRCUIT_NODES, CIRCUIT_GAP
        )
        if result.solution is not None:  # with its teams settled, whole trips are quickly found
            for team in teams:
                model.program.confine(team, *2 * [round(result.value(team))])
            result = model.program.minimise(objective, model.counts, CIRCUIT_NODES, CIRCUIT_GAP)
        trips, trucks = (
            {lane: round(result.value(n)) for lane, n in own.items() if result.solution is not None}
            for own in (model.trips, circuits)
        )
        return _flows(model, result, trips, trucks)
    return Flows({}, {}, {}, 0)


def rough_bound(scenario: Scenario, kpi: str, limits: Sequence[Limit]) -> tuple[float, float]:
    """On the search's own plans, with fractional trips, and the work it took. A ratio's is 0."""
    least, work = -inf, 0.0
    with on_failure(f"Local search had no bound on {kpi} to steer by"):
        model = relaxation_within(scenario, limits, for_search=True)
        amount, per = measure(model, kpi)
        least, work = rough_flows(model, amount).bound if per is None else 0, model.program.work
    return -least if kpi in MAXIMISED else least, work


def truck_minute_weights(scenario: Scenario, kpis: Sequence[str]) -> dict[str, float]:
    """Before there is any plan to judge by. Empty if no flows are found."""
    first = SolverResult(-inf, None)
    with on_failure(_LOST_START):
        model = Relaxation(scenario, for_search=True)
        measures = {kpi: measure(model, kpi) for kpi in kpis}
        first = model.program.minimise(measures[kpis[0]].amount)
    if first.solution is None:
        return {}
    minutes = first.value(total(fleet.working_min for fleet in model.fleets))
    return {
        kpi: minutes
        * (1 if per is None else _blended_t(scenario))
        / max(abs(first.value(amount)), 1)
        for kpi, (amount, per) in measures.items()
    }


def _program(
    scenario: Scenario,
    weights: Mapping[str, float],
    limits: Sequence[Limit],
    caution: Caution,
    rng: Generator,
) -> tuple[Relaxation, Expression, Expression]:
    """With the weighted KPIs, and the objective that adds queues, noise and a tie-break."""
    model = relaxation_within(scenario, limits, Margins(caution.use), for_search=True)
    queue_min = caution.queues * _expected_queue_min(model)
    _allow_for(model, queue_min, limits)
    wages = min(rates(scenario.prices, fleet.truck)["cost"].minute for fleet in model.fleets)
    per_min = weights.get("cost", 0) * wages + weights.get("wait_min", 0) + QUEUE_TIE_BREAK
    terms = []
    for kpi, weight in weights.items():
        amount, per = measure(model, kpi)  # which is negated already if it is maximised
        terms.append(abs(weight) / (1 if per is None else _blended_t(scenario)) * amount)
    extras = [per_min * queue_min, *(TIE_BREAK * fleet.working_min for fleet in model.fleets)]
    for lane, trips in model.trips.items() if caution.noise else ():
        extras.append(rng.normal(0, caution.noise) * lane.minutes * trips)
    return model, total(terms), total(terms + extras)


def _expected_queue_min(model: Relaxation) -> Expression:
    """It makes the flows spread their trips over the stations. It is no bound."""
    shift_min, power = model.scenario.shift_min, QUEUE_POWER
    return total(
        QUEUE_TRUCKS
        * model.program.largest(
            power * at ** (power - 1) * busy_min - (power - 1) * at**power * shift_min
            for at in TANGENT_USES
        )
        for busy_min in station_minutes(model)
    )


def _allow_for(model: Relaxation, queue_min: Expression, limits: Sequence[Limit]) -> None:
    """The trucks must have the time for it, and it counts toward a limit on waiting."""
    spare_min = total(
        fleet.roster.free_min - fleet.working_min - total(fleet.held_min.values())
        for fleet in model.fleets
    )
    model.program.require(queue_min <= spare_min)
    for kpi, value, is_most in limits:
        if kpi == "wait_min" and is_most:
            model.program.require(measure(model, kpi).amount + queue_min <= value)


def _flows(
    model: Relaxation, result: SolverResult, trips: dict[Lane, int], circuits: dict[Lane, int]
) -> Flows:
    trucks = {own.truck.name: round(result.value(own.trucks)) for own in model.fleets if trips}
    return Flows(_named(trips), trucks, _named(circuits), model.program.work)


def _blended_t(scenario: Scenario) -> float:
    return max(sum(dump.min_t for dump in scenario.dumps if dump.grade_target), 1)


def _named(counts: Mapping[Lane, int]) -> dict[LaneName, int]:
    return {
        (lane.shovel.name, lane.dump.name, lane.truck.name): n for lane, n in counts.items() if n
    }
