"""Every algorithm's and peer's median IGD x 1000 / Delta on the ZDT problems, plain and shifted.

python -m benchmarks.zdt [--seeds N]
"""

import argparse
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from benchmarks.contenders import OURS, PEERS
from benchmarks.tables import table
from problem.functions import TEST_FUNCTIONS
from problem.indicators import delta, igd

PLAIN = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6")
SHIFTED = tuple(f"{name}-shifted" for name in PLAIN)
TRUE_POINTS = 10_000
CONTENDERS = OURS | PEERS


class Score(NamedTuple):
    igd: float
    delta: float

    def __str__(self) -> str:
        return f"{1000 * self.igd:,.2f} / {self.delta:.2f}"


def median_score(contender: str, name: str, seeds: range) -> Score:
    problem = TEST_FUNCTIONS[name]
    true_front = problem.true_front(TRUE_POINTS)
    fronts = (CONTENDERS[contender](problem, seed) for seed in seeds)
    scores = [(igd(front, true_front), delta(front, true_front)) for front in fronts]
    return Score(*np.median(scores, axis=0))


def scores_table(names: Sequence[str], seeds: range) -> str:
    rows = [
        [f"`{contender}`" if contender in OURS else contender]
        + [median_score(contender, name, seeds) for name in names]
        for contender in CONTENDERS
    ]
    return table(("", *names), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=30, help="runs a cell, with seeds from 1")
    seeds = range(1, parser.parse_args().seeds + 1)
    for names in (PLAIN, SHIFTED):
        print(scores_table(names, seeds), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
