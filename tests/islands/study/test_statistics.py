import itertools
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from islands.study.statistics import cliques, estimate, fewest_seeds, holm, paired_test, ranking

# Darwin's crossed less self-fertilised maize, in eighths of an inch.
MAIZE = np.array([49.0, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48])
SCORES = st.sampled_from([0.0, 1.0, 2.0, 3.0, inf])


def test_wilcoxon_on_darwins_maize():
    test = paired_test(np.zeros(15), MAIZE)
    assert test.p == pytest.approx(0.041259765625)
    assert (test.wins, test.ties, test.losses) == (13, 0, 2)
    assert test.rank_biserial == pytest.approx((96 - 24) / 120)


@given(st.lists(st.tuples(SCORES, SCORES), min_size=1, max_size=8))
def test_with_ties_and_infinities_p_is_the_share_of_swaps_as_lopsided(pairs):
    leads = np.array([second - first for first, second in pairs if first != second])
    ranks = stats.rankdata(np.abs(leads))
    sums = [abs(np.dot(signs, ranks)) for signs in itertools.product((-1, 1), repeat=len(ranks))]
    expected = np.mean(np.array(sums) >= abs(np.sign(leads) @ ranks))
    assert paired_test(*np.transpose(pairs)).p == pytest.approx(expected)


@pytest.mark.parametrize(("count", "method"), [(40, "exact"), (150, "asymptotic")])
def test_without_ties_p_is_scipys(count, method):
    first, second = np.random.default_rng(count).normal(size=(2, count))
    expected = stats.wilcoxon(first, second, method=method).pvalue
    assert paired_test(first, second).p == pytest.approx(expected)


def test_equal_runs_show_no_effect():
    values = np.array([0.3, 2.0, inf])
    assert paired_test(values, np.array([0.1 + 0.2, 2.0, inf]))[:5] == (0, 3, 0, 1.0, 0.0)
    assert paired_test(values, values).a12 == 0.5


def test_a12_counts_every_pair_of_runs():
    assert paired_test(np.array([1.0, 3.0]), np.array([3.0, 2.0])).a12 == (1 + 1 + 0.5 + 0) / 4


def test_holm_steps_down_and_never_falls():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1.0, 1.0]
    assert holm([]) == []


@pytest.mark.parametrize(("comparisons", "seeds"), [(1, 6), (10, 9), (819, 15), (820, 16)])
def test_the_fewest_seeds_are_just_enough_for_a_clean_sweep(comparisons, seeds):
    def swept(count):
        return comparisons * paired_test(np.zeros(count), np.arange(1.0, count + 1)).p

    assert fewest_seeds(comparisons, 0.05) == seeds
    assert swept(seeds) <= 0.05 < swept(seeds - 1)


@pytest.mark.parametrize(("count", "low", "high"), [(6, 1, 6), (15, 4, 12), (30, 10, 21)])
def test_the_medians_interval_is_as_tabulated(count, low, high):
    assert estimate(np.arange(count, 0.0, -1), 0.05) == ((count + 1) / 2, low, high)


def test_five_values_give_no_interval_and_censored_ones_stay_in():
    assert estimate(np.array([1.0, 2.0, inf, inf, inf]), 0.05) == (inf, None, None)


def test_friedman_on_a_case_worked_by_hand():
    found = ranking(np.array([[1, 1, 1, 2], [2, 2, 3, 1], [inf, 3, 2, 3]]), 0.05)
    assert found.mean_ranks.tolist() == [1.25, 2.0, 2.75]
    assert found.chi_squared == pytest.approx(12 / (4 * 3 * 4) * (25 + 64 + 121) - 3 * 4 * 4)
    assert found.p == pytest.approx(np.exp(-4.5 / 2))
    assert found.kendall_w == pytest.approx(4.5 / 8)


def test_friedman_finds_nothing_among_equals():
    assert ranking(np.ones((3, 10)), 0.05).p == 1


def test_the_critical_difference_is_demsars_for_four_methods_on_fourteen_sets():
    values = np.random.default_rng(1).random((4, 14))
    assert ranking(values, 0.05).critical_difference == pytest.approx(1.25, abs=0.005)


def test_cliques_are_the_longest_runs_within_the_critical_difference():
    assert cliques(np.array([1.0, 1.5, 1.9, 2.6, 5.0]), 1.0) == [(0, 2), (2, 3)]
