import numpy as np
import pytest

from problem.mine.evaluation.scoring import score_of
from problem.mine.kpis import KPIS, Limit
from problem.mine.local_search.annealing.annealer import anneal
from problem.mine.local_search.annealing.state import FIRST_LIMIT, PLAN
from tests.problem.mine.local_search.annealing.searches import log_of, search_of, with_goal


@pytest.mark.parametrize("seed", range(40))
def test_the_accounts_equal_the_score_on_every_kpi(seed):
    """A limit at just the plan's figure has an account of 0, and a tighter one is exceeded."""
    search = search_of(seed)
    anneal(search, 500, 5.0, 1.0)
    log = log_of(search)
    score = score_of(search.mine, log)
    limits = [Limit(kpi, score[kpi] - less, True) for less in (0, 0.01) for kpi in KPIS]
    search = with_goal(search, log, {}, limits)
    anneal(search, 0, 1.0, 1.0)
    met, exceeded = np.split(search.state.amounts[PLAN, FIRST_LIMIT:], 2)
    assert dict(zip(KPIS, met, strict=True)) == pytest.approx(dict.fromkeys(KPIS, 0), abs=1e-5)
    has_no_blend = set() if search.limits.totals["blended_t"][0] else {"grade_dev", "grade_spread"}
    assert {kpi for kpi, over in zip(KPIS, exceeded, strict=True) if over < 1e-9} <= has_no_blend
    assert search.state.end_min[PLAN].max() == pytest.approx(score["makespan_min"])
