import numpy as np
import pytest
from numpy.lib.recfunctions import structured_to_unstructured as plain

from problem.mine.evaluation.routes import Routes
from problem.mine.evaluation.timetable import new_timetable
from problem.mine.local_search.annealing.annealer import anneal
from problem.mine.local_search.annealing.state import VERSIONS, WINDOW_START
from tests.problem.mine.local_search.annealing.searches import routes_of, search_of
from tests.problem.mine.random_mines import random_mine, working_mine


def sums_of(search):
    state, limits = search.state, search.limits
    parts = [state.totals, state.route_min, state.work_min, state.summary["lacking_kwh"]]
    parts += [limits.sums["amount"], plain(limits.totals), plain(state.rushes)]
    parts += [
        state.charging_min,
        state.away_min,
        plain(state.summary[["crowded_piles", "crowded_hours"]]),
    ]
    return np.concatenate([part.ravel() for part in parts])


@pytest.mark.parametrize("heat", [0.01, 1000.0])
@pytest.mark.parametrize("window", [(0, 0), (0.2, 0.7), (0, None)])
@pytest.mark.parametrize("mine_of", [random_mine, working_mine])
def test_moves_made_and_undone_leave_the_sums_that_adding_up_afresh_gives(mine_of, window, heat):
    """When it is cold nearly all are undone, and when it is hot most are kept."""
    changed = 0
    for seed in range(40):
        search = search_of(seed, window, mine_of)
        anneal(search, 0, heat, heat)
        first, value = routes_of(search), anneal(search, 3000, heat, heat)
        routes, kept_up = routes_of(search), sums_of(search)
        assert anneal(search, 0, heat, heat) == pytest.approx(value, abs=1e-4), seed
        assert sums_of(search) == pytest.approx(kept_up, abs=1e-5), seed
        assert routes_of(search) == routes, seed
        changed += routes != first
    assert changed > 30


def test_no_move_changes_what_timed_rules_made_of_the_time_before_the_window():
    for seed in range(40):
        search = search_of(seed, (0.4, 0.8), working_mine)
        anneal(search._replace(window=search.window._replace(start_min=0.0)), 0, 1.0, 1.0)
        anneal(search, 3000, 1000.0, 1000.0)
        before = search.timetable
        afresh = new_timetable(search.mine, Routes(before.trucks, before.trips), len(VERSIONS))
        anneal(search._replace(timetable=afresh), 0, 1.0, 1.0)
        for part in ("progress", "holds", "free_at", "feed"):
            own, other = (getattr(each, part)[WINDOW_START] for each in (before, afresh))
            assert own.tolist() == other.tolist(), (seed, part)
