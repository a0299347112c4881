"""Marks drafts on one objective, and on how near they come to keeping every limit."""

from collections.abc import Sequence

import numpy as np

from problem.mine.construction.scoring import CONSTRAINTS
from problem.mine.construction.simulator import Shifts, Simulator
from problem.mine.kpis import MAXIMISED
from problem.mine.records import Table, record
from problem.mine.warm_start.drafts import Drafts

# `value` is minimised, and about 1 in size.
MARK = record(value=float, miss=float)

_TIE_BREAK = 1e-3
_LEAST_MISS, _MISS_PER_WAITING = 0.001, 0.05
_COST_OF_UNDONE = 0.55  # the share of the value that is taken to grow with the hauling


class Judge:
    def __init__(
        self, simulator: Simulator, samples: Drafts, kpi: str, objectives: Sequence[str]
    ) -> None:
        self._simulator = simulator
        # Whole trucks give no slope to follow, so the first objective shares the weight with them.
        leading = {kpi, objectives[0]} if kpi == "trucks" else {kpi}
        scores = self._simulate(samples).scores
        self._weights = {
            name: (1 / len(leading) if name in leading else _TIE_BREAK)
            * (-1 if name in MAXIMISED else 1)
            / (np.abs(scores[name]).mean() or 1)
            for name in objectives
        }
        self._saves_by_missing = not leading & MAXIMISED

    def mark(self, drafts: Drafts) -> tuple[Drafts, Table]:
        """The drafts with the whole loads that they were decoded to, and their marks."""
        scores, ordered, _ = self._simulate(drafts)
        mine = self._simulator.mine
        lane_t = ordered * mine.lanes["payload_t"]
        marks = np.empty(len(scores), MARK)
        marks["value"] = sum(weight * scores[name] for name, weight in self._weights.items())
        if self._saves_by_missing:
            # Or the best way to fall short would be to leave out the longest hauls.
            ordered_t_km = (lane_t * mine.lanes["haul"]["km"]).sum(axis=1)
            undone = (ordered_t_km - scores["tonne_km"]) / np.maximum(ordered_t_km, 1)
            marks["value"] += _COST_OF_UNDONE * undone * (scores["shortfall"] > 0)
        # Misses come in whole loads. Of two that miss alike, the one that waits less is the nearer.
        miss = np.sum([scores[name] for name in CONSTRAINTS], axis=0)
        fleet_min = mine.shift_min * np.maximum(scores["trucks"], 1)
        beyond = _LEAST_MISS + _MISS_PER_WAITING * scores["wait_min"] / fleet_min
        marks["miss"] = np.where(miss > 0, miss + beyond, 0)
        return drafts._replace(lane_t=lane_t), marks

    def _simulate(self, drafts: Drafts) -> Shifts:
        return self._simulator.run(self._simulator.genome.encode(*drafts))
