"""Polishes many starts a little, and the most promising of them a lot.

Moves hardly ever free a whole truck, so the choice of fleet is made here, between starts.
There are heats for them all, a semifinal and a final.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from problem.cores import usable_cores
from problem.mine.construction.results import rounded
from problem.mine.construction.simulator import Shifts, Simulator
from problem.mine.evaluation.schedule_builder import spell_out
from problem.mine.evaluation.tables import Mine
from problem.mine.kpis import KPIS
from problem.mine.local_search.starts import Starter
from problem.mine.local_search.sweep import Outcome, Sweep
from problem.mine.local_search.tariff import Tariff, tariff_for
from problem.mine.local_search.tasks import Task
from problem.mine.local_search.timetable import Rota, rota_of
from problem.mine.plan import Plan
from problem.mine.relaxation import Flows
from problem.mine.solution import Solution
from problem.mine.verifier import verify

HEAT_SHARE, SEMIFINAL_SHARE, FINAL_SHARE = 0.13, 0.22, 0.65  # of the moves
# Each place in a round goes to the best at one price for overruns, so bold and safe both go on.
SEMIFINAL_PRICES, FINAL_PRICES, REPLAY_PRICES = (0.4, 0.6, 1, 4), (2, 12), (4, 12)
OVERRUN_A_TRUCK = 0.85  # shifts of a heat's overrun that one more truck is found to take up
MOST_REINFORCED = 4
MOST_MOVES_A_TRIP = 100_000
FULL_SWEEP_MOVES_A_TRIP = 6000  # short of this, one sweep gains more than two hastier ones


class Entrant(NamedTuple):
    flows: Flows | None  # that it started from; the front's own plan has none
    rota: Rota


Results = list[tuple[Entrant, Outcome]]


def race(simulator: Simulator, flows: list[Flows], task: Task, rng: Generator) -> Plan | None:
    """The best plan found that keeps every rule."""
    mine, starter = simulator.mine, Starter(simulator.scenario, task.most_trucks)
    starts: list[tuple[Flows | None, Shifts]] = [(own, starter.shift(own)) for own in flows]
    if task.genes is not None:
        starts.insert(0, (None, simulator.run(task.genes[None])))
    starts = [start for start in starts if 0 < start[1].scores["trucks"][0] <= task.most_trucks]
    if not starts:
        return None
    typical, trips = starts[0][1].scores[0], len(starts[0][1].trips)
    moves = min(task.seconds / _move_seconds(typical["trucks"]), MOST_MOVES_A_TRIP * trips)
    track = _Track(mine, tariff_for(mine, task.kpi, typical), rng)

    entrants = [Entrant(own, rota_of(mine, shift)) for own, shift in starts]
    each = HEAT_SHARE * moves / len(entrants)
    results = track.run(entrants, each)
    results += track.run(list(_reinforced(mine, starter, results)), each)
    entrants = _qualifiers(results, SEMIFINAL_PRICES)
    results = track.run(entrants, SEMIFINAL_SHARE * moves / len(entrants))
    entrants = _qualifiers(results, FINAL_PRICES)
    each = FINAL_SHARE * moves / len(entrants)
    finals = max(int(each / trips / FULL_SWEEP_MOVES_A_TRIP), 1)
    for _ in range(finals):  # in a replay, one finalist may take both places
        results = track.run(entrants, each / finals, retries=True)
        entrants = [_qualifiers(results, (price,))[0] for price in REPLAY_PRICES[: len(results)]]

    plans = (_verified(simulator, own) for own in sorted(track.sound, key=lambda own: own.value))
    return next((plan for plan in plans if plan and plan.kpis["trucks"] <= task.most_trucks), None)


class _Track:
    """Sweeps side by side, each with rng of its own, so the number of cores changes nothing."""

    def __init__(self, mine: Mine, tariff: Tariff, rng: Generator) -> None:
        self._mine, self._tariff, self._rng = mine, tariff, rng
        self.sound: list[Outcome] = []

    def run(self, entrants: list[Entrant], moves: float, retries: bool = False) -> Results:
        """Each entrant with its new routes, and how it did."""
        halt = Event()
        sweeps = [Sweep(self._mine, self._tariff, own.rota, self._rng, halt) for own in entrants]
        for first in sweeps[:1]:
            first.prepare()  # in this thread, where compiling can be interrupted
        with ThreadPoolExecutor(usable_cores()) as pool:
            try:
                outcomes = list(pool.map(lambda sweep: sweep.run(moves, retries), sweeps))
            finally:
                halt.set()
        self.sound += [own for own in outcomes if own.is_sound]
        pairs = zip(entrants, outcomes, strict=True)
        return [(entrant._replace(rota=outcome.rota), outcome) for entrant, outcome in pairs]


def _qualifiers(results: Results, overrun_prices: tuple[float, ...]) -> list[Entrant]:
    left, chosen = list(results), []
    for price in overrun_prices[: len(results)]:
        standings = [outcome.standing(price) for _, outcome in left]
        chosen.append(left.pop(standings.index(min(standings)))[0])
    return chosen


def _reinforced(mine: Mine, starter: Starter, results: Results) -> Iterator[Entrant]:
    """Of those that overran by whole trucks' worth, the nearest few with that many more."""
    lacking = [
        (round(outcome.overrun_min / (OVERRUN_A_TRUCK * mine.shift_min)), entrant.flows)
        for entrant, outcome in sorted(results, key=lambda result: result[1].standing(1))
    ]
    short = [(trucks, flows) for trucks, flows in lacking if trucks and flows]
    for trucks, flows in short[:MOST_REINFORCED]:
        yield Entrant(flows, rota_of(mine, starter.shift(flows, trucks)))


def _move_seconds(trucks: float) -> float:
    """An estimate. Reading the clock instead would keep runs from repeating."""
    return 13e-9 * (trucks + 80)


def _verified(simulator: Simulator, outcome: Outcome) -> Plan | None:
    solution = Solution.from_log(simulator.mine, outcome.trips)
    verdict = verify(simulator.scenario, spell_out(simulator.scenario, solution))
    kpis = rounded(np.array([verdict.kpis[name] for name in KPIS], float)).tolist()
    plan = Plan(simulator.scenario, solution, dict(zip(KPIS, kpis, strict=True)))
    return plan if verdict.valid else None
