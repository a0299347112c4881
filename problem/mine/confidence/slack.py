"""How much slack the next plan should have, and where, judged from the replays of a plan like it.

Spare time and spare tonnes stand in for each other. Replays tell how many tonnes each dump would
lose if the shift ended so long after the plan does, and so what each mix of the two would cost.
"""

from math import ceil, inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from problem.arrays import Floats
from problem.mine.confidence.trials import Trial
from problem.mine.evaluation.timeline import timeline
from problem.mine.local_search.targets import Targets
from problem.mine.plan import Plan
from problem.mine.records import column

_MOST_SPARE, _STEPS = 0.4, 49  # of the shift
_RISK_SHARES = (0.35, 1.0)  # of the risk that is allowed, between which an attempt aims
_WORK_DOUBT = (0.99, 1.03)  # the trucks' time that a load takes, against that in the plan at hand
_PRICE_DOUBT = 0.015
_BATTERY_RISK_SHARE = 0.03


class Option(NamedTuple):
    trucks_lacking: int
    truck_min: float  # that it takes in all, as a measure of cost
    spare_min: float
    dump_t: Floats


def targets_for(
    plan: Plan, trial: Trial, confidence: float, wants_tonnes: bool, rng: Generator
) -> Targets:
    """The cheapest mix, under some doubt so that attempts differ.

    wants_tonnes: whether the search is for output, which makes time the dear kind of slack.
    """
    scenario, solution = plan.scenario, plan.solution
    unloads_end, shift_min = next(trial.shifts()).unloads_end, scenario.shift_min
    planned_t, min_t = solution.tonnes_by_dump(scenario), column(scenario.dumps, "min_t")
    payload_t = planned_t.sum() / len(solution)
    room_t = np.maximum(column(scenario.dumps, "max_t") - min_t - payload_t, 0)
    trip_min = timeline(scenario, solution).spans_min.sum() / len(solution)
    trip_min *= rng.uniform(*_WORK_DOUBT)
    risk = (1 - confidence) * np.exp(rng.uniform(*np.log(_RISK_SHARES)))
    available, options = sum(truck.count for truck in scenario.trucks), []
    for spare_min in np.linspace(0, _MOST_SPARE * shift_min, _STEPS).tolist():
        arrived_t = trial.replay.dump_t(unloads_end, plan.kpis["makespan_min"] + spare_min)
        lost_t = (planned_t[:, None] - arrived_t) * (min_t > 0)[:, None]
        if (extra_t := _covering(lost_t, room_t, risk)) is not None:
            work_min = trip_min * max((min_t + extra_t).sum() / payload_t, 1)
            trucks = ceil(work_min / (shift_min - spare_min))
            truck_min = spare_min if wants_tonnes else trucks * shift_min + work_min
            options.append(
                Option(max(trucks - available, 0), truck_min, spare_min, min_t + extra_t)
            )
    options = options or [Option(0, inf, spare_min, min_t + room_t.clip(max=min_t))]
    doubts = np.exp(rng.normal(0, _PRICE_DOUBT, available + 1))  # by fleet, or near enough
    best = min(
        options,
        key=lambda own: (
            own.trucks_lacking,
            own.truck_min * doubts[min(int(own.truck_min // shift_min), available)],
        ),
    )
    return Targets(
        tuple(best.dump_t.tolist()),
        spare_min=best.spare_min,
        energy_margin=_energy_margin(plan, confidence),
    )


def _covering(lost_t: Floats, room_t: Floats, risk: float) -> Floats | None:
    """Tonnes by dump that make up for the losses in all but that share of the replays.

    Every dump is covered to the same rank among its own losses. None if max_t leaves no room.
    """
    ordered = np.sort(lost_t, axis=1)
    ranks = np.array([np.searchsorted(*own) for own in zip(ordered, lost_t, strict=True)], float)
    ranks[lost_t > room_t[:, None]] = inf
    rank = np.quantile(ranks.max(axis=0), 1 - risk, method="inverted_cdf")
    return None if rank == inf else np.minimum(ordered[:, int(rank)], room_t)


def _energy_margin(plan: Plan, confidence: float) -> float:
    """Batteries are a cheap place for slack, so they get a small share of the risk.

    It is the same for every attempt, so that each can take up the plans of the others.
    """
    chances = 2 * sum(truck.count for truck in plan.scenario.trucks)  # to run low, in a shift
    risk = _BATTERY_RISK_SHARE * (1 - confidence) / chances
    return float(-ndtri(risk) * plan.scenario.noise.energy_cv)
