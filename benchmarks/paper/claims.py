"""Whether the hybrid is as much faster and better than NSGA-II and GWO as the paper says."""

from collections.abc import Iterator
from statistics import median_high
from typing import NamedTuple

import numpy as np

from benchmarks.paper.published import CLAIMS
from benchmarks.paper.race import POPULATION, Results, Run
from benchmarks.tables import table
from islands.study.statistics import PairedTest, estimate, holm, paired_test
from problem.arrays import Floats

ALPHA = 0.05
NEAR = 0.01  # a run has arrived when it is within this share of the rival's final cost


class Contest(NamedTuple):
    """The two sides' figures, seed by seed, of which less is better."""

    title: tuple[str, str, str]
    claimed: float
    hybrids: Floats
    rivals: Floats

    @property
    def saving(self) -> float:
        return float(1 - np.median(self.hybrids) / np.median(self.rivals))


def claims_table(results: Results) -> str:
    contests = sorted(_contests(results), key=lambda contest: contest.title[0], reverse=True)
    tests = [paired_test(contest.hybrids, contest.rivals) for contest in contests]
    rows = map(_row, contests, tests, holm([test.p for test in tests]))
    header = ("claim", "of", "over", "its median", "the rival's", "saving", "claimed")
    caption = f"Seeds 1 to {len(contests[0].hybrids)}."
    return f"{caption}\n\n{table((*header, 'won-lost', 'p', 'verdict'), rows)}"


def evaluations_to_reach(cost: float, runs: list[Run]) -> Floats:
    """For each run, and infinite for one that never does."""
    reached = np.array([run.costs <= cost for run in runs])
    return np.where(reached.any(axis=1), POPULATION * (reached.argmax(axis=1) + 1), np.inf)


def verdict(contest: Contest, test: PairedTest, p: float) -> str:
    if p >= ALPHA:
        return "not shown"
    if test.rank_biserial < 0:
        return "the reverse"
    return "holds" if contest.saving >= contest.claimed else "less than claimed"


def _contests(results: Results) -> Iterator[Contest]:
    hybrids = [(entrant, runs) for entrant, runs in results if entrant.stands_for == "hybrid"]
    rivals = [(entrant, runs) for entrant, runs in results if entrant.stands_for in CLAIMS]
    for hybrid, own in hybrids:
        for rival, theirs in rivals:
            claim, sides = CLAIMS[rival.stands_for], (hybrid.label, rival.label)
            finals = [np.array([run.costs[-1] for run in runs]) for runs in (own, theirs)]
            goal = (1 + NEAR) * median_high(finals[1])  # so that most of its own runs arrive
            efforts = (evaluations_to_reach(goal, runs) for runs in (own, theirs))
            yield Contest(("faster", *sides), claim.faster, *efforts)
            yield Contest(("better", *sides), claim.better, *finals)


def _row(contest: Contest, test: PairedTest, p: float) -> tuple[str, ...]:
    return (
        *contest.title,
        *map(_median_text, (contest.hybrids, contest.rivals)),
        f"{contest.saving:.1%}" if np.isfinite(contest.saving) else "none",
        f"{contest.claimed:.1%}",
        f"{test.wins}-{test.losses}",
        f"{p:.3f}",
        verdict(contest, test, p),
    )


def _median_text(values: Floats) -> str:
    median, low, high = estimate(values, ALPHA)
    if low is None or high is None:
        return _figure(median)
    return f"{_figure(median)} ({_figure(low)} to {_figure(high)})"


def _figure(value: float) -> str:
    return f"{value:,.0f}" if np.isfinite(value) else "never"
