"""Distribution-free statistics for runs that are paired by seed.

Values may be infinite: that is how a run with no result, or one that never reached a target, ranks
behind all others without being dropped. Where order matters, less is better.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from problem.arrays import Floats

_MOST_EXACT_PAIRS = 100
_DECIMALS = 12  # of a difference, so that rounding errors do not break ties


class Estimate(NamedTuple):
    """A median, and its confidence interval unless there are too few values for one."""

    median: float
    low: float | None
    high: float | None


class PairedTest(NamedTuple):
    """How one configuration fared against another, seed by seed.

    rank_biserial: the signed ranks' sum over their total, from -1 (always worse) to 1.
    a12: the chance that a run of the first beats a run of the second, with ties as half.
    """

    wins: int
    ties: int
    losses: int
    p: float
    rank_biserial: float
    a12: float


class Ranking(NamedTuple):
    """Mean ranks from 1, and for three configurations or more, Friedman's test of them."""

    mean_ranks: Floats
    critical_difference: float
    chi_squared: float | None = None
    p: float | None = None
    kendall_w: float | None = None


def estimate(values: Floats, alpha: float) -> Estimate:
    """The interval is between order statistics, and covers the median at least 1 - alpha."""
    ordered = np.sort(values)
    median = float(np.median(ordered))
    depth = int(stats.binom.ppf(alpha / 2, len(ordered), 0.5))
    if depth == 0:
        return Estimate(median, None, None)
    return Estimate(median, float(ordered[depth - 1]), float(ordered[-depth]))


def paired_test(first: Floats, second: Floats) -> PairedTest:
    """Wilcoxon's two-sided signed-rank test, with tied pairs set aside, and two effect sizes."""
    differ = first != second
    leads = np.round(second[differ] - first[differ], _DECIMALS)
    leads = leads[leads != 0]
    signed_ranks = np.sign(leads) * stats.rankdata(np.abs(leads))
    wins = int(np.count_nonzero(leads > 0))
    return PairedTest(
        wins=wins,
        ties=len(first) - len(leads),
        losses=len(leads) - wins,
        p=_signed_rank_p(signed_ranks),
        rank_biserial=float(signed_ranks.sum() / np.abs(signed_ranks).sum()) if len(leads) else 0.0,
        a12=float(np.mean(np.less.outer(first, second) + np.equal.outer(first, second) / 2)),
    )


def _signed_rank_p(signed_ranks: Floats) -> float:
    """SciPy's exact test does not allow for tied ranks, which are common here, so count them."""
    if len(signed_ranks) > _MOST_EXACT_PAIRS:
        return float(stats.wilcoxon(signed_ranks, method="asymptotic").pvalue)
    doubled = np.rint(2 * signed_ranks).astype(np.int64)  # tied ranks end in a half
    chance_of_sum = np.zeros(np.abs(doubled).sum() + 1)
    chance_of_sum[0] = 1.0
    for rank in np.abs(doubled):
        chance_of_sum = (chance_of_sum + np.roll(chance_of_sum, rank)) / 2
    lesser_sum = min(doubled[doubled > 0].sum(), -doubled[doubled < 0].sum())
    return min(1.0, 2 * float(chance_of_sum[: lesser_sum + 1].sum()))


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values adjusted so that the chance of any false finding among them is bounded."""
    order = np.argsort(p_values, kind="stable")
    scaled = np.take(p_values, order) * np.arange(len(order), 0, -1)
    adjusted = np.empty(len(order))
    adjusted[order] = np.minimum(np.maximum.accumulate(scaled), 1.0)
    return [float(p) for p in adjusted]


def fewest_seeds(comparisons: int, alpha: float) -> int:
    """With fewer, not even a win on every seed is significant after Holm's correction."""
    return math.ceil(math.log2(2 * comparisons / alpha))


def ranks(values: Floats) -> Floats:
    """The rank of each row, from 1, within each column."""
    return np.asarray(stats.rankdata(values, axis=0))


def ranking(values: Floats, alpha: float) -> Ranking:
    """For a row a configuration and a column a seed, as in Demsar (2006), JMLR 7."""
    count, seeds = values.shape
    ranked = ranks(values)
    mean_ranks = ranked.mean(axis=1)
    if count == 1:
        return Ranking(mean_ranks, math.inf)
    nemenyi = stats.studentized_range.ppf(1 - alpha, count, math.inf) / math.sqrt(2)
    difference = float(nemenyi * math.sqrt(count * (count + 1) / (6 * seeds)))
    if count == 2:
        return Ranking(mean_ranks, difference)
    if np.ptp(ranked) == 0:
        return Ranking(mean_ranks, difference, 0.0, 1.0, 0.0)
    chi_squared, p = map(float, stats.friedmanchisquare(*ranked))
    return Ranking(mean_ranks, difference, chi_squared, p, chi_squared / (seeds * (count - 1)))


def cliques(sorted_ranks: Floats, critical_difference: float) -> list[tuple[int, int]]:
    """The first and last position of each longest run of ranks too close to tell apart."""
    ends = np.searchsorted(sorted_ranks, sorted_ranks + critical_difference) - 1
    return [
        (first, int(last))
        for first, last in enumerate(ends)
        if last > first and (first == 0 or last > ends[first - 1])
    ]
