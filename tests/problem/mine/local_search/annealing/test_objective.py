import numpy as np
import pytest

from problem.mine.evaluation.scoring import score_of
from problem.mine.kpis import KPIS, Limit
from problem.mine.local_search.annealing.annealer import anneal
from problem.mine.local_search.annealing.state import FIRST_LIMIT, PLAN
from tests.problem.mine.local_search.annealing.searches import log_of, search_of, with_goal
from tests.problem.mine.random_mines import random_mine, working_mine

# The first two are kept by other means. The last is counted by shovel group, and not by shovel.
ACCOUNTED = [kpi for kpi in KPIS if kpi not in ("peak_kw", "shortfall_t", "shovel_changes")]


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("mine_of", [random_mine, working_mine])
def test_the_accounts_equal_the_score_on_every_kpi(mine_of, seed):
    """A limit at just the plan's figure has an account of 0, and a tighter one is exceeded."""
    search = search_of(seed, mine_of=mine_of)
    anneal(search, 500, 5.0, 1.0)
    anneal(search, 0, 1.0, 1.0)
    log = log_of(search)
    score, ends_charging = score_of(search.mine, log), log.duties["charge_min"].any()
    kpis = [kpi for kpi in ACCOUNTED if not (kpi == "makespan_min" and ends_charging)]
    limits = [Limit(kpi, score[kpi] - less, True) for less in (0, 0.01) for kpi in kpis]
    search = with_goal(
        search, log, {}, [Limit("shovel_changes", score["shovel_changes"], True), *limits]
    )
    anneal(search, 0, 1.0, 1.0)
    changes, *amounts = search.state.amounts[PLAN, FIRST_LIMIT:]
    met, exceeded = np.split(np.array(amounts), 2)
    assert dict(zip(kpis, met, strict=True)) == pytest.approx(dict.fromkeys(kpis, 0), abs=1e-5)
    has_no_blend = set() if search.limits.totals["blended_t"][0] else {"grade_dev", "grade_spread"}
    assert {kpi for kpi, over in zip(kpis, exceeded, strict=True) if over < 1e-9} <= has_no_blend
    has_twin_shovels = len(search.mine.shovel_rows) > len(search.mine.shovel_groups)
    assert changes <= 0 if has_twin_shovels else changes == 0
