"""Hypervolume on `electric-pit` after equal CPU time: our default islands and pymoo's NSGA-II.

python -m benchmarks.equal_time [--seeds N]

We make a default run without the warm start. pymoo then gets as much CPU time on the same decoder,
with its default operators and population, and the constraints. Our front is our archive. pymoo
keeps none, so it is judged twice: on its final population, and on every feasible plan it tried.
"""

import argparse
import time
from typing import NamedTuple

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination

from benchmarks.tables import table
from islands import optimize
from problem import load
from problem.arrays import Floats
from problem.indicators import hypervolume
from problem.mine.haulage import MineProblem

CORNER = 1.1  # of the box around the best that either found with that seed
PYMOO_FRONTS = ("pymoo's final population", "all that pymoo tried")


class Run(NamedTuple):
    """`fronts` are feasible plans' minimised objectives."""

    fronts: list[Floats]
    evaluations: int
    cpu_seconds: float


class _MineForPymoo(Problem):
    def __init__(self, mine: MineProblem) -> None:
        constraints = mine.evaluate(mine.lower[np.newaxis])[1].shape[1]
        sizes = {"n_var": len(mine.lower), "n_obj": mine.n_objectives, "n_ieq_constr": constraints}
        super().__init__(**sizes, xl=mine.lower, xu=mine.upper)
        self._mine = mine
        self.feasible_scores: list[Floats] = []

    def _evaluate(self, X: Floats, out: dict[str, Floats]) -> None:
        out["F"], out["G"] = self._mine.evaluate(X)
        self.feasible_scores.append(out["F"][(out["G"] <= 0).all(axis=1)])


def run_ours(mine: MineProblem, seed: int, generations: int | None = None) -> Run:
    started = time.process_time()
    result = optimize(mine, generations=generations, seed=seed, warm_start=False, actors=0)
    front = np.where(mine.maximised, -result.objectives, result.objectives)
    return Run([front], result.evaluations, time.process_time() - started)


def run_pymoo(mine: MineProblem, seed: int, cpu_seconds: float) -> Run:
    problem, search, started = _MineForPymoo(mine), NSGA2(), time.process_time()
    search.setup(problem, termination=NoTermination(), seed=seed)
    while (spent := time.process_time() - started) < cpu_seconds:
        search.next()
    final = search.pop.get("F")[search.pop.get("feas")]
    return Run([final, np.vstack(problem.feasible_scores)], search.evaluator.n_eval, spent)


def hypervolumes(*fronts: Floats) -> list[float]:
    """On one scale, on which the non-dominated points of them all run from 0 to 1."""
    points = np.vstack(fronts)
    if len(points) == 0:
        return [0.0] * len(fronts)
    best = moocore.filter_dominated(points)
    low, span = best.min(axis=0), np.ptp(best, axis=0)
    return [hypervolume((front - low) / np.where(span > 0, span, 1), CORNER) for front in fronts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=10, help="contests, with seeds from 1")
    seeds, mine = range(1, parser.parse_args().seeds + 1), load("electric-pit")
    run_ours(mine, 0, generations=2)  # to warm up
    run_pymoo(mine, 0, cpu_seconds=0.5)

    rows, wins = [], []
    for seed in seeds:
        ours = run_ours(mine, seed)
        theirs = run_pymoo(mine, seed, ours.cpu_seconds)
        volumes = hypervolumes(*ours.fronts, *theirs.fronts)
        wins.append(np.greater(volumes[0], volumes[1:]))
        work = f"{ours.cpu_seconds:.1f}", f"{ours.evaluations:,} / {theirs.evaluations:,}"
        rows.append([str(seed), *work, *(f"{volume:.3f}" for volume in volumes)])
    columns = ("seed", "CPU s each", "evaluations, ours / pymoo", "ours")
    print(table((*columns, *PYMOO_FRONTS), rows), end="\n\n")
    for rival, won in zip(PYMOO_FRONTS, np.sum(wins, axis=0), strict=True):
        print(f"Ours is higher than {rival} on {won} of {len(wins)} seeds.")


if __name__ == "__main__":
    main()
