"""What an attempt is after, in units that mean the same for every KPI and in every mine."""

from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats
from problem.local_search import Direction
from problem.mine.evaluation.tables import Mine
from problem.mine.kpis import ALL_LISTS_SHARE, CHANGED_LISTS, MAXIMISED, Limit
from problem.mine.records import Table

# Of the leading objective's weight. With less, plans for the others would be needlessly dear.
_LEAST_FIRST_WEIGHT = 0.1
# These count queues, which are only a guess beyond the window. So a limit on one bites too late,
# unless it has a weight as well, and a high price on it would ruin the routes.
QUEUED_KPIS, _LIMITED_QUEUE_WEIGHT = ("wait_min", "idle_min"), 2.5
_INNER_QUEUE_WEIGHT = 0.07  # away from the front's ends, since short queues cost next to nothing


class Goal(NamedTuple):
    """Minimise the weighted sum of KPIs within the limits."""

    weights: dict[str, float]  # a minute of a truck's shift is worth about 1
    limits: list[Limit]
    typical: Mapping[str, float]  # a plan's figures, with what `typical_figures` adds
    firm_limits: int = 0  # the first so many are the run's own, and the rest the direction's
    to_beat: float = inf  # the value of the best plan so far that keeps the limits

    @property
    def is_for_best(self) -> bool:
        """Whether it is for the first objective alone."""
        shares = [
            abs(each) * per_truck_min(kpi, self.typical) for kpi, each in self.weights.items()
        ]
        is_alone = max(shares[1:], default=0) < _LEAST_FIRST_WEIGHT * shares[0]
        return is_alone and len(self.limits) == self.firm_limits

    @property
    def limits_queues(self) -> bool:
        """Whether its direction does."""
        return any(own.kpi in QUEUED_KPIS for own in self.limits[self.firm_limits :])

    def grid_kw(self, mine: Mine) -> float:
        """A peak is lowered by planning under a grid limit, which one pile at least must fit."""
        limits = [own.value for own in self.limits if own.kpi == "peak_kw" and own.is_most]
        shares = {
            kpi: each * per_truck_min(kpi, self.typical) for kpi, each in self.weights.items()
        }
        if shares.get("peak_kw", 0) > _LEAST_FIRST_WEIGHT:
            limits.append(self.typical["peak_kw"] - 1)
        one_pile_kw = float(mine.chargers["draw_kw"].max(initial=0))
        return min(mine.grid_kw, max(min(limits, default=inf), one_pile_kw))

    def value(self, kpis: Mapping[str, float]) -> float:
        return sum(weight * kpis[kpi] for kpi, weight in self.weights.items())


def typical_figures(mine: Mine, kpis: Mapping[str, float], trips: Table) -> dict[str, float]:
    """From a plan's KPIs and its log's trips."""
    lanes = mine.lanes[trips["lane"]]
    blended_t = lanes["payload_t"] @ mine.dumps["is_blended"][lanes["dump"]]
    offs = grade_spreads(mine)[:, mine.dumps["is_blended"]]
    return dict(kpis) | {
        "trips": float(len(lanes)),
        "charges": float(np.count_nonzero(trips["charge_min"])),
        "blended_t": max(float(blended_t), 1.0),
        "fleet_min": kpis["trucks"] * mine.shift_min,
        "off_target": float(offs.mean()) if offs.size else 0.0,
    }


def grade_spreads(mine: Mine) -> Floats:
    """By face and dump: how far its ore is from the targets, summed over the elements."""
    return np.asarray((np.abs(mine.off_target) * mine.blends["is_targeted"]).sum(axis=2))


def per_truck_min(kpi: str, typical: Mapping[str, float]) -> float:
    """How much of the KPI is about as hard to gain as a minute of one truck's time."""
    if kpi in ("wait_min", "idle_min", "shovel_changes"):
        return 1.0
    if kpi == CHANGED_LISTS:
        return typical["trucks"] / (ALL_LISTS_SHARE * typical["fleet_min"])
    if kpi == "makespan_min":
        return 1 / typical["trucks"]
    if kpi in ("grade_dev", "grade_spread"):
        return typical["off_target"] / (2 * typical["trips"]) or 1.0
    return max(abs(typical[kpi]), 1.0) / typical["fleet_min"]


def goal_for(
    direction: Direction,
    objectives: Sequence[str],
    limits: Sequence[Limit],
    typical: Mapping[str, float],
) -> Goal:
    """The direction's limits join the run's own."""
    signs = np.array([-1 if kpi in MAXIMISED else 1 for kpi in objectives])
    units = np.array([per_truck_min(kpi, typical) for kpi in objectives])
    shares = direction.weights * units / (direction.weights * units).max()
    shares[0] = max(shares[0], _LEAST_FIRST_WEIGHT)
    shares[np.isin(objectives, CHANGED_LISTS)] = 1
    if (is_limited := direction.limits < np.inf).any():
        least = np.where(is_limited, _LIMITED_QUEUE_WEIGHT, _INNER_QUEUE_WEIGHT)
        shares = np.maximum(shares, least * np.isin(objectives, QUEUED_KPIS))
    own_limits = [
        Limit(kpi, float(sign * most), bool(sign > 0))
        for kpi, sign, most in zip(objectives, signs, direction.limits, strict=True)
        if most < np.inf
    ]
    weights = dict(zip(objectives, (signs * shares / units).tolist(), strict=True))
    return Goal(weights, [*limits, *own_limits], typical, len(limits))
