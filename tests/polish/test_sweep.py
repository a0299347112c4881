"""The polish keeps its own accounts of time, energy and limits. The verifier checks them."""

import numpy as np
import pytest

from problem.mine.engine.results import in_scenario_terms
from problem.mine.engine.simulator import Simulator
from problem.mine.kpis import MAXIMISED
from problem.mine.plan import spell_out
from problem.mine.polish.sweep import sweep
from problem.mine.polish.tariff import PRICEABLE, tariff_for
from problem.mine.polish.timetable import rota_of
from problem.mine.verifier import verify
from tests.random_mines import random_mine

RULES_OF_A_MISS = {"min_t", "max_t", "ore_t", "waste_t", "max_loads", "blend", "no_loads"}


def swept(seed, kpi):
    """A random candidate's outcome, the verdict on it, and the KPI's worth in the tariff."""
    simulator, rng = Simulator(random_mine(seed)), np.random.default_rng(seed)
    shift = simulator.run(rng.random((1, simulator.genome.size)))
    if not len(shift.trips):
        return None
    mine, typical = simulator.mine, shift.scores[0]
    outcome = sweep(mine, tariff_for(mine, kpi, typical), rota_of(mine, shift), 3000, rng)
    schedule = spell_out(simulator.scenario, in_scenario_terms(simulator, outcome.trips))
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
