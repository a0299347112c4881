"""Genes for the first generation: the relaxation's flows, under dispatch policies that suit."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.scoring import CONSTRAINTS
from problem.mine.kpis import MAXIMISED, Limit
from problem.mine.relaxation import Caution, Flows, flows_for, truck_minute_weights
from problem.mine.shovels import shovel_groups

# Dispatch by policy loses more time than local search does, so most of these leave much to spare.
# A large mine gets only the first two, of which one should be sure to give a plan.
CAUTIONS = (
    Caution(0.8, queues=6),
    Caution(0.94, queues=4),
    Caution(0.98, queues=2),
    Caution(0.88, queues=4),
    Caution(1, queues=1),
    Caution(0.7, queues=6),
)
TIE_BREAK = 1e-2
POLICIES_TRIED = 8  # for each starter
MOST_LANES_SOLVED = 6000  # over all the flows, so that a large mine starts soon


def warm_start(
    simulator: Simulator,
    objectives: Sequence[str],
    limits: Sequence[Limit],
    count: int,
    rng: Generator,
) -> Floats:
    """The flows take turns, each with its best policy first. Empty if no flows are found."""
    genome, ranked = simulator.genome, []
    weights = truck_minute_weights(simulator.scenario, objectives) if count else {}
    recipes = list(_recipes(objectives)) if weights else []
    recipes = recipes[: max(MOST_LANES_SOLVED // max(len(simulator.mine.lanes), 1), 2)]
    for kpi, caution in recipes:
        own = {name: weight * (1 if name == kpi else TIE_BREAK) for name, weight in weights.items()}
        flows = flows_for(simulator.scenario, own, limits, caution, rng)
        if flows.trips:
            tried = POLICIES_TRIED * count // len(recipes) + 1
            lane_t, trucks = laid_out(simulator, flows)
            styles = genome.random_styles(tried, rng)
            genes = genome.encode(np.tile(lane_t, (tried, 1)), np.tile(trucks, (tried, 1)), styles)
            scores = simulator.run(genes).scores
            value = -scores[kpi] if kpi in MAXIMISED else scores[kpi]
            violation = np.sum([scores[name] for name in CONSTRAINTS], axis=0)
            ranked.append(genes[np.lexsort((value, violation))])
    if not ranked:
        return np.empty((0, genome.size))
    return np.resize(np.stack(ranked, axis=1), (count, genome.size))


def laid_out(simulator: Simulator, flows: Flows) -> tuple[Floats, Ints]:
    """Their tonnes by lane and their trucks by type."""
    scenario, lanes = simulator.scenario, simulator.mine.lanes
    trips = [flows.trips.get(name, 0) for name in lane_names(simulator)]
    trucks = [flows.trucks.get(truck.name, 0) for truck in scenario.trucks]
    return np.array(trips) * lanes["payload_t"], np.array(trucks)


def lane_names(simulator: Simulator) -> list[tuple[str, str, str]]:
    scenario = simulator.scenario
    shovels = list(shovel_groups(scenario))
    return [
        (shovels[group], scenario.dumps[dump].name, scenario.trucks[truck_type].name)
        for group, dump, truck_type in simulator.mine.lanes[["group", "dump", "type"]].tolist()
    ]


def _recipes(objectives: Sequence[str]) -> Iterator[tuple[str, Caution]]:
    yield from ((objectives[0], caution) for caution in CAUTIONS)
    yield from ((kpi, CAUTIONS[3]) for kpi in objectives[1:])
