"""Whether memory stays flat over ten times the default generations.

python -m benchmarks.long_run [PROBLEM]
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.tables import Target, targets_table
from benchmarks.watched_run import ROLES, Reading, watched_run
from islands.defaults import GENERATIONS

MOST_GROWTH = 0.05


def growth(role: str, early: Reading, late: Reading) -> Target:
    before, after = (sum(usage.megabytes for usage in at.of(role)) for at in (early, late))
    return Target(
        f"memory, {role}: generation {early.generation:,} to {late.generation:,}",
        f"{before:.0f} to {after:.0f} MB",
        f"grows under {MOST_GROWTH:.0%}",
        after / before - 1 < MOST_GROWTH,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problem", nargs="?", default="electric-pit", help="a built-in one")
    problem = parser.parse_args().problem
    with TemporaryDirectory() as name:
        readings = watched_run(Path(name), problem, generations=10 * GENERATIONS, actors=2)
    early = next(reading for reading in readings if reading.generation >= GENERATIONS)
    print(targets_table(*(growth(role, early, readings[-1]) for role in ROLES)))


if __name__ == "__main__":
    main()
