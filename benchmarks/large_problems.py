"""Our defaults against pymoo, with ten objectives and with a thousand variables.

python -m benchmarks.large_problems [--seeds N]
"""

import argparse

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

import pitwolf
from benchmarks.pymoo_suites import EVALUATIONS, POPULATION
from benchmarks.tables import spread_table
from problem.indicators import igd


def measure(seed: int) -> dict[str, float]:
    sphere, wide = get_problem("dtlz2", n_var=19, n_obj=10), get_problem("zdt1", n_var=1000)
    directions = get_reference_directions("das-dennis", 10, n_partitions=3)
    cases = {
        "DTLZ2, 10 objectives: distance": (
            sphere,
            NSGA3(directions),
            lambda front: np.median(np.linalg.norm(front, axis=1)) - 1,
        ),
        "ZDT1, 1,000 variables: IGD": (
            wide,
            NSGA2(POPULATION),
            lambda front: igd(front, wide.pareto_front()),
        ),
    }
    figures = {}
    for name, (problem, peer, score) in cases.items():
        ours = pitwolf.optimize(problem, evaluations=EVALUATIONS, seed=seed, actors=0).objectives
        theirs = minimize(problem, peer, ("n_eval", EVALUATIONS), seed=seed).F
        figures |= {f"{name}, ours": score(ours), f"{name}, pymoo": score(theirs)}
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=11)
    print(spread_table([measure(1 + seed) for seed in range(parser.parse_args().seeds)], 3))


if __name__ == "__main__":
    main()
