"""The CPU time that `evaluate` takes for each trip, decoding and scoring included.

python -m benchmarks.simulator
python -m benchmarks.simulator MINE     prints the seconds that one shift of that mine takes
"""

import sys
import time
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks.random_mines import feasible_mine
from benchmarks.tables import table
from islands import optimize
from problem.arrays import Floats
from problem.mine.haulage import MineProblem
from problem.mine.io.catalogue import load_scenario

BATCH, REPEATS = 100, 15


class Timing(NamedTuple):
    shift_seconds: float
    trips: float

    @property
    def nanoseconds(self) -> float:
        return 1e9 * self.shift_seconds / self.trips


def timing(problem: MineProblem, X: Floats) -> Timing:
    trips = np.mean([len(problem.plan(variables).trips) for variables in X])
    seconds = []
    for _ in range(REPEATS):
        started = time.process_time()
        problem.evaluate(X)
        seconds.append(time.process_time() - started)
    return Timing(median(seconds) / len(X), float(trips))


def searched(problem: MineProblem) -> Floats:
    """Candidates such as a search spends its time on: the front of a short run."""
    front = optimize(problem, generations=20, actors=0).variables
    return np.resize(front, (BATCH, len(problem.lower)))


def drawn(problem: MineProblem) -> Floats:
    """Random candidates use half of all lanes, which in a large mine is many times too many."""
    return np.random.default_rng(1).random((BATCH, len(problem.lower)))


def trip_times() -> str:
    pit, large = MineProblem(load_scenario("electric-pit")), MineProblem(feasible_mine(1, scale=10))
    rows = []
    for name, candidates in (("searched", searched), ("random", drawn)):
        times = (timing(mine, candidates(mine)).nanoseconds for mine in (pit, large))
        rows.append((f"{name} candidates", *(f"{each:.0f}" for each in times)))
    return table(("ns a trip", "`electric-pit`", "ten times the mine"), rows)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        mine = MineProblem(load_scenario(sys.argv[1]))
        print(timing(mine, searched(mine)).shift_seconds)
    else:
        print(trip_times())
