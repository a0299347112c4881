"""The adaptive strategy: islands move to the algorithm that has lately improved the archive."""

from collections import Counter
from collections.abc import Mapping, Sequence

MEMORY = 0.5  # the share of an algorithm's credit that outlasts an epoch


def updated_credit(
    credit: Mapping[str, float], ran: Sequence[str], entrants: Sequence[str]
) -> dict[str, float]:
    """A moving average of how many archive members each algorithm adds, an island an epoch.

    ran: each reporting island's algorithm. entrants: that of each new member of the archive.
    """
    entered = Counter(entrants)
    return dict(credit) | {
        algorithm: MEMORY * credit.get(algorithm, 0.0) + (1 - MEMORY) * entered[algorithm] / islands
        for algorithm, islands in Counter(ran).items()
    }


def reassigned(running: Sequence[str], credit: Mapping[str, float]) -> list[str]:
    return list(running)
