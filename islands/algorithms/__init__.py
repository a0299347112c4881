"""The algorithms that an island can run, by name: ours, and the paper's as baselines."""

from typing import Any, Protocol

from numpy.random import Generator

from islands.algorithms.elitist import least_crowded
from islands.algorithms.gwo import Gwo
from islands.algorithms.hybrid import Hybrid
from islands.algorithms.nsga2 import Nsga2
from problem.arrays import Floats, Ints
from problem.population import Population

__all__ = ["ALGORITHMS", "Algorithm"]


class Algorithm(Protocol):
    """One generation of a search, as two steps on a population that is kept best first.

    An algorithm holds settings but no state. The population and the generator belong to the
    island, so a checkpoint needs nothing else and an island can change algorithm as it runs.
    """

    def ask(self, population: Population, count: int, progress: float, rng: Generator) -> Floats:
        """Genes for `count` new candidates. `progress` is the share of the budget spent, 0 to 1."""

    def tell(self, candidates: Population, size: int) -> Population:
        """The `size` survivors among parents and newcomers (or all, if fewer), best first."""

    def elites(self, population: Population, count: int, rng: Generator) -> Ints:
        """The rows of at most `count` candidates most worth sending to other islands."""


_PAPER_BASICS: dict[str, Any] = {
    "champion_share": 0.0,
    "compromise_share": 0.0,
    "leap_share": 0.0,
    "spread": least_crowded,
    "adapts": False,
}
_PAPER_BREEDING: dict[str, Any] = {
    "tournament_size": 2,
    "crossover_rate": 0.9,
    "crossover_index": 20.0,
    "mutation_rate": 1.0,
    "mutation_index": 20.0,
}
_PAPER_HUNT: dict[str, Any] = {
    "textbook_step": True,
    "first_factor": 2.0,
    "final_factor": 0.0,
    "least_moved": 1.0,
    "leader_share": 0.0,
    "leader_choices": 1,
}

ALGORITHMS: dict[str, Algorithm] = {
    "nsga2": Nsga2(),
    # With no crossover to piece good genes together, a lone pack must change fewer at a time.
    "gwo": Gwo(least_moved=0.1),
    "hybrid": Hybrid(),
    "nsga2-paper": Nsga2(**_PAPER_BASICS, **_PAPER_BREEDING),
    "gwo-paper": Gwo(tournament_size=1, mutation_rate=0.0, **_PAPER_BASICS, **_PAPER_HUNT),
    "hybrid-paper": Hybrid(
        hunt_from=1 / 3, hunt_rate=1.0, **_PAPER_BASICS, **_PAPER_BREEDING, **_PAPER_HUNT
    ),
}
