"""The polish keeps its own accounts of time, energy and limits. The verifier checks them."""

from concurrent.futures import CancelledError
from threading import Event

import numpy as np
import pytest

from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.schedule_builder import spell_out
from problem.mine.kpis import MAXIMISED
from problem.mine.local_search.annealing import anneal
from problem.mine.local_search.board import PLAN, new_board
from problem.mine.local_search.sweep import Sweep
from problem.mine.local_search.tariff import PRICEABLE, tariff_for
from problem.mine.local_search.timetable import rota_of, rota_on
from problem.mine.local_search.windows import window_until
from problem.mine.solution import Solution
from problem.mine.verifier import verify
from tests.problem.mine.random_mines import random_mine

RULES_OF_A_MISS = {"min_t", "max_t", "ore_t", "waste_t", "max_loads", "blend", "no_loads"}


def random_start(seed, kpi):
    """A random candidate's routes, if it has any, and all that goes with them."""
    simulator, rng = Simulator(random_mine(seed)), np.random.default_rng(seed)
    shift = simulator.run(rng.random((1, simulator.genome.size)))
    if not len(shift.trips):
        return None
    mine, typical = simulator.mine, shift.scores[0]
    return simulator, typical, tariff_for(mine, kpi, typical), rota_of(mine, shift), rng


def swept(seed, kpi):
    """Its outcome, the verdict on that, and the KPI's worth in the tariff."""
    if not (start := random_start(seed, kpi)):
        return None
    simulator, typical, tariff, rota, rng = start
    mine = simulator.mine
    outcome = Sweep(mine, tariff, rota, rng, Event()).run(3000, retries=True)
    schedule = spell_out(simulator.scenario, Solution.from_log(simulator.mine, outcome.trips))
    scale = typical["trucks"] * mine.shift_min / (abs(typical[kpi]) or 1)
    return outcome, verify(simulator.scenario, schedule), -scale if kpi in MAXIMISED else scale


def test_its_accounts_agree_with_the_verifier_on_random_mines():
    sound = unsound = 0
    for seed in range(120):
        kpi = PRICEABLE[seed % len(PRICEABLE)] if seed % 3 else "cost"
        if not (found := swept(seed, kpi)):
            continue
        outcome, verdict, scale = found
        broken = {violation.rule for violation in verdict.violations}
        assert outcome.value / scale == pytest.approx(verdict.kpis[kpi], abs=1e-4), seed
        assert bool(broken & RULES_OF_A_MISS) == (outcome.missed_t > 0), seed
        assert broken - RULES_OF_A_MISS == ({"shift"} if outcome.overrun_min else set()), seed
        sound += outcome.is_sound
        unsound += not outcome.is_sound
    assert sound >= 30
    assert unsound >= 5


def test_the_tally_of_last_trips_follows_the_routes():
    starts = [start for seed in range(30) if (start := random_start(seed, "cost"))]
    assert len(starts) > 15
    for simulator, _, tariff, rota, rng in starts:
        mine = simulator.mine
        board = new_board(mine, rota.truck_types, rota.routes, rng)
        anneal(mine, tariff, board, window_until(mine, tariff, rota, 0), 2000, 5.0, 5.0)
        last = mine.lanes[[route["lane"][-1] for route in rota_on(board).routes if len(route)]]
        stations = np.append(last["group"], len(mine.shovel_groups) + last["dump"]).astype(int)
        minutes, size = np.append(last["load_min"], last["unload_min"]), len(board.last_visits)
        assert np.array_equal(board.last_visits["count"], np.bincount(stations, minlength=size))
        assert board.last_visits["minutes"] == pytest.approx(
            np.bincount(stations, minutes, size), abs=1e-6
        )


def test_a_halted_sweep_stops():
    simulator, _, tariff, rota, rng = random_start(1, "cost")
    halt = Event()
    halt.set()
    with pytest.raises(CancelledError):
        Sweep(simulator.mine, tariff, rota, rng, halt).run(1e12, retries=False)


def test_a_trial_is_judged_as_it_would_be_if_played_in_full():
    """Or a cold search would keep some moves that make the plan worse."""
    gains = 0
    for seed in range(40):
        if not (start := random_start(seed, "cost")):
            continue
        simulator, _, tariff, rota, rng = start
        mine, marks = simulator.mine, []
        board = new_board(mine, rota.truck_types, rota.routes, rng)
        window, routes = window_until(mine, tariff, rota, NEVER), board.routes[:-2]
        for _ in range(100):
            missed_t = anneal(mine, tariff, board, window, 5, 1e-12, 1e-12)
            value = board.standings["value"][routes["truck"], routes["length"]].sum()
            waiting = board.waiting[PLAN]["value"] + 0.1 * board.waiting[PLAN]["minutes"]
            overruns = board.overrun_min[PLAN][board.overrun_min[PLAN] > 1e-9]
            marks.append(value + waiting + (overruns + 0.5).sum() + 50 * missed_t)
        assert np.diff(marks).max() < 1e-6, seed
        gains += (np.diff(marks) < -1e-6).sum()
    assert gains > 100
