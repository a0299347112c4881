"""The KPIs that the front.csv of an earlier release lacks, from a plan's stored trips."""

import numpy as np

from problem.mine.records import NONE
from problem.mine.rules import grid_draw_kw
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

ADDED_KPIS = ("peak_kw", "shovel_changes", "shortfall_t")
_TOUCHING_MIN = 1e-6  # charges that overlap by less only follow each other


def added_kpis(scenario: Scenario, solution: Solution) -> dict[str, float]:
    """Those releases kept only feasible plans, and had no connection times or final charges."""
    trips = solution.trips
    charges = trips[trips["charger"] != NONE]
    # A charger that has since left the scenario is reported when the plan is verified.
    kw = np.take([*map(grid_draw_kw, scenario.chargers), 0.0], charges["charger"], mode="clip")
    starts = charges["charge_start"]
    switches = np.r_[starts, starts + charges["charge_min"] - _TOUCHING_MIN]
    peak_kw = np.r_[kw, -kw][switches.argsort()].cumsum().max(initial=0)
    return dict(
        zip(ADDED_KPIS, (float(peak_kw.round(6)), solution.shovel_changes, 0.0), strict=True)
    )
