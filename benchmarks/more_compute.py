"""What more cores and more islands buy, in hypervolume.

python -m benchmarks.more_compute [cores|islands]
"""

import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import median
from typing import Any

import moocore
import numpy as np

import pitwolf
from benchmarks.mines import SEEDS
from benchmarks.random_mines import feasible_mine
from benchmarks.tables import table
from problem.arrays import Floats
from problem.indicators import hypervolume

CORNER = 1.1
CONTESTS: dict[str, dict[str, dict[str, Any]]] = {
    "cores": {"one core": {"actors": 0, "seconds": 8}, "two cores": {"actors": 2, "seconds": 8}},
    "islands": {
        f"{count} islands": {"actors": 0, "islands": count, "generations": 200} for count in (4, 16)
    },
}


def front(mine: object, keywords: dict[str, Any], seed: int) -> Floats:
    """These mines minimise all their objectives."""
    return pitwolf.optimize(pitwolf.load(mine), local_search=True, seed=seed, **keywords).objectives


def fronts(mine: object, keywords: dict[str, Any]) -> list[Floats]:
    """Runs of one process each go side by side, one to a core."""
    with ProcessPoolExecutor(1 if keywords["actors"] else None) as pool:
        return list(pool.map(partial(front, mine, keywords), SEEDS))


def hypervolume_gaps(sides: Iterable[list[Floats]]) -> list[list[float]]:
    """What each front lacks of the hypervolume of them all, which are scaled to 0 to 1."""
    sides = list(sides)
    best = moocore.filter_dominated(np.vstack([own for side in sides for own in side]))

    def volume(points: Floats) -> float:
        return hypervolume((points - best.min(axis=0)) / np.ptp(best, axis=0), CORNER)

    return [[1 - volume(own) / volume(best) for own in side] for side in sides]


def main(names: Iterable[str]) -> None:
    mines = {"electric-pit": "electric-pit", "random-1": feasible_mine(1)}
    for contest in map(CONTESTS.get, names):
        rows = []
        for name, mine in mines.items():
            less, more = hypervolume_gaps(fronts(mine, keywords) for keywords in contest.values())
            wins = f"{np.less(more, less).sum()} of {len(SEEDS)}"
            gaps = (f"{median(own):.1%}" for own in (less, more))
            rows.append((name, *gaps, f"{median(more) / median(less):.2f}", wins))
        print(table(("mine", *contest, "ratio", "seeds won"), rows), end="\n\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or CONTESTS)
