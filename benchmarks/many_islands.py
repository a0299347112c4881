"""How the coordinator's and the driver's time an epoch grow with the number of islands.

python -m benchmarks.many_islands
"""

from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.tables import Target, table, targets_table
from benchmarks.watched_run import COORDINATOR, DRIVER, watched_run
from islands.defaults import ISLANDS

# Three objectives, as a mine has, and much of what an island finds is a candidate for the archive.
PROBLEM = "dtlz2"
FEW, MANY = 64, 256
EPOCHS, INTERVAL = 5, 10
MOST_GROWTH = 1.25 * MANY / FEW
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


def main() -> None:
    few, many = seconds_an_epoch(FEW), seconds_an_epoch(MANY)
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
    growth = many[COORDINATOR] / few[COORDINATOR]
    linear = Target(
        f"the coordinator's time an epoch, {MANY} islands over {FEW}",
        f"{growth:.1f}x",
        f"about linear: at most {MOST_GROWTH:g}x",
        growth <= MOST_GROWTH,
    )
    print(table(header, rows), targets_table(linear), sep="\n\n")


if __name__ == "__main__":
    main()
