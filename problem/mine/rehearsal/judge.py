"""Marks drafts on one objective, and on how near they come to keeping every limit."""

from collections.abc import Sequence

import numpy as np

from problem.mine.engine.records import Table, record
from problem.mine.engine.scoring import CONSTRAINTS
from problem.mine.engine.simulator import Simulator
from problem.mine.kpis import MAXIMISED
from problem.mine.rehearsal.drafts import Drafts

# `value` is minimised, and about 1 in size. `distance` is `miss` with finer steps.
MARK = record(value=float, miss=float, distance=float)

_TIE_BREAK = 1e-3
_LEAST_DISTANCE, _DISTANCE_PER_WAITING = 0.001, 0.05


class Judge:
    def __init__(
        self, simulator: Simulator, samples: Drafts, kpi: str, objectives: Sequence[str]
    ) -> None:
        self._simulator = simulator
        # Whole trucks give no slope to follow, so the first objective shares the weight with them.
        leading = {kpi, objectives[0]} if kpi == "trucks" else {kpi}
        scores = self._simulate(samples)
        self._weights = {
            name: (1 / len(leading) if name in leading else _TIE_BREAK)
            * (-1 if name in MAXIMISED else 1)
            / (np.abs(scores[name]).mean() or 1)
            for name in objectives
        }

    def marks(self, drafts: Drafts) -> Table:
        scores = self._simulate(drafts)
        marks = np.empty(len(scores), MARK)
        marks["value"] = sum(weight * scores[name] for name, weight in self._weights.items())
        marks["miss"] = sum(scores[name] for name in CONSTRAINTS)
        # Misses come in whole loads. Of two that miss alike, the one that waits less is the nearer.
        fleet_min = self._simulator.mine.shift_min * np.maximum(scores["trucks"], 1)
        beyond = _LEAST_DISTANCE + _DISTANCE_PER_WAITING * scores["wait_min"] / fleet_min
        marks["distance"] = np.where(marks["miss"] > 0, marks["miss"] + beyond, 0)
        return marks

    def _simulate(self, drafts: Drafts) -> Table:
        return self._simulator.run(self._simulator.genome.encode(*drafts))[0]
