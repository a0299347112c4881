"""Polishes many starts a little, and the most promising of them a lot.

Moves hardly ever free a whole truck, so the choice of fleet is made here, between starts.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import numpy as np
from numpy.random import Generator

from problem.mine.engine.mine import Mine
from problem.mine.engine.results import in_scenario_terms, rounded
from problem.mine.engine.simulator import Simulator
from problem.mine.flow import Flows
from problem.mine.kpis import KPIS
from problem.mine.plan import Plan, spell_out
from problem.mine.polish.starts import unhurried_shifts
from problem.mine.polish.sweep import Outcome, Sweep
from problem.mine.polish.tariff import Tariff, tariff_for
from problem.mine.polish.tasks import Task
from problem.mine.polish.timetable import Rota, rota_of
from problem.mine.verifier import verify

HEAT_SHARE, SEMIFINAL_SHARE, FINAL_SHARE = 0.13, 0.22, 0.65  # of the moves
# Each place in a round goes to the best at one price for overruns, so bold and safe both go on.
SEMIFINAL_PRICES, FINAL_PRICES = (1, 1, 2, 6), (3, 12)
MOST_MOVES_A_TRIP = 100_000
FULL_SWEEP_MOVES_A_TRIP = 6000  # short of this, one sweep gains more than two hastier ones


def race(simulator: Simulator, flows: list[Flows], task: Task, rng: Generator) -> Plan | None:
    """The best plan found that keeps every rule."""
    shifts = [] if task.genes is None else [simulator.run(task.genes[None])]
    shifts += unhurried_shifts(simulator.scenario, flows, task.most_trucks)
    shifts = [shift for shift in shifts if 0 < shift.scores["trucks"][0] <= task.most_trucks]
    if not shifts:
        return None
    mine, typical, trips = simulator.mine, shifts[0].scores[0], len(shifts[0].trips)
    moves = min(task.seconds / _move_seconds(typical["trucks"]), MOST_MOVES_A_TRIP * trips)
    track = _Track(mine, tariff_for(mine, task.kpi, typical), rng)

    heat = track.run([rota_of(mine, shift) for shift in shifts], HEAT_SHARE * moves)
    latest = track.run(_qualifiers(heat, SEMIFINAL_PRICES), SEMIFINAL_SHARE * moves)
    finals = max(int(FINAL_SHARE * moves / len(FINAL_PRICES) / trips / FULL_SWEEP_MOVES_A_TRIP), 1)
    for _ in range(finals):
        finalists = _qualifiers(latest, FINAL_PRICES)
        latest = track.run(finalists, FINAL_SHARE * moves / finals, retries=True)

    plans = (_verified(simulator, own) for own in sorted(track.sound, key=lambda own: own.value))
    return next(filter(None, plans), None)


class _Track:
    """Sweeps side by side, each with dice of its own, so the number of cores changes nothing."""

    def __init__(self, mine: Mine, tariff: Tariff, rng: Generator) -> None:
        self._mine, self._tariff, self._rng = mine, tariff, rng
        self.sound: list[Outcome] = []

    def run(self, rotas: list[Rota], moves: float, retries: bool = False) -> list[Outcome]:
        halt = Event()
        sweeps = [Sweep(self._mine, self._tariff, rota, self._rng, halt) for rota in rotas]
        sweeps[0].prepare()  # in this thread, where compiling can be interrupted
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            try:
                outcomes = list(pool.map(lambda own: own.run(moves / len(rotas), retries), sweeps))
            finally:
                halt.set()
        self.sound += [own for own in outcomes if own.is_sound]
        return outcomes


def _qualifiers(outcomes: list[Outcome], overrun_prices: tuple[float, ...]) -> list[Rota]:
    left, rotas = list(outcomes), []
    for price in overrun_prices[: len(outcomes)]:
        standings = [own.standing(price) for own in left]
        rotas.append(left.pop(standings.index(min(standings))).rota)
    return rotas


def _move_seconds(trucks: float) -> float:
    """An estimate. Reading the clock instead would keep runs from repeating."""
    return 13e-9 * (trucks + 80)


def _verified(simulator: Simulator, outcome: Outcome) -> Plan | None:
    trips = in_scenario_terms(simulator, outcome.trips)
    verdict = verify(simulator.scenario, spell_out(simulator.scenario, trips))
    kpis = rounded(np.array([verdict.kpis[name] for name in KPIS], float)).tolist()
    plan = Plan(simulator.scenario, trips, dict(zip(KPIS, kpis, strict=True)))
    return plan if verdict.valid else None
