"""How near default runs come to the bound, on the built-in mines and on random ones.

python -m benchmarks.mines built-in [NORTH_PIT.json]
python -m benchmarks.mines cost
python -m benchmarks.mines tonnes
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import median
from typing import NamedTuple

from benchmarks.random_mines import feasible_mine
from islands import optimize
from problem.mine.catalogue import load_scenario
from problem.mine.choosing import best_on, gap
from problem.mine.flow import bounds
from problem.mine.haulage import MineProblem
from problem.mine.scenario import Scenario
from problem.mine.verifier import verify

MINE_SEEDS = range(1, 21)  # the search was tuned on mines 100 to 113


class Best(NamedTuple):
    mine: str
    kpi: str
    value: float
    bound: float
    trucks: float

    @property
    def gap(self) -> float:
        return gap(self.kpi, self.value, self.bound) or 0.0

    def __str__(self) -> str:
        figures = f"{self.value:,.2f} | {self.bound:,.2f} | {self.gap:.2%} | {self.trucks:.0f}"
        return f"| {self.mine} | {self.kpi} | {figures} |"


def best_plans(scenario: Scenario, objectives: list[str] | None = None) -> list[Best]:
    """The verified best on the first objective, for each fleet size if trucks are an objective."""
    problem = MineProblem(scenario, objectives)
    names, kpi = problem.objective_names, problem.objective_names[0]
    plans = [problem.plan(row) for row in optimize(problem, actors=0).variables]
    if not plans:
        raise SystemExit(f"{scenario.name}: no feasible plan was found")
    if "trucks" not in names:
        plans = [plans[best_on([plan.kpis for plan in plans], kpi, names)]]
    bound, found = bounds(scenario, [kpi])[kpi], []
    for plan in plans:
        verdict = verify(scenario, plan.schedule())
        if not verdict.valid:
            raise SystemExit(f"{scenario.name}: {verdict.violations[0]}")
        found.append(Best(scenario.name, kpi, verdict.kpis[kpi], bound, verdict.kpis["trucks"]))
    return found


def main(which: str, *files: str) -> None:
    if which == "built-in":
        mines = [load_scenario(name) for name in ("electric-pit", "paper", "cumcm-2003b", *files)]
        objectives = None
    else:
        mines = [feasible_mine(seed) for seed in MINE_SEEDS]
        objectives = [which, "wait_min", "grade_dev"]
    print("| mine | KPI | best plan | bound | gap | trucks |", "| --- " * 6 + "|", sep="\n")
    gaps = []
    with ProcessPoolExecutor() as pool:
        for found in pool.map(partial(best_plans, objectives=objectives), mines):
            print(*found, sep="\n", flush=True)
            gaps.append(found[0].gap)
    print(f"\nmedian gap {median(gaps):.2%}, worst {max(gaps):.2%}")


if __name__ == "__main__":
    main(*sys.argv[1:])
