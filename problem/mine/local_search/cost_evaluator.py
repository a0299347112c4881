"""A goal as prices on everything that a truck can do."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from problem.arrays import Floats
from problem.mine.evaluation.tables import Mine
from problem.mine.kpis import CHANGED_LISTS, Limit
from problem.mine.local_search.annealing.state import ACCOUNT, MINUTES, STOP_RATE, Costs
from problem.mine.local_search.goals import Goal, grade_spreads, per_truck_min
from problem.mine.rates import RATE, priced
from problem.mine.records import Table

# Whatever the objectives, these cost a little: a minute in a queue, a change of shovel and a stop.
_TIE_BREAKS = {"queue_min": 0.02, "per_change": 0.02, "per_stop": 0.5}
_NUMERATORS = {"grade_dev": "per_deviation_t", "grade_spread": "spread_t"}
_COUNTS = {"shovel_changes": "per_change", CHANGED_LISTS: "per_changed_list"}
_KEPT_OTHERWISE = ("peak_kw", "shortfall_t")  # by `Goal.grid_kw`, and by the mine's own limits

# Multiples of sums over the trucks' work, and of the fields of ACCOUNT.
Terms = Mapping[str, float]


class CostEvaluator:
    def __init__(self, mine: Mine) -> None:
        self._mine, self._priced = mine, cache(self._price)

    def costs(self, goal: Goal) -> Costs:
        mine, accounts = self._mine, list(_accounts(goal))
        costs = Costs(
            empty=np.zeros((*mine.returns.shape, len(accounts))),
            loaded=np.zeros((len(mine.lanes), len(accounts))),
            stops=np.zeros((len(mine.truck_types), len(accounts)), STOP_RATE),
            accounts=np.zeros(len(accounts), ACCOUNT),
        )
        stops = costs.stops.view((float, len(STOP_RATE.names or ())))
        for row, terms in enumerate(accounts):
            for name, times in terms.items():
                if name in (ACCOUNT.names or ()):
                    costs.accounts[name][row] = times
                else:
                    empty, loaded, stop = self._priced(name)
                    costs.empty[..., row] += times * empty
                    costs.loaded[:, row] += times * loaded
                    stops[:, row] += times * stop
        costs.empty[np.isinf(mine.returns["minutes"]), MINUTES] = np.inf
        return costs

    def _price(self, name: str) -> tuple[Floats, Floats, Floats]:
        """What each empty drive and loaded trip adds to that sum, and each type's STOP_RATE."""
        mine, lanes = self._mine, self._mine.lanes
        rate = mine.rates[name] if name in (mine.rates.dtype.names or ()) else self._rate(name)
        counted = _MINUTES_COUNTED.get(name, 5 * [1])
        drive, serve, stop, queue, rest = np.outer(counted, rate["minute"])
        empty = _driving(mine.returns, rate[:, None, None], drive[:, None, None])
        empty[:, -1] += (rate["truck"] + stop * mine.truck_types["maintenance_min"])[:, None]
        loaded = _driving(lanes["haul"], rate[lanes["type"]], drive[lanes["type"]])
        loaded += serve[lanes["type"]] * (lanes["load_min"] + lanes["unload_min"])
        loaded += lanes["payload_t"] * _per_tonne(mine).get(name, 0)
        return (
            empty,
            loaded,
            np.c_[rate["kwh"], rate["km"], rate["surcharge"], drive, stop, queue, rest],
        )

    def _rate(self, name: str) -> Table:
        rate = np.zeros(len(self._mine.rates), RATE)
        rate["minute"] = name in _MINUTES_COUNTED
        rate["truck"] = self._mine.shift_min * (name == "idle_min")
        return rate


# What a minute counts for: driving, at a shovel or bay, charging or in maintenance, in a queue, and
# on a break.
_MINUTES_COUNTED = {
    "working_min": (1, 1, 1, 0, 0),
    "queue_min": (0, 0, 0, 1, 0),
    "wait_min": (0, 0, 1, 1, 0),
    "idle_min": (-1, 0, -1, 0, 0),  # eq. 4
}


def _per_tonne(mine: Mine) -> dict[str, Table | int]:
    lanes, dumps = mine.lanes, mine.dumps[mine.lanes["dump"]]
    return {
        "tonnes": 1,
        "ore_t": dumps["is_ore"],
        "waste_t": ~dumps["is_ore"],
        "tonne_km": lanes["haul"]["km"],
        "blended_t": dumps["is_blended"],
        "spread_t": grade_spreads(mine)[lanes["face"], lanes["dump"]],
    }


def _driving(legs: Table, rate: Table, per_min: Floats) -> Floats:
    running = priced(rate, kwh=legs["kwh"], litre=legs["litres"], km=legs["km"])
    return np.asarray(running + per_min * np.nan_to_num(legs["minutes"], posinf=0))


def _accounts(goal: Goal) -> Iterator[Terms]:
    yield {"working_min": 1}
    objective = Counter(_TIE_BREAKS)
    objective.update({"constant": -_TIE_BREAKS["per_change"] * goal.typical["shovel_changes"]})
    objective.update({"constant": -_TIE_BREAKS["per_stop"] * goal.typical["charges"]})
    for kpi, weight in goal.weights.items():
        objective.update(_terms(kpi, goal.typical[kpi], weight, goal.typical))
    yield objective
    for limit in goal.limits:
        yield _limit_terms(limit, goal.typical)


def _limit_terms(limit: Limit, typical: Mapping[str, float]) -> Terms:
    times = (1 if limit.is_most else -1) / per_truck_min(limit.kpi, typical)
    if limit.kpi in _KEPT_OTHERWISE:
        return {}
    if limit.kpi == "makespan_min":
        return {"per_makespan_min": times, "constant": -times * limit.value}
    terms = Counter(_terms(limit.kpi, limit.value, times, typical))
    terms.update({"constant": -times * limit.value})
    return terms


def _terms(kpi: str, near: float, times: float, typical: Mapping[str, float]) -> Terms:
    """A ratio is made linear `near` a value, where it is exact."""
    if kpi in _NUMERATORS:
        per_t = times / typical["blended_t"]
        return {_NUMERATORS[kpi]: per_t, "blended_t": -near * per_t, "constant": times * near}
    if kpi == "makespan_min":  # the trucks' mean gives a slope where the latest gives none
        each = times / 2 / typical["trucks"]
        return {"per_makespan_min": times / 2, "working_min": each, "queue_min": each}
    if kpi in _KEPT_OTHERWISE:
        return {"constant": times * near}
    return {_COUNTS.get(kpi, kpi): times}
