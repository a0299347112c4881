"""Good flows for the search to start from."""

from collections.abc import Mapping, Sequence
from math import floor
from typing import NamedTuple

from numpy.random import Generator

from problem.mine.kpis import Limit
from problem.mine.relaxation.limits import Margins
from problem.mine.relaxation.measures import allow_for_queues, keep_within, measure
from problem.mine.relaxation.network import Lane
from problem.mine.relaxation.payloads import SLIVER
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.rounding import close_faces, round_trips, too_many_faces
from problem.mine.relaxation.search import best_flows, rough_flows
from problem.mine.relaxation.solver import Expression, Variable, total
from problem.mine.scenario import Scenario

TIE_BREAK = 1e-2  # for a minute's work
CIRCUIT_NODES, CIRCUIT_GAP = 300, 1e-3

LaneName = tuple[str, str, str]  # a group's first shovel, a dump and a type of truck


class Caution(NamedTuple):
    """A timetable loses time that the flows know nothing of, by an amount that varies by mine."""

    use: float = 1  # the share of the trucks' and stations' time that the flows may fill
    queues: float = 1  # times the usual estimate
    noise: float = 0  # on what a lane's minutes cost, so that one goal gives varied flows


class Flows(NamedTuple):
    trips: dict[LaneName, int]
    trucks: dict[str, int]  # by type
    circuits: dict[LaneName, int]  # the trucks that keep to each lane, if they all keep to one


def flows_for(
    scenario: Scenario,
    weights: Mapping[str, float],
    limits: Sequence[Limit],
    caution: Caution,
    rng: Generator,
    is_thorough: bool = False,
) -> Flows | None:
    """Whole trips that are good on the weighted KPIs. A truck's minute should weigh about 1."""
    model, objective = _program(scenario, weights, limits, caution, rng)
    search = best_flows if is_thorough else rough_flows
    result = search(model, objective)
    if result.solution is not None and too_many_faces(model, result):
        close_faces(model, objective)
        result = search(model, objective)
    if result.solution is None or not (trips := round_trips(model, result)):
        return None
    trucks = {fleet.truck.name: round(result.value(fleet.trucks)) for fleet in model.fleets}
    return Flows(_named(trips), trucks, {})


def circuits_for(
    scenario: Scenario, weights: Mapping[str, float], limits: Sequence[Limit], rng: Generator
) -> Flows | None:
    """Flows in which each truck shuttles on one lane. They fall into step, and queue little."""
    model, objective = _program(scenario, weights, limits, Caution(queues=0, noise=0.002), rng)
    circuits = _add_circuits(model)
    whole = [*model.counts, *circuits.values()]
    result = model.program.minimise(objective, whole, CIRCUIT_NODES, CIRCUIT_GAP)
    if result.solution is None:
        return None
    trips, trucks = (
        _named({lane: round(result.value(count)) for lane, count in own.items()})
        for own in (model.trips, circuits)
    )
    fleet = {fleet.truck.name: round(result.value(fleet.trucks)) for fleet in model.fleets}
    return Flows(trips, fleet, trucks)


def truck_minute_weights(scenario: Scenario, kpis: Sequence[str]) -> dict[str, float]:
    """Before there is any plan to judge by. Empty if the relaxation is infeasible."""
    model = Relaxation(scenario)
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
) -> tuple[Relaxation, Expression]:
    model = Relaxation(scenario, Margins(caution.use))
    keep_within(model, limits)
    terms = [allow_for_queues(model, caution.queues, weights)]
    for kpi, weight in weights.items():
        amount, per = measure(model, kpi)  # which is negated already if it is maximised
        terms.append(abs(weight) / (1 if per is None else _blended_t(scenario)) * amount)
    terms += [TIE_BREAK * fleet.working_min for fleet in model.fleets]
    for lane, trips in model.trips.items() if caution.noise else ():
        terms.append(rng.normal(0, caution.noise) * lane.minutes * trips)
    return model, total(terms)


def _add_circuits(model: Relaxation) -> dict[Lane, Variable]:
    program, circuits = model.program, {}
    for fleet in model.fleets:
        starts, returns = fleet.network.starts, fleet.network.returns
        free_min = model.scenario.shift_min - fleet.truck.maintenance_min
        for lane, trips in fleet.trips.items():
            start, back = starts.get(lane.face.name), returns.get((lane.dump.name, lane.face.name))
            trucks = circuits[lane] = program.variable()
            most = 0
            if start and back:
                round_min = lane.minutes + back.minutes
                most = floor((free_min - start.minutes + back.minutes) / round_min + SLIVER)
                program.require(fleet.returns[lane.dump.name, lane.face.name] >= trips - trucks)
            program.require(trips <= most * trucks)
            program.require(trips >= trucks)
        program.require(total(circuits[lane] for lane in fleet.trips) == fleet.trucks)
    return circuits


def _blended_t(scenario: Scenario) -> float:
    return max(sum(dump.min_t for dump in scenario.dumps if dump.grade_target), 1)


def _named(counts: Mapping[Lane, int]) -> dict[LaneName, int]:
    return {
        (lane.shovel.name, lane.dump.name, lane.truck.name): n for lane, n in counts.items() if n
    }
