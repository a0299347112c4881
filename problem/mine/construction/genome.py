"""What the genes mean. They set a shift's targets and its dispatch policy, never single trips."""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Table, record

# A weight is 0 until its gene passes this, so plans use few lanes and haul no more than they must.
THRESHOLD = 0.5
MOST_BIAS_MIN = 6.0
# Encoded weights leave room to grow, and unused lanes lie within a mutation's reach.
_LARGEST_WEIGHT, _UNUSED_WEIGHT = 0.9, -0.3


class Span(NamedTuple):
    """The values that a policy gene runs over, evenly or by equal factors."""

    low: float
    high: float
    geometric: bool = False

    def at(self, genes: Floats) -> Floats:
        if self.geometric:
            return np.asarray(self.low * (self.high / self.low) ** genes)
        return self.low + (self.high - self.low) * genes


# Dispatch weighs everything in minutes of needless empty driving. A span that reaches below 0 or
# above 1 gives that end a stretch of genes to itself.
POLICY_SPANS = {
    "time_focus": Span(0, 1),  # empty drives are judged by running cost (0) or by minutes (1)
    "wait_weight": Span(0.1, 10, geometric=True),  # for a minute in a queue
    "clash_weight": Span(0.05, 10, geometric=True),  # for a minute in which two want one bay
    "pace_weight": Span(1, 400, geometric=True),  # for being a whole quota behind
    "long_first": Span(0, 6),  # a trip falls due this many times its length early
    "pull_min": Span(0.3, 100, geometric=True),  # for feeding a shovel group with no time to spare
    "stray_min": Span(0, 8),  # against an empty drive that the plan did not foresee
    "start_focus": Span(0.05, 20, geometric=True),  # how much the first drive's length matters
    "retire_load": Span(0.3, 1.1),  # a truck may stop if the rest are left at most this busy
    "patience_min": Span(0.2, 30, geometric=True),  # and if its next trip would waste this much
    "relief_share": Span(-1, 0.6),  # of the trucks, held back to take over from drained ones
    "charge_below": Span(-0.3, 1),  # share of a battery under which a free pile is taken early
    "charge_to": Span(0.3, 1.5),  # share of a battery at which charging stops
    "charge_margin": Span(0.8, 1.4),  # times the energy that the rest of the shift should need
    "maintenance_spread": Span(-0.2, 0.7),  # share of the shift's trips that the stops spread over
}

# `by_rule` is no gene: it sets quotas and planned returns aside, for the rules of thumb.
POLICY = record(**dict.fromkeys(POLICY_SPANS, float), by_rule=bool)


class Orders(NamedTuple):
    """Decoded genes, a row a candidate."""

    lane_weight: Floats  # a lane's share of its dump's tonnes; at or below 0, its rank as a reserve
    dump_t: Floats  # tonnes to deliver
    trucks: Ints  # by type
    bias_min: Floats  # by shovel group
    policy: Table


class Genome:
    """The order of the genes for one mine, and the way from genes to orders and back."""

    def __init__(self, mine: Mine) -> None:
        self._mine = mine
        sizes = [len(mine.lanes), len(mine.dumps), len(mine.truck_types), len(mine.shovel_groups)]
        self._parts = [slice(*ends) for ends in pairwise([0, *accumulate(sizes), None])]
        self.size = sum(sizes) + len(POLICY_SPANS)

    def decode(self, genes: Floats) -> Orders:
        lanes, dumps, fleet, bias, policy = (genes[:, part] for part in self._parts)
        min_t, most_t = self._mine.dumps["min_t"], self._mine.dumps["most_t"]
        available = self._mine.truck_types["available"]
        policies = np.zeros(len(genes), POLICY)
        for (name, span), column in zip(POLICY_SPANS.items(), policy.T, strict=True):
            policies[name] = span.at(column)
        leaning = 2 * bias - 1
        return Orders(
            lane_weight=_weight(lanes),
            dump_t=min_t + np.maximum(_weight(dumps), 0) * (most_t - min_t),
            trucks=np.minimum(1 + (fleet * available).astype(np.int64), available),
            bias_min=MOST_BIAS_MIN * leaning * leaning * leaning,
            policy=policies,
        )

    def encode(self, lane_t: Floats, trucks: Ints, style: Floats) -> Floats:
        """A row of genes for each row of tonnes by lane, trucks by type and dispatch genes."""
        lanes, dumps = self._mine.lanes, self._mine.dumps
        by_dump = np.ix_(np.arange(len(lane_t)), lanes["dump"])
        dump_t, largest_t = np.zeros((2, len(lane_t), len(dumps)))
        lightest_t = np.full_like(dump_t, np.inf)
        np.add.at(dump_t, by_dump, lane_t)
        np.maximum.at(largest_t, by_dump, lane_t)
        np.minimum.at(lightest_t, by_dump, np.where(lane_t > 0, lanes["payload_t"], np.inf))
        weights = _LARGEST_WEIGHT * lane_t / np.maximum(largest_t[by_dump], 1)
        # Less than a load over the minimum is only rounding, which decoding does by itself.
        extra_t = dump_t - dumps["min_t"]
        extra = np.minimum(extra_t / np.maximum(dumps["most_t"] - dumps["min_t"], 1), 1)
        fleet = (trucks - 0.5) / np.maximum(self._mine.truck_types["available"], 1)
        return np.hstack(
            [
                _gene(np.where(lane_t > 0, weights, _UNUSED_WEIGHT)),
                _gene(np.where(extra_t >= lightest_t, extra, _UNUSED_WEIGHT)),
                fleet.clip(0, 1),
                style,
            ]
        )

    def resembling(self, log: Table, parent: Floats) -> Floats:
        """The genes of those trips' flows and fleet, with a parent's dispatch genes."""
        lanes = self._mine.lanes
        lane_t = np.bincount(log["lane"], minlength=len(lanes)) * lanes["payload_t"]
        firsts = log["lane"][np.unique(log["truck"], return_index=True)[1]]
        trucks = np.bincount(lanes["type"][firsts], minlength=len(self._mine.truck_types))
        style = parent[self._parts[-2].start :]
        return np.asarray(self.encode(lane_t[None], trucks[None], style[None])[0])

    def random_styles(self, count: int, rng: np.random.Generator) -> Floats:
        """Dispatch genes: any policy, and little bias."""
        bias = rng.uniform(0.25, 0.75, (count, len(self._mine.shovel_groups)))
        return np.hstack([bias, rng.random((count, len(POLICY_SPANS)))])


def _weight(genes: Floats) -> Floats:
    return (genes - THRESHOLD) * (1 / (1 - THRESHOLD))  # quicker than dividing


def _gene(weights: Floats) -> Floats:
    return THRESHOLD + weights * (1 - THRESHOLD)
