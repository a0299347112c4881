"""Makes the tables and figures of docs/paper.md again, in place.

python -m benchmarks.paper [--runs N]

Fewer runs are a quick look, which leaves the page alone and draws in runs/paper-look.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.paper import case, race, table_1
from benchmarks.paper.claims import claims_table
from benchmarks.paper.figures import draw_convergence, draw_fleet_front
from benchmarks.paper.page import filled
from benchmarks.paper.plan_tables import table_3, table_4
from problem.mine.relaxation import bounds

DOCS = Path(__file__).parents[2] / "docs"
QUICK_LOOK = Path("runs/paper-look")


def measure(most_runs: int, images: Path) -> dict[str, str]:
    """Draws the figures, and gives the tables."""
    race_seeds, zdt_seeds = (
        range(1, min(runs, most_runs) + 1) for runs in (race.RUNS, table_1.RUNS)
    )
    race.run(race.ENTRANTS[-1], seed=1, generations=5)  # so that the workers need not each compile
    with ProcessPoolExecutor() as pool:  # the longest jobs go first
        finding_front = pool.submit(case.fleet_front)
        racing = [pool.map(partial(race.run, entrant), race_seeds) for entrant in race.ENTRANTS]
        scoring = {
            name: pool.map(partial(table_1.scores, name), zdt_seeds) for name in table_1.ALGORITHMS
        }
        front = finding_front.result()
        results = list(zip(race.ENTRANTS, map(list, racing), strict=True))
        scores = {name: list(runs) for name, runs in scoring.items()}
    least_km, least_cost = case.least_km(), bounds(case.case_mine(), ["cost"])["cost"]
    draw_convergence(results, least_cost, images / "paper-convergence.png")
    draw_fleet_front(front, least_km, images / "paper-front.png")
    return {
        "table 1": table_1.table_1(scores),
        "table 3": table_3(results, front, least_km),
        "table 4": table_4(front),
        "claims": claims_table(results),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=table_1.RUNS, help="the most of any one kind")
    most_runs = parser.parse_args().runs
    if most_runs < 1:
        parser.error(f"--runs {most_runs} must be at least 1")
    is_whole = most_runs >= max(race.RUNS, table_1.RUNS)
    images, page = DOCS / "images" if is_whole else QUICK_LOOK, DOCS / "paper.md"
    images.mkdir(parents=True, exist_ok=True)
    blocks = measure(most_runs, images)
    print(*blocks.values(), f"The figures are in {images}", sep="\n\n")
    if is_whole:
        page.write_text(filled(page.read_text(encoding="utf-8"), blocks), encoding="utf-8")


if __name__ == "__main__":
    main()
