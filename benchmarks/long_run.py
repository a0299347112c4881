"""Whether memory stays flat over ten times the default generations.

python -m benchmarks.long_run [PROBLEM]
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.tables import table
from benchmarks.watched_run import ROLES, Reading, watched_run
from islands.defaults import GENERATIONS


def megabytes(role: str, reading: Reading) -> str:
    return f"{sum(usage.megabytes for usage in reading.of(role)):.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problem", nargs="?", default="electric-pit", help="a built-in one")
    problem = parser.parse_args().problem
    with TemporaryDirectory() as name:
        flags = {"generations": 10 * GENERATIONS, "actors": 2, "no-local-search": None}
        readings = watched_run(Path(name), problem, **flags)
    early = next(reading for reading in readings if reading.generation >= GENERATIONS)
    rows = [
        (f"generation {reading.generation:,}", *(megabytes(role, reading) for role in ROLES))
        for reading in (early, readings[-1])
    ]
    print(table(("MB", *ROLES), rows))


if __name__ == "__main__":
    main()
