import numpy as np
import pytest
from numpy.lib.recfunctions import structured_to_unstructured as plain

from problem.mine.local_search.annealing.annealer import anneal
from tests.problem.mine.local_search.annealing.searches import routes_of, search_of


def sums_of(search):
    state, limits = search.state, search.limits
    parts = [state.totals, state.route_min, state.work_min, state.summary["lacking_kwh"]]
    parts += [limits.sums["amount"], plain(limits.totals), plain(state.rushes)]
    return np.concatenate([part.ravel() for part in parts])


@pytest.mark.parametrize("heat", [0.01, 1000.0])
@pytest.mark.parametrize("window", [(0, 0), (0.2, 0.7), (0, None)])
def test_moves_made_and_undone_leave_the_sums_that_adding_up_afresh_gives(window, heat):
    """When it is cold nearly all are undone, and when it is hot most are kept."""
    changed = 0
    for seed in range(40):
        search = search_of(seed, window)
        anneal(search, 0, heat, heat)
        first, value = routes_of(search), anneal(search, 3000, heat, heat)
        routes, kept_up = routes_of(search), sums_of(search)
        assert anneal(search, 0, heat, heat) == pytest.approx(value, abs=1e-4), seed
        assert sums_of(search) == pytest.approx(kept_up, abs=1e-5), seed
        assert routes_of(search) == routes, seed
        changed += routes != first
    assert changed > 30
