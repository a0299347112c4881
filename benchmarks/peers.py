"""CPU time on ZDT1, ours beside the peers'.

python -m benchmarks.peers [--seeds N]
"""

import argparse
import time

import numpy as np
import pygmo

from benchmarks.contenders import GENERATIONS, OURS, PEERS, POPULATION, Contender
from benchmarks.tables import table
from problem.arrays import Floats
from problem.functions import TEST_FUNCTIONS, Zdt

TIMED = ("nsga2", "hybrid")


def run_pygmo_natively(problem: Zdt, seed: int) -> Floats:
    """On its own ZDT1, in C++, which is quicker for it than calling ours."""
    population = pygmo.population(pygmo.zdt(1, len(problem.lower)), POPULATION, seed=seed)
    return pygmo.algorithm(pygmo.nsga2(gen=GENERATIONS - 1, seed=seed)).evolve(population).get_f()


def cpu_seconds(contender: Contender, seed: int) -> float:
    started = time.process_time()
    contender(TEST_FUNCTIONS["zdt1"], seed)
    return time.process_time() - started


def median_seconds(contenders: dict[str, Contender], seeds: int) -> dict[str, float]:
    """They take turns, so that a change in the machine's speed falls on all. Seed 0 warms up."""
    rounds = [[cpu_seconds(run, seed) for run in contenders.values()] for seed in range(seeds + 1)]
    return dict(zip(contenders, np.median(rounds[1:], axis=0), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=15, help="timed runs of each")
    contenders = {name: OURS[name] for name in TIMED} | PEERS | {"pygmo": run_pygmo_natively}
    seconds = median_seconds(contenders, parser.parse_args().seeds)

    rows = [["CPU s", *(f"{value:.3f}" for value in seconds.values())]]
    for ours in TIMED:
        ratios = (
            f"{value / seconds[ours]:.2f}x" if name in PEERS else ""
            for name, value in seconds.items()
        )
        rows.append([f"over `{ours}`", *ratios])
    print(table(("", *seconds), rows))


if __name__ == "__main__":
    main()
