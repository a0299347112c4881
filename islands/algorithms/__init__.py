"""The algorithms that an island can run, by name."""

from islands.algorithms.nsga2 import Nsga2
from islands.algorithms.protocol import Algorithm

__all__ = ["ALGORITHMS", "Algorithm"]

ALGORITHMS: dict[str, Algorithm] = {
    name + suffix: Nsga2() for name in ("nsga2", "gwo", "hybrid") for suffix in ("", "-paper")
}
