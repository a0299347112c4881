from collections import defaultdict
from dataclasses import astuple, replace
from functools import cache

import numpy as np
import pytest

from problem.errors import InputError
from problem.mine.analysis.stress import stress
from problem.mine.evaluation.noise import FreshLuck, Noise, Tasks, draw
from problem.mine.evaluation.replay import Replay
from problem.mine.haulage import MineProblem
from problem.mine.io.schedules import read_schedule, write_schedule
from problem.mine.scenario import Downtime
from problem.mine.verifier import verify
from tests.problem.mine.random_mines import random_mine, working_mine
from tests.problem.mine.worked import MINE, SCHEDULE

WILD = Noise(0.5, 0.5, 0.3, truck_breakdowns=50, shovel_breakdowns=50, repair_min=10)


@cache
def drivable_plans(seeds=80, mine_of=random_mine):
    """Plans from random genes. They may miss the limits of the shift as a whole."""
    plans = []
    for seed in range(seeds):
        problem = MineProblem(mine_of(seed))
        for genes in np.random.default_rng(seed).random((2, len(problem.lower))):
            plan = problem.plan(genes)
            rules = {each.rule for each in verify(plan.scenario, plan.schedule()).violations}
            if rules <= {
                "min_t",
                "blend",
                "hourly_min_t",
                "hourly_blend",
                "grade_min",
                "grade_max",
            }:
                plans.append((plan, rules))
    assert len(plans) > seeds
    return plans


@pytest.mark.parametrize("mine_of", [random_mine, working_mine])
def test_without_noise_a_plan_gets_its_own_kpis(mine_of, tmp_path):
    for plan, broken in drivable_plans(50, mine_of):
        write_schedule(plan.schedule(), tmp_path / "rounded.csv")
        for rows, slack in (plan.schedule(), 1e-5), (read_schedule(tmp_path / "rounded.csv"), 1e-3):
            found = stress(plan.scenario, rows, replays=2, seed=1, noise=Noise.none())
            for kpi, spread in found.kpis.items():
                assert astuple(spread) == pytest.approx([plan.kpis[kpi]] * 4, abs=slack), kpi
            assert (found.overrun_min.p90, found.chance_below_reserve) == (0, 0)
            assert any(dump.chance_below_min for dump in found.dumps.values()) == (
                "min_t" in broken
            )


def test_with_noise_nothing_serves_more_trucks_than_it_can():
    for plan, _ in drivable_plans():
        mine, replay = plan.scenario, Replay(plan.scenario, plan.schedule())
        tasks = replay.tasks
        draws = draw(tasks, WILD, FreshLuck(3, np.random.default_rng(1)))
        minutes = draws.minutes + draws.repair_min
        starts = replay.starts(minutes)
        ends = starts + minutes
        for truck in tasks.trucks:
            assert (starts[truck.tasks[1:]] >= ends[truck.tasks[:-1]]).all()
        served = defaultdict(list)
        for index in np.flatnonzero(tasks.are("load", "unload", "charge")):
            row = tasks.all[index].row
            served[row.slot if row.activity == "load" else row.origin].append(index)
        room = {dump.name: dump.bays for dump in mine.dumps}
        room |= {charger.name: charger.piles for charger in mine.chargers}
        for station, own in served.items():
            moments = starts[own][:, None]
            busy = ((starts[own] <= moments) & (moments < ends[own])).sum(axis=1)
            assert busy.max() <= room.get(station, 1)


def delayed(task, minutes, mine=MINE):
    """The worked schedule with one repair. Tasks 0 to 9 are EV-1's, and 10 to 12 EV-2's."""
    replay = Replay(mine, SCHEDULE)
    draws = draw(replay.tasks, Noise.none(), FreshLuck(1, np.random.default_rng(1)))
    draws.repair_min[task] = minutes
    starts = replay.starts(draws.minutes + draws.repair_min)
    return starts[:, 0].tolist(), replay.totals(draws)


def test_a_broken_shovel_holds_up_its_queue():
    starts, totals = delayed(task=0, minutes=10)
    assert starts[10:] == [14, 18, 24]
    assert (totals.tonnes, totals.wait_min, totals.cost) == (150, 9 + 20, 276.75 + 20)


