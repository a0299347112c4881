"""How near default runs come to the bound, on the given mines or on random ones.

python -m benchmarks.mines MINE... [--seeds N...]
python -m benchmarks.mines --random KPI [--working] [--seeds N...]
"""

import argparse
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from math import inf
from statistics import median

import numpy as np

import pitwolf
from benchmarks.random_mines import feasible_mine
from benchmarks.tables import table
from benchmarks.working_mines import working_mine
from problem.mine.analysis.choosing import best_on, gap
from problem.mine.io.catalogue import load_scenario
from problem.mine.kpis import Limit
from problem.mine.relaxation import bounds
from problem.mine.rules import has_timed_rules
from problem.mine.scenario import Scenario

SEEDS = (1, 2, 3, 4, 5)
MINE_SEEDS = range(1, 21)  # the search was tuned on mines 100 to 113
BLEND_SHARES = (0.25, 0.5, 0.75)  # of the way from the best blend to that of the best plan


def best_within(run: pitwolf.Run, most: dict[str, float]) -> dict[str, float]:
    """The KPIs of the best plan on the first objective, as the verifier finds them."""
    within = [row for row in run.rows if all(row[kpi] <= most[kpi] for kpi in most)]
    best = within[best_on(within, run.objectives[0], run.objectives)]
    verdict = pitwolf.verify(run.scenario, run.plan(run.rows.index(best)).schedule)
    if verdict.violations:
        raise SystemExit(f"{run.scenario.name}: {verdict.violations[0]}")
    return verdict.kpis


def gap_within(run: pitwolf.Run, most: dict[str, float]) -> float:
    """To the bound within the same limits."""
    first, limits = run.objectives[0], [Limit(kpi, value, True) for kpi, value in most.items()]
    bound, best = bounds(run.scenario, [first], limits)[first], best_within(run, most)[first]
    if (gap(first, bound, best) or 0) > 1e-6:
        raise SystemExit(f"{run.scenario.name}: a valid plan beats the bound of {bound}")
    return gap(first, best, bound) or 0.0


def measure(seed: int, scenario: Scenario) -> dict[str, float]:
    run = pitwolf.run(scenario, seed=seed, actors=0)
    if not run.rows:
        print(f"{scenario.name}, seed {seed}: no plan", flush=True)
        return {"% gap": inf}
    first, best = run.objectives[0], best_within(run, {})
    figures = {"best": best[first], "trucks": best["trucks"], "% gap": 100 * gap_within(run, {})}
    if "trucks" in run.objectives:
        fewest = run.front["trucks"].min()
        figures["fewest trucks"] = fewest
        figures["best with those"] = best_within(run, {"trucks": fewest})[first]
    if "grade_dev" in run.objectives and not has_timed_rules(scenario):  # whose bounds are slow
        limits = np.quantile([run.front["grade_dev"].min(), best["grade_dev"]], BLEND_SHARES)
        for share, most in zip(BLEND_SHARES, limits + 1e-6, strict=True):
            figures[f"% gap at blend {share}"] = 100 * gap_within(run, {"grade_dev": most})
    print(f"{scenario.name}, seed {seed}:", *(f"{own:.2f}" for own in figures.values()), flush=True)
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("mines", nargs="*", help="built-in names or files")
    parser.add_argument("--random", metavar="KPI", help="add the random mines, with this first")
    parser.add_argument("--working", action="store_true", help="give those a working mine's rules")
    parser.add_argument("--seeds", type=int, nargs="+", default=SEEDS)
    arguments = parser.parse_args()
    mines = [load_scenario(name) for name in arguments.mines]
    for seed in MINE_SEEDS if arguments.random else ():
        objectives = (arguments.random, "wait_min", "grade_dev")
        mines.append(
            (working_mine if arguments.working else feasible_mine)(seed).model_copy(
                update={"objectives": objectives}
            )
        )

    cells, found = list(product(arguments.seeds, mines)), defaultdict(lambda: defaultdict(list))
    with ProcessPoolExecutor() as pool:
        runs = pool.map(measure, *zip(*cells, strict=True))
        for (_, mine), figures in zip(cells, runs, strict=True):
            for name, figure in figures.items():
                found[name][mine.name].append(figure)
    medians = {name: {mine: median(own[mine]) for mine in own} for name, own in found.items()}
    rows = [[mine.name, *(own.get(mine.name) for own in medians.values())] for mine in mines]
    for name, over_mines in (("median", median), ("most", max)) if arguments.random else ():
        rows.append([name, *(over_mines(own.values()) for own in medians.values())])
    shown = [[name, *("" if own is None else f"{own:,.2f}" for own in row)] for name, *row in rows]
    print(f"\n{table(('mine', *medians), shown)}")


if __name__ == "__main__":
    main()
