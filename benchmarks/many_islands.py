"""How the coordinator's and the driver's time an epoch grow with the number of islands.

python -m benchmarks.many_islands
"""

from collections.abc import Sequence
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.tables import table
from benchmarks.watched_run import COORDINATOR, DRIVER, watched_run
from islands.defaults import ISLANDS

# Three objectives, as a mine has, and much of what an island finds is a candidate for the archive.
PROBLEM = "dtlz2"
FEW, MANY = 64, 256
EPOCHS, INTERVAL = 5, 10
RUNS = 5  # of each size, in turn, since one is too short to even out a shared machine's load
EPOCH_SECONDS = 1.0  # in the projection


def seconds_an_epoch(count: int) -> dict[str, float]:
    """The CPU time of the two processes that every island's results pass through."""
    islands = ",".join(islice(cycle(ISLANDS), count))
    with TemporaryDirectory() as name:
        first, *_, last = watched_run(
            Path(name),
            PROBLEM,
            islands=islands,
            generations=EPOCHS * INTERVAL,
            interval=INTERVAL,
            actors=2,
        )
    return {role: last.cpu_seconds_since(first, role) / EPOCHS for role in (COORDINATOR, DRIVER)}


def medians(runs: Sequence[dict[str, float]]) -> dict[str, float]:
    return {role: median(run[role] for run in runs) for role in runs[0]}


def main() -> None:
    pairs = [(seconds_an_epoch(FEW), seconds_an_epoch(MANY)) for _ in range(RUNS)]
    few, many = map(medians, zip(*pairs, strict=True))
    header = (
        "",
        *(f"ms an epoch, {count} islands" for count in (FEW, MANY)),
        f"projection: islands served, with epochs of {EPOCH_SECONDS:g} s",
    )
    rows = [
        (
            role,
            *(f"{1000 * seconds[role]:.0f}" for seconds in (few, many)),
            f"{round(MANY * EPOCH_SECONDS / many[role], -2):,.0f}",
        )
        for role in few
    ]
    print(table(header, rows))


if __name__ == "__main__":
    main()
