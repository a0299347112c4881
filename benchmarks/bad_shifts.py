"""`electric-pit` when things go wrong: plans that hold under noise, and a replan for a stop.

python -m benchmarks.bad_shifts [--seeds N...]
"""

import argparse
import subprocess
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import pitwolf
from benchmarks.mines import SEEDS, best_within
from benchmarks.tables import spread_table
from benchmarks.watched_run import COMMAND

CONFIDENCE, REPLAYS, OTHER_SEED = 0.9, 2000, 1000
STOP_MIN, LONGER = 240, 10


def timed(folder: Path, *words: object) -> tuple[pitwolf.Run, float]:
    """The run that this command writes there, and the whole command's seconds."""
    started = time.monotonic()
    subprocess.run(
        [COMMAND, *map(str, words), f"--out={folder}"], stdout=subprocess.DEVNULL, check=True
    )
    return pitwolf.open_run(folder), time.monotonic() - started


def holding(folder: Path, seed: int, default_seconds: float) -> dict[str, float]:
    flags = f"--seed={seed}", f"--confidence={CONFIDENCE}"
    run, seconds = timed(folder / "holds", "run", "electric-pit", *flags)
    return {
        "`--confidence`: seconds": seconds,
        "over a default run's": seconds / default_seconds,
        "plans on the front": len(run.rows),
        "best `grade_dev`": run.front["grade_dev"].min(),
        "the cheapest": best_within(run, {})["cost"],
        "its `on_target`, %": 100 * run.rows[0]["on_target"],
        "in `stress` with another seed, %": 100 * on_target(run.plan(0), seed),
    }


def on_target(plan: pitwolf.Plan, seed: int) -> float:
    return pitwolf.stress(plan, replays=REPLAYS, seed=OTHER_SEED + seed).on_target


def replanning(folder: Path, run: pitwolf.Run) -> dict[str, float]:
    loads = Counter(row.slot for row in run.plan().schedule if row.activity == "load")
    [(busiest, _)] = loads.most_common(1)
    words = "replan", run.folder, f"--at={STOP_MIN}", f"--down={busiest}={STOP_MIN}-"
    quick, seconds = timed(folder / "quick", *words)
    slow, _ = timed(folder / "slow", *words, f"--seconds={LONGER * seconds}")
    # The verifier also holds each of these to every minimum.
    cheapest, with_longer = (best_within(each, {})["cost"] for each in (quick, slow))
    chosen = quick.plan()
    if violations := pitwolf.verify(chosen.scenario, chosen.schedule).violations:
        raise SystemExit(str(violations[0]))
    return {
        "`replan`: seconds": seconds,
        "the stop's cost, %": 100 * (chosen.kpis["cost"] / run.plan().kpis["cost"] - 1),
        "lists changed": chosen.kpis["changed_lists"],
        "the cheapest over a longer replan's, %": 100 * (cheapest / with_longer - 1),
        "the recommended over that, %": 100 * (chosen.kpis["cost"] / with_longer - 1),
    }


def measure(seed: int) -> dict[str, float]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        run, seconds = timed(folder / "default", "run", "electric-pit", f"--seed={seed}")
        figures = {
            "default run: seconds": seconds,
            "its recommended plan's `on_target`, %": 100 * on_target(run.plan(), seed),
            **holding(folder, seed, seconds),
            **replanning(folder, run),
        }
    print(f"Seed {seed}:", *(f"{figure:.2f}" for figure in figures.values()), flush=True)
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, nargs="+", default=SEEDS)
    seeds = parser.parse_args().seeds
    pitwolf.replan(pitwolf.run("electric-pit", generations=20, actors=0), at=STOP_MIN)  # to compile
    print(f"\n{spread_table([measure(seed) for seed in seeds])}")


if __name__ == "__main__":
    main()
