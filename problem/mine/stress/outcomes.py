"""What each replay has achieved when the shift ends."""

from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Bools, Floats
from problem.mine.scenario import Scenario
from problem.mine.schedule import DRIVES
from problem.mine.stress.draws import Draws
from problem.mine.stress.tasks import Work
from problem.mine.verifier.accounts import carbon_cost, co2_kg, energy_cost
from problem.mine.verifier.tolerances import DRIFT_MIN


class Outcomes(NamedTuple):
    """A column a replay."""

    tonnes: Floats
    cost: Floats
    wait_min: Floats
    co2_kg: Floats
    overrun_min: Floats
    spare_kwh: Floats
    dump_t: Floats  # a row a dump


def tally(scenario: Scenario, work: Work, draws: Draws, starts: Floats) -> Outcomes:
    prices, shift_min = scenario.prices, scenario.shift_min
    ends = starts + draws.minutes + draws.repair_min
    done = ends <= shift_min + DRIFT_MIN
    begun = done | (starts < shift_min)
    begun[work.first] = True  # so that the battery of a truck that only queued is seen too
    kwh, litres = (draws.kwh * done).sum(axis=0), (draws.litres * done).sum(axis=0)
    spans = np.minimum(ends[work.last], shift_min) - work.starts[:, None]
    working = np.clip(shift_min - starts, 0, draws.minutes)[work.are(*DRIVES, "load", "unload")]
    dump_t = _delivered(scenario, work, done)
    cost = (
        energy_cost(prices, kwh, litres)
        + carbon_cost(prices, kwh, litres)
        + _weighted_sum(work.by_type("labour_per_h")[work.last] / 60, spans)
        + sum(truck.type.cost_per_shift for truck in work.trucks)
        + _weighted_sum(work.by_type("maintenance_per_km") * work.column("km"), done)
    )
    return Outcomes(
        tonnes=dump_t.sum(axis=0),
        cost=cost,
        wait_min=np.maximum(spans.sum(axis=0) - working.sum(axis=0), 0),
        co2_kg=np.asarray(co2_kg(prices, kwh, litres)),
        overrun_min=np.where(done.all(axis=0), 0, ends.max(axis=0) - shift_min),
        spare_kwh=np.where(begun, draws.spare_kwh, inf).min(axis=0),
        dump_t=dump_t,
    )


def _delivered(scenario: Scenario, work: Work, done: Bools) -> Floats:
    unloads = work.are("unload")
    places = np.array([task.row.origin for task in work.tasks])[unloads]
    tonnes = work.by_type("payload_t")[unloads, None] * done[unloads]
    return np.array([tonnes[places == dump.name].sum(axis=0) for dump in scenario.dumps])


def _weighted_sum(weights: Floats, rows: Floats | Bools) -> Floats:
    """Not a matrix product, whose last digits depend on the machine."""
    return np.asarray((weights[:, None] * rows).sum(axis=0))
