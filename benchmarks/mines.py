"""How near default runs come to the bound, on the built-in mines and on random ones.

python -m benchmarks.mines built-in [NORTH_PIT.json]
python -m benchmarks.mines cost
python -m benchmarks.mines tonnes
"""

import csv
import json
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.random_mines import feasible_mine
from problem.mine.analysis.choosing import best_on, gap
from problem.mine.io.catalogue import load_scenario
from problem.mine.io.scenarios import write_scenario
from problem.mine.scenario import Scenario

MINE_SEEDS = range(1, 21)  # the search was tuned on mines 100 to 113


class Best(NamedTuple):
    mine: str
    kpi: str
    value: float
    bound: float
    trucks: float

    @property
    def gap(self) -> float:
        return gap(self.kpi, self.value, self.bound) or 0.0

    def __str__(self) -> str:
        figures = f"{self.value:,.2f} | {self.bound:,.2f} | {self.gap:.2%} | {self.trucks:.0f}"
        return f"| {self.mine} | {self.kpi} | {figures} |"


def best_plans(scenario: Scenario, objectives: Sequence[str] = ()) -> list[Best]:
    """The verified best on the first objective, for each fleet size if trucks are an objective."""
    names = objectives or scenario.objectives
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_scenario(scenario, folder / "mine.toml")
        pitwolf(folder, f"run mine.toml --out run --actors 0 --objectives {','.join(names)}")
        bound = json.loads((folder / "run/run.json").read_bytes())["bounds"][names[0]]
        with (folder / "run/front.csv").open(encoding="utf-8-sig", newline="") as file:
            front = [
                {kpi: float(cell) for kpi, cell in row.items()} for row in csv.DictReader(file)
            ]
        found = []
        for plan in range(len(front)) if "trucks" in names else [best_on(front, names[0], names)]:
            pitwolf(folder, f"plan run --id {plan} --out {plan}.csv")
            kpis = json.loads(pitwolf(folder, f"verify mine.toml {plan}.csv --json"))["kpis"]
            if (gap(names[0], bound, kpis[names[0]]) or 0) > 1e-6:
                raise SystemExit(f"{scenario.name}: a valid plan beats the bound of {bound}")
            found.append(Best(scenario.name, names[0], kpis[names[0]], bound, kpis["trucks"]))
    return found


def pitwolf(folder: Path, arguments: str) -> str:
    """Fails unless the command does what it was asked, so with no plan or an invalid one too."""
    command = [Path(sys.executable).with_name("pitwolf"), *arguments.split()]
    return subprocess.check_output(command, cwd=folder, encoding="utf-8")


def main(which: str, *files: str) -> None:
    if which == "built-in":
        mines = [load_scenario(name) for name in ("electric-pit", "paper", "cumcm-2003b", *files)]
        objectives = []
    else:
        mines = [feasible_mine(seed) for seed in MINE_SEEDS]
        objectives = [which, "wait_min", "grade_dev"]
    print("| mine | KPI | best plan | bound | gap | trucks |", "| --- " * 6 + "|", sep="\n")
    gaps = []
    with ProcessPoolExecutor() as pool:
        for found in pool.map(partial(best_plans, objectives=objectives), mines):
            print(*found, sep="\n", flush=True)
            gaps.append(found[0].gap)
    print(f"\nmedian gap {median(gaps):.2%}, worst {max(gaps):.2%}")


if __name__ == "__main__":
    main(*sys.argv[1:])
