"""Prints every algorithm's IGD x 1000 / Delta on the ZDT problems, plain and shifted.

python benchmarks/zdt.py [--seeds N]
"""

import argparse
import time

import numpy as np

from islands import optimize
from islands.algorithms import ALGORITHMS
from problem.functions import TEST_FUNCTIONS
from problem.indicators import delta, igd

PROBLEMS = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6")
POPULATION = 300
GENERATIONS = 200
TRUE_POINTS = 10_000


def measure(algorithm, name, seeds):
    """The medians of IGD, Delta and a run's CPU seconds."""
    problem = TEST_FUNCTIONS[name]
    true_front = problem.true_front(TRUE_POINTS)
    runs = []
    for seed in seeds:
        started = time.process_time()
        front = optimize(
            problem,
            islands=[algorithm],
            population=POPULATION,
            generations=GENERATIONS,
            archive=POPULATION,
            seed=seed,
            actors=0,
        ).objectives
        seconds = time.process_time() - started
        runs.append((igd(front, true_front), delta(front, true_front), seconds))
    return np.median(runs, axis=0)


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_table(names, seeds):
    print_row("", *names, f"CPU s, {names[0]}")
    print_row(*["---"] * (len(names) + 2))
    for algorithm in ALGORITHMS:
        medians = [measure(algorithm, name, seeds) for name in names]
        scores = (f"{1000 * distance:.2f} / {spread:.2f}" for distance, spread, _ in medians)
        print_row(f"`{algorithm}`", *scores, f"{medians[0][2]:.2f}")
    print()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=5, help="runs a cell, with seeds from 1")
    seeds = range(1, parser.parse_args().seeds + 1)
    print_table(PROBLEMS, seeds)
    print_table([f"{name}-shifted" for name in PROBLEMS], seeds)


if __name__ == "__main__":
    main()
