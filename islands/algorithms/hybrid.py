"""The GWO-NSGA-II hybrid (section 2.3 of the paper)."""

from dataclasses import dataclass

from islands.algorithms.gwo import Gwo
from islands.algorithms.nsga2 import Nsga2
from problem.arrays import Floats, Ints
from problem.population import Population
from problem.rng import FastRng


@dataclass(frozen=True, kw_only=True)
class Hybrid(Nsga2, Gwo):
    """Children are bred as in NSGA-II, and some join the hunt.

    hunt_from: the share of the budget that is spent before the hunt begins.
    hunt_rate: the share of the children that hunt from then on.
    """

    hunt_from: float = 0.0
    hunt_rate: float = 0.5

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(0, 1, "hunt_from", "hunt_rate")

    def _vary(
        self, children: Floats, parents: Ints, population: Population, progress: float, rng: FastRng
    ) -> None:
        Nsga2._vary(self, children, parents, population, progress, rng)
        if progress >= self.hunt_from:
            hunters = round(self.hunt_rate * len(children))
            self._hunt(children[:hunters], parents[:hunters], population, progress, rng)
