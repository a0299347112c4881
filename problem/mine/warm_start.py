"""Genes for the first generation: the relaxation's flows, under dispatch policies that suit."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.losses import report_loss
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.scoring import CONSTRAINTS
from problem.mine.kpis import MAXIMISED, Limit
from problem.mine.relaxation import Caution, Flows, flows_for, truck_minute_weights
from problem.mine.scenario import Scenario
from problem.mine.shovels import shovel_groups

# Dispatch by policy loses more time than local search does, so most of these leave much to spare.
# A large mine gets only the first two.
CAUTIONS = (
    Caution(0.8, queues=6),
    Caution(0.94, queues=4),
    Caution(0.98, queues=2),
    Caution(0.88, queues=4),
    Caution(1, queues=1),
    Caution(0.7, queues=6),
)
# If those give it no plan: of thousands of loads, dispatch leaves out a few by chance.
LAST_RESORT, SPARE_TONNES, BLEND_USED = Caution(0.6, queues=6), 0.05, 0.7
TIE_BREAK = 1e-2
POLICIES_TRIED = 8  # for each starter
MOST_LANES_SOLVED = 6000  # over all the flows, so that a large mine starts soon
MOST_LANES_TRIED = 8000  # over a starter's policies, likewise


def warm_start(
    simulator: Simulator,
    objectives: Sequence[str],
    limits: Sequence[Limit],
    count: int,
    rng: Generator,
) -> Floats:
    """The flows take turns, each with its best policy first. Empty if no flows are found."""
    genome, lanes, ranked = simulator.genome, max(len(simulator.mine.lanes), 1), []
    weights = truck_minute_weights(simulator.scenario, objectives) if count else {}
    recipes = list(_recipes(objectives)) if weights else []
    affordable, has_plan = max(MOST_LANES_SOLVED // lanes, 2), False
    policies = min(POLICIES_TRIED, max(MOST_LANES_TRIED // lanes, 1))
    tried = policies * count // min(len(recipes) or 1, affordable) + 1
    if len(recipes) > affordable:
        recipes[affordable:] = [(objectives[0], LAST_RESORT)]
    for kpi, caution in recipes:
        if has_plan and caution is LAST_RESORT:
            break
        own = {name: weight * (1 if name == kpi else TIE_BREAK) for name, weight in weights.items()}
        scenario = _padded(simulator.scenario) if caution is LAST_RESORT else simulator.scenario
        flows = flows_for(scenario, own, limits, caution, rng)
        if flows.trips:
            lane_t, trucks = laid_out(simulator, flows)
            styles = genome.random_styles(tried, rng)
            genes = genome.encode(np.tile(lane_t, (tried, 1)), np.tile(trucks, (tried, 1)), styles)
            scores = simulator.run(genes).scores
            value = -scores[kpi] if kpi in MAXIMISED else scores[kpi]
            violation = np.sum([scores[name] for name in CONSTRAINTS], axis=0)
            ranked.append(genes[np.lexsort((value, violation))])
            has_plan |= not violation.all()
    if not ranked:
        if count:
            report_loss("The search had no warm start: the model gave no flows of whole trips.")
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


def _padded(scenario: Scenario) -> Scenario:
    """Its flows still meet the real minimums and blends when some loads are left out."""
    dumps = tuple(
        dump.model_copy(
            update={
                "min_t": min((1 + SPARE_TONNES) * dump.min_t, (dump.min_t + dump.max_t) / 2),
                "grade_tolerance": {
                    element: BLEND_USED * most for element, most in dump.grade_tolerance.items()
                },
            }
        )
        for dump in scenario.dumps
    )
    return scenario.model_copy(update={"dumps": dumps})


def _recipes(objectives: Sequence[str]) -> Iterator[tuple[str, Caution]]:
    yield from ((objectives[0], caution) for caution in CAUTIONS)
    yield from ((kpi, CAUTIONS[3]) for kpi in objectives[1:])
