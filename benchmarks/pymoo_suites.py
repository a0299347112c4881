"""Our defaults against pymoo's NSGA-II and NSGA-III, on pymoo's own test suites, as a study.

python -m benchmarks.pymoo_suites [--seeds N] [--out DIR] [--archive N]

Each run is stored in the folder as it ends, and is not made again.
"""

import argparse
import time
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

from benchmarks.tables import table
from islands.settings import Settings
from islands.strategy import Strategy
from islands.study.analysis import BETTER, UNDETECTED, WORSE, Analysis
from islands.study.cell import CellResult, run_cell, stage_fronts, thinned_front
from islands.study.design import Benchmark, Cell, Configuration, Question, Study
from islands.study.reference_front import HYPERVOLUME
from islands.study.store import Store
from problem.evaluation import Evaluator

EVALUATIONS = 30_000
POPULATION = 100  # pymoo's, and so the most points on its fronts
PEERS = ["pymoo/nsga2", "pymoo/nsga3"]

SUITES = {"dtlz": 7, "wfg": 9, "mw": 14, "ctp": 8, "dascmop": 9}
PROBLEMS = [
    *("zdt1", "zdt2", "zdt3", "zdt4", "zdt6"),
    *(f"{suite}{number + 1}" for suite, count in SUITES.items() for number in range(count)),
    *("welded_beam", "truss2d", "carside", "osy"),
]
# The half on which our defaults were chosen.
TUNED_ON = {
    *("zdt1", "zdt4", "dtlz2", "dtlz3", "dtlz7", "wfg1", "wfg3", "wfg5", "wfg7", "wfg9"),
    *("mw2", "mw3", "mw5", "mw7", "mw9", "mw11", "mw13", "ctp1", "ctp3", "ctp5", "ctp7"),
    *("dascmop1", "dascmop4", "dascmop5", "dascmop6", "dascmop7", "dascmop8", "welded_beam"),
}


def pymoo_problem(name: str) -> Any:
    if name.startswith("wfg"):
        return get_problem(name, n_var=24, n_obj=3)
    if name.startswith("dascmop"):
        return get_problem(name, (0.5, 0.5, 0.5))  # each kind of difficulty at half strength
    return get_problem(name)


def benchmark(name: str) -> Benchmark:
    """A pooled front of DTLZ1 to 4 would hold far-off points that are best in one objective."""
    problem = pymoo_problem(name)
    evaluator = Evaluator(problem)
    if name in ("dtlz1", "dtlz2", "dtlz3", "dtlz4"):
        front = problem.pareto_front(get_reference_directions("das-dennis", 3, n_partitions=43))
        evaluator.problem.true_front = lambda points: front
    return Benchmark(evaluator, EVALUATIONS, {"problem": name})


def run_pymoo(cell: Cell) -> CellResult:
    """Its front is that of its final population."""
    problem, scores = pymoo_problem(cell.problem), []
    partitions = {2: 99, 3: 12}[problem.n_obj]  # the most that give at most 100 directions
    directions = get_reference_directions("das-dennis", problem.n_obj, n_partitions=partitions)
    search = NSGA2(POPULATION) if cell.configuration == PEERS[0] else NSGA3(directions, POPULATION)

    def keep(X: Any, out: Any) -> None:
        violation = out["G"].max(axis=1) if problem.n_ieq_constr else np.zeros(len(X))
        scores.append(np.column_stack((out["F"], violation)))

    problem.callback = keep
    started = time.process_time()
    last = minimize(problem, search, ("n_eval", EVALUATIONS), seed=cell.seed).pop
    seconds, tried = time.process_time() - started, np.vstack(scores)
    stages = stage_fronts(
        np.column_stack((1 + np.arange(len(tried)), tried)), len(tried), POPULATION
    )
    front = thinned_front(last.get("F")[last.get("feas")], POPULATION)
    return CellResult(front, stages, [], len(tried), 0, seconds)


def design(seeds: int, archive: int) -> Study:
    strategy = Strategy(Settings(evaluations=EVALUATIONS, archive=archive))
    ours = Configuration("pitwolf", f"archive-{archive}", strategy)
    # A peer's configuration only lends it a name.
    peers = {name: ours._replace(mix="pymoo", label=name.partition("/")[2]) for name in PEERS}
    return Study(
        name="pymoo's suites",
        problems={name: benchmark(name) for name in PROBLEMS},
        configurations={ours.name: ours} | peers,
        seeds=list(range(1, seeds + 1)),
        questions=[Question("Do we beat pymoo?", ours.name, PEERS)],
        indicator=HYPERVOLUME,
        target=0.95,
        alpha=0.05,
    )


def outcomes(study: Study, store: Store) -> dict[Cell, CellResult]:
    done = store.finished()
    for cell in (cell for cell in study.cells if cell not in done):
        if cell.configuration in PEERS:
            done[cell] = run_pymoo(cell)
        else:
            evaluator = study.problems[cell.problem].evaluator
            strategy = study.configurations[cell.configuration].strategy
            done[cell] = run_cell(evaluator, strategy, EVALUATIONS, cell.seed)
        store.write(cell, done[cell])
    return done


def report(analysis: Analysis) -> str:
    [question], rows = analysis.study.questions, []
    names = list(analysis.study.configurations)
    verdicts: dict[bool, Counter[str]] = {True: Counter(), False: Counter()}
    for problem in PROBLEMS:
        contest = analysis.headline[problem]
        test, _, verdict = contest.comparisons[question.first, contest.hardest_rival(question)]
        verdicts[problem in TUNED_ON][verdict] += 1
        medians = [f"{contest.estimates[name].median:.4f}" for name in names]
        zeros = " / ".join(str(np.count_nonzero(row == 0)) for row in contest.values)
        rows.append([problem, *medians, zeros, f"{test.wins}-{test.losses}", verdict])
    kinds = BETTER, UNDETECTED, WORSE
    halves = {"tuned on": verdicts[True], "held out": verdicts[False]}
    totals = [[half, *(counts[kind] for kind in kinds)] for half, counts in halves.items()]
    header = "problem", *names, "runs at 0", "won-lost", "verdict"
    return f"{table(header, rows)}\n\n{table(('problems', *kinds), totals)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=11)
    parser.add_argument("--out", type=Path, default=Path("runs/pymoo-suites"))
    parser.add_argument("--archive", type=int, default=POPULATION, help="points on our fronts")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    study = design(arguments.seeds, arguments.archive)
    print(report(Analysis(study, outcomes(study, Store(arguments.out / "cells")))))


if __name__ == "__main__":
    main()
