"""Polishes many starts a little, and the most promising of them a lot.

Moves hardly ever free a whole truck, so the choice of fleet is made here, between starts.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats
from problem.mine.engine.results import in_scenario_terms, rounded
from problem.mine.engine.simulator import Simulator
from problem.mine.flow import Flows
from problem.mine.kpis import KPIS
from problem.mine.plan import Plan, spell_out
from problem.mine.polish.sweep import Outcome, sweep
from problem.mine.polish.tariff import tariff_for
from problem.mine.polish.tasks import Task
from problem.mine.polish.timetable import rota_of
from problem.mine.rehearsal.drafts import Drafter
from problem.mine.verifier import verify


class Round(NamedTuple):
    starts: int
    effort: float  # its share
    overrun_price: float  # in choosing who goes on


ROUNDS = (
    Round(20, 0.15, 1),
    Round(5, 0.2, 2),
    Round(3, 0.25, 4),
    Round(2, 0.2, 8),
    Round(2, 0.2, 8),
)
MOST_MOVES_A_TRIP = 100_000
# A much hastier sweep can rank its start, but does the routes more harm than good.
FEWEST_MOVES_A_TRIP = 450
_POLICIES_TRIED = 24


def race(simulator: Simulator, flows: list[Flows], task: Task, rng: Generator) -> Plan | None:
    """The best plan found that keeps every rule."""
    genes = [] if task.genes is None else [task.genes]
    genes += [_drivable(simulator, own, task.most_trucks, rng) for own in flows]
    shifts = [simulator.run(row[None]) for row in genes]
    shifts = [shift for shift in shifts if len(shift.trips)]
    if not shifts:
        return None
    mine = simulator.mine
    tariff = tariff_for(mine, task.kpi, shifts[0].scores[0])
    trips, trucks = len(shifts[0].trips), shifts[0].scores["trucks"][0]
    moves = min(task.seconds / _move_seconds(trucks), MOST_MOVES_A_TRIP * trips)
    racing = [rota_of(mine, shift) for shift in shifts]
    sound: list[Outcome] = []
    for stage in ROUNDS:
        effort = stage.effort * moves
        if stage is not ROUNDS[0]:
            racing = racing[: min(max(int(effort / trips / FEWEST_MOVES_A_TRIP), 1), stage.starts)]
        outcomes = [sweep(mine, tariff, rota, effort / len(racing), rng) for rota in racing]
        sound += [own for own in outcomes if own.is_sound]
        if effort / len(racing) >= FEWEST_MOVES_A_TRIP * trips / 2:
            racing = [own.rota for own in outcomes]
        standings = [own.standing(stage.overrun_price) for own in outcomes]
        racing = [racing[row] for row in sorted(range(len(racing)), key=standings.__getitem__)]
    plans = (_verified(simulator, own) for own in sorted(sound, key=lambda own: own.value))
    return next((plan for plan in plans if plan and plan.kpis["trucks"] <= task.most_trucks), None)


def _move_seconds(trucks: float) -> float:
    """An estimate. Reading the clock instead would keep runs from repeating."""
    return 70e-9 * (trucks + 10)


def _drivable(simulator: Simulator, flows: Flows, most_trucks: float, rng: Generator) -> Floats:
    """Genes for those flows, under a policy that delivers much of them."""
    drafts = Drafter(simulator, [flows], rng).from_flows(np.zeros(_POLICIES_TRIED, np.int64))
    while drafts.trucks[0].sum() > most_trucks:
        drafts.trucks[:, drafts.trucks[0].argmax()] -= 1
    genes = simulator.genome.encode(*drafts)
    scores = simulator.run(genes).scores
    return np.asarray(genes[np.lexsort((scores["wait_min"], -scores["tonnes"]))[0]])


def _verified(simulator: Simulator, outcome: Outcome) -> Plan | None:
    trips = in_scenario_terms(simulator, outcome.trips)
    verdict = verify(simulator.scenario, spell_out(simulator.scenario, trips))
    kpis = rounded(np.array([verdict.kpis[name] for name in KPIS], float)).tolist()
    plan = Plan(simulator.scenario, trips, dict(zip(KPIS, kpis, strict=True)))
    return plan if verdict.valid else None
