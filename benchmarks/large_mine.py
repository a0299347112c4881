"""How near the command comes to the bound in five minutes, on ten times the mine.

python -m benchmarks.large_mine [--mine SEED]
"""

import argparse
import csv
import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.random_mines import feasible_mine
from benchmarks.tables import Target, targets_table
from benchmarks.watched_run import ACTORS, watched_run
from problem.mine.io.scenarios import write_scenario
from problem.mine.scenario import Scenario

MOST_GAP = 0.05
MOST_SECONDS = 300
MOST_MEGABYTES = 500


def measure(scenario: Scenario) -> list[Target]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_scenario(scenario, folder / "mine.toml")
        started = time.monotonic()
        *_, last = watched_run(folder, "mine.toml", actors=2)
        seconds = time.monotonic() - started
        gap = cheapest_plans_gap(folder / "run")
    peak = max(usage.peak_megabytes for usage in last.of(ACTORS))
    return [
        Target(
            "cheapest plan over the bound", f"{gap:.1%}", f"within {MOST_GAP:.0%}", gap <= MOST_GAP
        ),
        Target(
            f"the whole command, with {last.seconds:.0f} s of search",
            f"{seconds:.0f} s",
            f"at most {MOST_SECONDS} s",
            seconds <= MOST_SECONDS,
        ),
        Target(
            "an actor's peak memory",
            f"{peak:.0f} MB",
            f"under {MOST_MEGABYTES} MB",
            peak < MOST_MEGABYTES,
        ),
    ]


def cheapest_plans_gap(run: Path) -> float:
    bound: float = json.loads((run / "run.json").read_bytes())["bounds"]["cost"]
    with (run / "front.csv").open(encoding="utf-8-sig", newline="") as front:
        return min(float(plan["cost"]) for plan in csv.DictReader(front)) / bound - 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--mine", type=int, default=1, help="the random mine's seed")
    arguments = parser.parse_args()
    print(targets_table(*measure(feasible_mine(arguments.mine, scale=10))))


if __name__ == "__main__":
    main()
