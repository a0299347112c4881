"""The algorithms on the paper's mine, from the same random starts and with the same evaluations."""

from typing import Any, NamedTuple

import numpy as np

from benchmarks.paper.case import case_mine, haulage
from benchmarks.paper.published import Haulage
from islands import optimize
from problem.arrays import Floats
from problem.mine.haulage import MineProblem

RUNS = 13
POPULATION, GENERATIONS = 100, 600

_CASE_RATES = {"crossover_rate": 0.1, "mutation_rate": 0.5, "mutate_copies": False}


class Entrant(NamedTuple):
    """`stands_for` is its row in the paper's Table 3."""

    label: str
    stands_for: str
    island: dict[str, Any]


ENTRANTS = (
    Entrant("`nsga2-paper`", "NSGA-II", {"algorithm": "nsga2-paper"}),
    Entrant("`gwo-paper`", "GWO", {"algorithm": "gwo-paper"}),
    Entrant("`hybrid-paper`, case rates", "hybrid", {"algorithm": "hybrid-paper", **_CASE_RATES}),
    Entrant("`hybrid-paper`", "hybrid", {"algorithm": "hybrid-paper"}),
    Entrant("`hybrid`", "hybrid", {"algorithm": "hybrid"}),
)


class Run(NamedTuple):
    """`costs` has the least feasible cost so far after each generation, or else infinity."""

    costs: Floats
    cheapest: Haulage


Results = list[tuple[Entrant, list[Run]]]  # with the runs in the order of their seeds


class _Recorded:
    """The mine, with a note of each generation's cheapest plan. It suggests no warm start."""

    def __init__(self, mine: MineProblem) -> None:
        self._mine = mine
        self.lower, self.upper, self.n_objectives = mine.lower, mine.upper, mine.n_objectives
        self.costs: list[float] = []

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        objectives, constraints = self._mine.evaluate(X)
        is_feasible = (constraints <= 0).all(axis=1)
        self.costs.append(objectives[is_feasible, 0].min(initial=np.inf))
        return objectives, constraints


def run(entrant: Entrant, seed: int, generations: int = GENERATIONS) -> Run:
    mine = MineProblem(case_mine(), ["cost", "wait_min", "grade_dev"])
    recorded = _Recorded(mine)
    result = optimize(
        recorded,
        islands=[entrant.island],
        population=POPULATION,
        generations=generations,
        seed=seed,
        actors=0,
    )
    return Run(np.minimum.accumulate(recorded.costs), haulage(mine.plan(result.variables[0])))
