"""The convergence figure, and Table 3's plans against our front."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.paper.published import TABLE_3
from benchmarks.paper.race import GENERATIONS, Results
from problem.mine.plan import Plan

# Okabe and Ito's, which stay apart for colour-blind readers.
_COLOURS = ("#0072b2", "#e69f00", "#cc79a7", "#009e73", "#d55e00")
_GREY = "#666666"


def draw_convergence(results: Results, least_cost: float, path: Path) -> None:
    axes = _axes("generation", "cheapest plan so far, CNY without labour")
    generations = np.arange(1, GENERATIONS + 1)
    for (entrant, runs), colour in zip(results, _COLOURS, strict=True):
        costs = [run.costs for run in runs]
        # These quantiles do no arithmetic on the infinite cost of a run with no plan yet.
        low, high = np.quantile(costs, [0.25, 0.75], axis=0, method="nearest")
        label = entrant.label.replace("`", "")
        width = 1.5 if entrant.stands_for == "hybrid" else 3  # a hybrid may start on a rival's line
        axes.plot(generations, np.median(costs, axis=0), color=colour, label=label, linewidth=width)
        axes.fill_between(generations, low, high, color=colour, alpha=0.12, linewidth=0)
    for name, plan in TABLE_3.items():
        _level(axes, plan.cost, f"{name}, published", ":")
    _level(axes, least_cost, "bound", "--")
    axes.set(xlim=(0, GENERATIONS), ylim=(0.98 * least_cost, 1.1 * TABLE_3["as operated"].cost))
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False)
    _save(axes, path)


def draw_fleet_front(front: list[Plan], least_km: Mapping[int, float], path: Path) -> None:
    axes = _axes("trucks", "distance, km")
    axes.plot(list(least_km), list(least_km.values()), "--", color=_GREY, label="bound")
    ours = ([plan.kpis[name] for plan in front] for name in ("trucks", "km"))
    axes.plot(*ours, "o", color=_COLOURS[0], markersize=4, label="our front")
    published = [(plan.trucks, plan.km) for plan in TABLE_3.values()]
    axes.plot(*zip(*published, strict=True), "D", color=_COLOURS[-1], label="Table 3")
    for name, point in zip(TABLE_3, published, strict=True):
        axes.annotate(
            name, point, xytext=(-7, -5), textcoords="offset points", ha="right", va="top"
        )
    axes.legend(loc="lower left", frameon=False)
    _save(axes, path)


def _axes(across: str, up: str) -> Axes:
    axes = Figure(figsize=(8, 4.5), layout="constrained").add_subplot(xlabel=across, ylabel=up)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _level(axes: Axes, cost: float, label: str, dashes: str) -> None:
    axes.axhline(cost, color=_GREY, linestyle=dashes, linewidth=1)
    axes.text(1.01, cost, label, color=_GREY, va="center", transform=axes.get_yaxis_transform())


def _save(axes: Axes, path: Path) -> None:
    axes.figure.savefig(path, dpi=100, metadata={"Software": None})
