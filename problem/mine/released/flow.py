from collections.abc import Sequence
from typing import NamedTuple

from numpy.random import default_rng

from problem.mine.relaxation import Caution, flows_for, truck_minute_weights
from problem.mine.relaxation import bounds as bounds
from problem.mine.relaxation import why_infeasible as why_infeasible
from problem.mine.scenario import Scenario

_TIE_BREAK = 1e-3


class Flows(NamedTuple):
    trips: dict[tuple[str, str, str], int]  # by a group's first shovel, dump and type of truck
    trucks: dict[str, int]


def trade_offs(scenario: Scenario, objectives: Sequence[str]) -> list[Flows]:
    """Distinct flows: each objective's best, a compromise, and some with time to spare.

    Empty if none is found, as when the relaxation is infeasible.
    """
    if not (even := truck_minute_weights(scenario, objectives)):
        return []
    slight = {kpi: _TIE_BREAK * weight for kpi, weight in even.items()}
    leading = [slight | {kpi: even[kpi]} for kpi in objectives]
    recipes = [(weights, Caution(queues=0)) for weights in leading]
    recipes += [(leading[0], Caution(use)) for use in (0.97, 0.93, 0.8)] + [(even, Caution(0.93))]
    no_trucks, found = {truck.name: 0 for truck in scenario.trucks}, []
    for weights, caution in recipes:
        flows = flows_for(scenario, weights, [], caution, default_rng(0))
        if flows.trips:
            found.append(Flows(flows.trips, no_trucks | flows.trucks))
    return [flows for at, flows in enumerate(found) if flows not in found[:at]]
