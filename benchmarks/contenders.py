"""Our algorithms and other libraries' NSGA-II, as like functions: a problem and a seed to a front.

The peers keep their default settings, and return their final population's non-dominated points.
"""

from collections.abc import Callable
from functools import partial

import moocore
import numpy as np
import pygmo
from fcmaes.modecpp import MODE_C
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from scipy.optimize import Bounds

from islands import optimize
from islands.algorithms import ALGORITHMS
from problem.arrays import Floats
from problem.functions import Zdt

POPULATION = 300
GENERATIONS = 200  # counting the first population, so all make as many evaluations

Contender = Callable[[Zdt, int], Floats]


def run_ours(algorithm: str, problem: Zdt, seed: int) -> Floats:
    return optimize(
        problem,
        islands=[algorithm],
        population=POPULATION,
        generations=GENERATIONS,
        archive=POPULATION,
        seed=seed,
        actors=0,
    ).objectives


def run_fcmaes(problem: Zdt, seed: int) -> Floats:
    box = Bounds(problem.lower, problem.upper)
    search = MODE_C(problem.n_objectives, 0, box, POPULATION, rg=np.random.default_rng(seed))
    for _ in range(GENERATIONS):
        search.tell(problem.evaluate(search.ask()))
    return moocore.filter_dominated(problem.evaluate(search.population()))


def run_pygmo(problem: Zdt, seed: int) -> Floats:
    in_batches = pygmo.bfe(pygmo.member_bfe())
    search = pygmo.nsga2(gen=GENERATIONS - 1, seed=seed)
    search.set_bfe(in_batches)
    population = pygmo.population(_ForPygmo(problem), POPULATION, b=in_batches, seed=seed)
    return moocore.filter_dominated(pygmo.algorithm(search).evolve(population).get_f())


def run_pymoo(problem: Zdt, seed: int) -> Floats:
    return minimize(_ForPymoo(problem), NSGA2(POPULATION), ("n_gen", GENERATIONS), seed=seed).F


OURS: dict[str, Contender] = {name: partial(run_ours, name) for name in ALGORITHMS}
PEERS: dict[str, Contender] = {"fcmaes": run_fcmaes, "pygmo": run_pygmo, "pymoo": run_pymoo}


class _ForPygmo:
    def __init__(self, problem: Zdt) -> None:
        self._problem = problem

    def get_bounds(self) -> tuple[Floats, Floats]:
        return self._problem.lower, self._problem.upper

    def get_nobj(self) -> int:
        return self._problem.n_objectives

    def batch_fitness(self, variables: Floats) -> Floats:
        return self._problem.evaluate(variables.reshape(-1, len(self._problem.lower))).ravel()

    fitness = batch_fitness


class _ForPymoo(Problem):
    def __init__(self, problem: Zdt) -> None:
        box = {"xl": problem.lower, "xu": problem.upper}
        super().__init__(n_var=len(problem.lower), n_obj=problem.n_objectives, **box)
        self._problem = problem

    def _evaluate(self, X: Floats, out: dict[str, Floats]) -> None:
        out["F"] = self._problem.evaluate(X)
