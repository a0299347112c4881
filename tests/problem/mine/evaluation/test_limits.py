import numpy as np
import pytest

from problem.mine.evaluation.layout import lay_out
from problem.mine.evaluation.limits import add_trips, clear, new_limits, violation
from problem.mine.evaluation.routes import new_route
from tests.problem.mine.evaluation.shifts import charged, dispatched, driven, exposed, verdict_on

SUMMED_RULES = {"min_t", "max_t", "ore_t", "waste_t", "max_loads", "max_active_faces", "blend"}


@exposed
def count(mine, limits, lanes, trips):
    clear(limits)
    for row in range(len(lanes)):
        add_trips(mine, limits, lanes[row], trips[row])
    return violation(mine, limits.totals[0])


def counted(mine, lanes, trips=1):
    limits, lanes = new_limits(mine), np.array(lanes, np.int64)
    return count(mine, limits, lanes, trips * np.ones_like(lanes)), limits.totals[0]


def test_a_shift_without_trips_is_a_violation():
    assert counted(dispatched(0)[1], [])[0] >= 10


@pytest.mark.parametrize("seed", range(40))
def test_the_sums_agree_with_the_verifier(seed):
    """On a shift's trips, on fewer, and on more than the mine may allow."""
    scenario, _, (log, _) = dispatched(seed)
    trucks = [truck.model_copy(update={"count": truck.count and 999}) for truck in scenario.trucks]
    roomy = scenario.model_copy(update={"trucks": trucks})
    mine = lay_out(roomy)
    for lanes in (log["lane"], log["lane"][::2], np.r_[log["lane"], : len(mine.lanes)].repeat(2)):
        listed = [new_route(mine.lanes["type"][lane], [lane]) for lane in lanes]
        verdict = verdict_on(roomy, mine, driven(mine, charged(mine, listed)))
        amount, totals = counted(mine, lanes)
        assert (amount >= 0.5) == any(each.rule in SUMMED_RULES for each in verdict.violations)
        assert amount == 0 or amount >= 0.5
        grade_dev = totals["deviation_t"] / (totals["blended_t"] or 1)
        assert grade_dev == pytest.approx(verdict.kpis["grade_dev"], abs=1e-5)


@pytest.mark.parametrize("seed", range(15))
def test_trips_that_are_taken_away_leave_no_trace(seed):
    _, mine, (log, _) = dispatched(seed)
    others = np.random.default_rng(seed).integers(len(mine.lanes), size=20)
    signs = np.repeat([1, 1, -1], [len(others), len(log), len(others)])
    amount, totals = counted(mine, np.r_[others, log["lane"], others], signs)
    expected_amount, expected = counted(mine, log["lane"])
    assert (amount, *totals) == pytest.approx((expected_amount, *expected), abs=1e-6)
