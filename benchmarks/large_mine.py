"""How near the command comes to the bound, and how soon, on ten times the mine.

python -m benchmarks.large_mine [--mine SEED] [--seed SEED]
"""

import argparse
import csv
import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.random_mines import feasible_mine
from benchmarks.tables import table
from benchmarks.watched_run import ACTORS, watched_run
from problem.mine.io.scenarios import write_scenario
from problem.mine.scenario import Scenario

SECONDS = 300


def measure(scenario: Scenario, seed: int) -> dict[str, str]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_scenario(scenario, folder / "mine.toml")
        started = time.monotonic()
        *_, last = watched_run(folder, "mine.toml", actors=2, seconds=SECONDS, seed=seed)
        seconds = time.monotonic() - started
        gap = cheapest_plans_gap(folder / "run")
    peak = max(usage.peak_megabytes for usage in last.of(ACTORS))
    return {
        "cheapest plan over the bound": f"{gap:.1%}",
        "the whole command": f"{seconds:.0f} s",
        "of that, the search": f"{last.seconds:.0f} s",
        "an actor's peak memory": f"{peak:.0f} MB",
    }


def cheapest_plans_gap(run: Path) -> float:
    bound: float = json.loads((run / "run.json").read_bytes())["bounds"]["cost"]
    with (run / "front.csv").open(encoding="utf-8-sig", newline="") as front:
        return min(float(plan["cost"]) for plan in csv.DictReader(front)) / bound - 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--mine", type=int, default=1, help="the random mine's seed")
    parser.add_argument("--seed", type=int, default=1, help="the run's")
    arguments = parser.parse_args()
    figures = measure(feasible_mine(arguments.mine, scale=10), arguments.seed)
    print(table(("", f"mine {arguments.mine}"), figures.items()))


if __name__ == "__main__":
    main()
