"""Who makes room for the migrants that reach an island."""

from typing import Protocol

from problem.population import Population


class Judge(Protocol):
    """The part of an island's algorithm that a replacement policy may consult."""

    def tell(self, candidates: Population, size: int) -> Population: ...


def compete(residents: Population, migrants: Population, algorithm: Judge) -> Population:
    """Migrants face the same survival as the island's own offspring."""
    return algorithm.tell(residents + migrants, len(residents))
