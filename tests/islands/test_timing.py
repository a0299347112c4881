"""Whole runs under every topology, policy and timing, with workers that answer in any order."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from migration.replacement import REPLACEMENTS
from migration.selection import SELECTIONS
from migration.topologies import TOPOLOGIES
from tests.islands.problems import Slope, search
from tests.islands.runs import beginning, restored, run_from, timeless

STRATEGIES = [
    *({"topology": name} for name in (*TOPOLOGIES, "0-1,2-1")),
    *({"selection": name} for name in SELECTIONS),
    *({"replacement": name} for name in REPLACEMENTS),
    {"adaptive": True},
    {"generations": None, "evaluations": 321},
]


@pytest.mark.parametrize("timing", [{}, {"timing": "lagged", "lag": 2}], ids=str)
@pytest.mark.parametrize("strategy", STRATEGIES, ids=str)
def test_neither_workers_nor_their_order_nor_a_restore_changes_a_run(strategy, timing):
    start = beginning(**strategy, **timing)
    states, migrants = run_from(start)
    shuffled, shuffled_migrants = run_from(start, workers=4, seed=1)
    assert list(map(timeless, shuffled)) == list(map(timeless, states))
    assert shuffled_migrants == migrants
    assert timeless(run_from(restored(states[3]), workers=3)[0][-1]) == timeless(states[-1])
    assert states[-1].evaluations == strategy.get("evaluations", 4 * 8 * 12)
    assert bool(migrants) == (strategy != {"topology": "isolated"})


@pytest.mark.parametrize("lag", [None, 1, 3])
def test_migrants_arrive_as_many_epochs_late_as_the_lag(lag):
    timing = "lagged" if lag else "lockstep"
    states, migrants = run_from(beginning(timing=timing, lag=lag, selection="random"), workers=2)
    assert {arrival.epoch for arrival in migrants} == set(range(3 + (lag or 0), 8))
    for arrival in migrants:
        home = states[arrival.epoch - 2 - (lag or 0)].islands[arrival.source].population
        assert ((home.island == arrival.origin) & (home.serial == arrival.serial)).any()


@settings(max_examples=25)
@given(
    strategy=st.sampled_from(STRATEGIES[:-1]),
    evaluations=st.integers(32, 384),
    workers=st.integers(1, 4),
    seed=st.integers(0, 999),
)
def test_an_async_run_spends_its_budget_exactly_from_any_state(
    strategy, evaluations, workers, seed
):
    problem = Slope()
    start = beginning(timing="async", evaluations=evaluations, **strategy)
    states, _ = run_from(start, workers, seed, problem)
    assert len(np.vstack(problem.seen)) == states[-1].evaluations == evaluations
    assert [state.epoch for state in states] == list(range(1, len(states) + 1))
    assert all(len(box.deliveries) < 4 for state in states for box in state.mail)
    resumed, _ = run_from(restored(states[0]), workers, seed + 1)
    assert (resumed or states)[-1].evaluations == evaluations


def test_an_async_run_depends_on_who_answers_first():
    start = beginning(timing="async")
    assert len({timeless(run_from(start, 4, seed)[0][-1]) for seed in range(3)}) == 3


@pytest.mark.parametrize("timing", ["lockstep", "lagged", "async"])
def test_a_time_limit_ends_the_run_and_loses_no_evaluation(timing, monkeypatch):
    problem = Slope()
    clock = type("Clock", (), {"monotonic": lambda: float(len(problem.seen))})
    monkeypatch.setattr("islands.epoch.time", clock)
    monkeypatch.setattr("islands.driver.time", clock)
    states, _ = run_from(beginning(timing=timing, generations=None, seconds=30), 4, 1, problem)
    assert (states[-1].progress, states[-1].evaluations) == (1, 8 * len(problem.seen))


@pytest.mark.parametrize("timing", ["lockstep", "lagged", "async"])
def test_the_state_does_not_grow_with_the_generations(timing):
    start = beginning(timing=timing, generations=80, archive=10, adaptive=True, topology="full")
    sizes = [len(timeless(state)) for state in run_from(start, workers=2)[0]]
    assert max(sizes[20:]) < 1.1 * max(sizes[:20])


def test_the_observer_sees_the_result_after_each_epoch():
    seen = []
    result = search(Slope(), observer=seen.append)
    assert [so_far.evaluations for so_far in seen] == [48 * done for done in (1, 3, 6, 9, 10)]
    np.testing.assert_array_equal(seen[-1].objectives, result.objectives)


def test_an_async_island_that_had_not_begun_gets_its_mail_only_once_it_has_a_population():
    start = beginning(timing="async", interval=1, topology="full")
    runs = (run_from(start, 4, seed)[0] for seed in range(20))
    uneven = next(states[0] for states in runs if states[0].generation == 0)
    _, migrants = run_from(restored(uneven), workers=4)
    assert min(arrival.epoch for arrival in migrants) == 2


def test_the_gradual_timing_starts_in_lockstep_and_then_lags(monkeypatch):
    monkeypatch.setattr("islands.epoch.GENERATIONS_IN_STEP", 6)
    start = beginning(timing="gradual", selection="random")
    states, migrants = run_from(start)
    assert {arrival.epoch for arrival in migrants} == {3, 4, 6, 7}
    for shuffled in (run_from(start, workers=4, seed=1), run_from(restored(states[3]), workers=3)):
        assert timeless(shuffled[0][-1]) == timeless(states[-1])


def test_no_epoch_begins_once_time_has_run_out(monkeypatch):
    """In lockstep one worker ends its epoch in time, and the other too late."""
    clock = iter(range(100))
    monkeypatch.setattr("islands.driver.time", SimpleNamespace(monotonic=lambda: next(clock)))
    states, _ = run_from(beginning(timing="lockstep", seconds=4.5), workers=2)
    assert len(states) == 2


def test_dropping_beaten_candidates_early_changes_nothing(monkeypatch):
    start = beginning(interval=6)
    whole, _ = run_from(start)
    monkeypatch.setattr("islands.epoch.MOST_GENES_KEPT", 1)
    assert list(map(timeless, run_from(start)[0])) == list(map(timeless, whole))