def test_a_broken_truck_is_overtaken():
    starts, _ = delayed(task=1, minutes=5)  # EV-1 now arrives at 15, and EV-2 unloads from 14 to 16
    assert (starts[2], starts[12]) == (16, 14)


def test_a_late_truck_waits_out_downtime():
    stops = (Downtime(where="South", start_min=28, end_min=40),)
    stops += (Downtime(where="S2", start_min=44, end_min=50),)
    mine = MINE.model_copy(update={"downtime": stops})
    assert delayed(task=6, minutes=1, mine=mine)[0][7] == 23
    assert delayed(task=6, minutes=2, mine=mine)[0][7] == 50


def test_work_past_the_end_of_the_shift_does_not_count():
    _, totals = delayed(task=8, minutes=100)  # EV-1's last haul, of 1 km and 4 kWh
    assert (totals.tonnes, totals.overrun_min) == (100, 12)
    assert totals.cost == pytest.approx(276.75 + (120 - 32) - 1 - 4 * (0.8 + 0.05))


def test_the_draws_have_the_stated_means_and_spreads():
    tasks = Tasks(MINE, SCHEDULE)
    noise = Noise(0.2, 0.1, 0.05, truck_breakdowns=100, shovel_breakdowns=300, repair_min=30)
    draws = draw(tasks, noise, FreshLuck(50_000, np.random.default_rng(1)))
    load, haul = 0, 1
    for values, mean, cv in (
        (draws.minutes[load], 4, 0.2),
        (draws.minutes[haul], 6, 0.1),
        (draws.kwh[haul], 8, 0.05),
    ):
        assert (values.mean(), values.std()) == pytest.approx((mean, mean * cv), rel=0.02)
    assert draws.repair_min[[load, haul]].mean(axis=1) == pytest.approx([6, 3], rel=0.06)
    assert draws.spare_kwh[4] == pytest.approx(21 - 10, abs=1e-3)  # charged to the planned level


def test_a_plan_that_touches_its_reserve_goes_under_it_half_the_time():
    truck = MINE.trucks[0].model_copy(update={"reserve_kwh": 11})
    mine = MINE.model_copy(update={"trucks": (truck,)})
    found = stress(
        mine, SCHEDULE, replays=2000, seed=1, noise=replace(Noise.none(), energy_cv=0.02)
    )
    assert found.chance_below_reserve == pytest.approx(0.5, abs=0.04)


def test_replays_in_batches_are_all_counted(monkeypatch):
    monkeypatch.setattr("problem.mine.evaluation.replay._TASKS_AT_ONCE", 13 * 4)
    batches = Replay(MINE, SCHEDULE).batches(WILD, 10, np.random.default_rng(1))
    assert [len(set(batch.cost)) for batch in batches] == [4, 4, 2]


@pytest.mark.parametrize("rows", [[], SCHEDULE[1:]])
def test_a_schedule_that_cannot_be_driven_is_refused(rows):
    with pytest.raises(InputError, match="cannot be replayed"):
        stress(MINE, rows, replays=1, seed=1)


def test_with_noise_trucks_still_share_the_grid_and_sit_out_their_downtime():
    limited = sat_out = 0
    for plan, _ in drivable_plans(50, working_mine):
        mine, replay = plan.scenario, Replay(plan.scenario, plan.schedule())
        draws = draw(replay.tasks, WILD, FreshLuck(1, np.random.default_rng(1)))
        minutes = (draws.minutes + draws.repair_min)[:, 0]
        starts, draws_kw = replay.starts(minutes[:, None])[:, 0], []
        for task, start, length in zip(replay.tasks.all, starts, minutes, strict=True):
            if 0 < task.kwh_per_min < np.inf and length > task.fixed_min + 0.04:
                draws_kw.append(
                    (start + task.fixed_min + 0.02, start + length, 60 * task.kwh_per_min)
                )
            for stop in (own for own in mine.downtime if own.where == task.row.truck):
                assert not stop.start_min + 0.02 < start < stop.end_min - 0.02
                sat_out += start == stop.end_min
        for now, _, _ in draws_kw:
            assert sum(kw for on, off, kw in draws_kw if on <= now < off) <= mine.grid_kw + 1e-6
        limited += len(draws_kw) > 1 and mine.grid_kw < np.inf
    assert min(limited, sat_out) > 2
