import pytest

from problem.mine.local_search.annealing.annealer import anneal
from problem.mine.local_search.annealing.state import PLAN, TRIAL
from tests.problem.mine.local_search.annealing.searches import routes_of, search_of


@pytest.mark.parametrize("window", [(0, None), (0, 0.5), (0.2, 0.7), (0.3, None)])
def test_a_replay_leaves_the_queues_as_a_full_drive_does(window):
    """A move is judged by a replay into the trial. Once it is taken, the plan is driven afresh."""
    compared = 0
    for seed in range(25):
        search = search_of(seed, window)
        timetable, summary = search.timetable, search.state.summary
        anneal(search, 0, 1.0, 1.0)
        for _ in range(120):
            before, summary["replays"] = routes_of(search), 0
            anneal(search, 1, 300.0, 300.0)
            if summary["replays"][0] and routes_of(search) != before:
                compared += 1
                progress = timetable.progress[["stop", "left_at", "queue_min", "held_min"]]
                assert progress[TRIAL].tolist() == progress[PLAN].tolist(), seed
                assert timetable.free_at[TRIAL].tolist() == timetable.free_at[PLAN].tolist(), seed
                assert abs(timetable.served_min[TRIAL] - timetable.served_min[PLAN]).max() < 1e-9
    assert compared > 100
