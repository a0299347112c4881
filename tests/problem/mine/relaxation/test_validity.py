"""No plan that the verifier accepts may beat a bound."""

from collections import Counter

import numpy as np
import pytest

from problem.mine.haulage import MineProblem
from problem.mine.kpis import KPIS, MAXIMISED, Limit
from problem.mine.relaxation import bounds, why_infeasible
from problem.mine.relaxation.branching import bound_by_fleet
from problem.mine.relaxation.measures import measure, relaxation_within
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import is_infeasible
from problem.mine.shovels import shovel_groups
from problem.mine.verifier import verify
from tests.problem.mine.random_mines import random_mine, working_mine
from tests.problem.mine.relaxation.random_shifts import random_shift

SLACK = 1e-3


def valid_plans(mine, seed):
    """The schedules and KPIs of those warm-started and random plans that keep every rule."""
    rng = np.random.default_rng(seed)
    problem = MineProblem(mine, [str(rng.choice(["cost", "tonnes"]))])
    candidates = [*problem.warm_start(6, rng), *rng.random((10, len(problem.lower)))]
    schedules = (problem.plan(candidate).schedule() for candidate in candidates)
    verdicts = ((schedule, verify(mine, schedule)) for schedule in schedules)
    return [(schedule, verdict.kpis) for schedule, verdict in verdicts if verdict.valid]


def assert_unbeaten(found, kpis):
    for kpi, bound in found.items():
        assert bound >= kpis[kpi] - SLACK if kpi in MAXIMISED else bound <= kpis[kpi] + SLACK, kpi


def held_to(mine, schedule, limits=()):
    """The relaxation with just that schedule's trucks and loaded trips."""
    group = {shovel.name: name for name, own in shovel_groups(mine).items() for shovel in own}
    loads = [row for row in schedule if row.activity == "load"]
    unloads = [row for row in schedule if row.activity == "unload"]
    made = [(group[a.slot], b.origin, a.type) for a, b in zip(loads, unloads, strict=True)]
    model = relaxation_within(mine, limits)
    lanes = {(k.shovel.name, k.dump.name, k.truck.name): n for k, n in model.trips.items()}
    assert set(made) <= set(lanes)
    for lane, trips in lanes.items():
        model.program.require(trips == made.count(lane))
    for fleet in model.fleets:
        used = {row.truck for row in schedule if row.type == fleet.truck.name}
        model.program.require(fleet.trucks == len(used))
    return model


def check_mine(seed):
    mine = random_mine(seed)
    plans = valid_plans(mine, seed)
    if not plans:
        return 0
    assert why_infeasible(mine) == []
    found = bounds(mine)
    assert list(found) == list(KPIS)
    for schedule, kpis in plans:
        assert_unbeaten(found, kpis)
        # Far sharper: the relaxation admits these very trips, at no more than they cost.
        model = held_to(mine, schedule)
        least = {
            kpi: model.program.minimise(measure(model, kpi).amount, model.counts, 100).bound
            for kpi in ("cost", "wait_min", "idle_min")
        }
        assert_unbeaten(least, kpis)
    assert_unbeaten_within_its_own_limits(mine, plans[0][1], seed)
    return len(plans)


def assert_unbeaten_within_its_own_limits(mine, kpis, seed):
    """Every KPI is held from both sides to what the plan has."""
    limits = [Limit(kpi, kpis[kpi] + SLACK, is_most=True) for kpi in KPIS]
    limits += [Limit(kpi, kpis[kpi] - SLACK, is_most=False) for kpi in KPIS]
    bounded = ["cost", KPIS[1 + seed % (len(KPIS) - 1)]]
    for kept in limits, limits[seed % 5 :: 5]:
        found = bounds(mine, bounded, kept)
        assert list(found) == bounded
        assert_unbeaten(found, kpis)


@pytest.mark.parametrize("first_seed", [0, 10, 20])
def test_no_valid_plan_beats_a_bound(first_seed):
    assert sum(check_mine(seed) for seed in range(first_seed, first_seed + 10)) >= 20


def test_the_relaxation_admits_trucks_that_do_all_that_the_rules_allow():
    """With their very trips, and no KPI worse than theirs."""
    seen = Counter()
    for seed in range(60):
        mine, schedule = random_shift(working_mine(seed, chance=0.7 if seed % 4 else 0), seed)
        if not schedule:
            continue
        verdict = verify(mine, schedule)
        assert verdict.valid, seed
        limits = [Limit(kpi, verdict.kpis[kpi] + SLACK, is_most=True) for kpi in KPIS]
        model = held_to(mine, schedule, limits)
        assert not is_infeasible(model, model.counts), seed
        faces = {face.name for face in mine.faces}
        seen.update({row.activity for row in schedule})
        seen["drive back"] += any(r.activity == "empty" and r.origin in faces for r in schedule)
        seen["last charge"] += schedule[-1].activity == "charge"
        seen["tariff"] += bool(mine.tariffs)
    assert min(seen[what] for what in ("break", "drive back", "last charge", "tariff")) >= 5


def test_branching_on_fleets_leaves_none_out():
    proved = 0
    for seed in range(40):
        model = Relaxation(random_mine(seed, faces=(1, 3), dumps=(1, 2)))
        cost = measure(model, "cost").amount
        exact = model.program.minimise(cost, model.counts, nodes=10_000)
        if exact.solution is not None:
            bound = bound_by_fleet(model, cost)
            assert bound <= exact.value(cost) + SLACK, seed
            proved += bound >= exact.value(cost) - SLACK
    assert proved >= 20
