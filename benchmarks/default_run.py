"""The default run of `electric-pit` on two cores: its time, where that goes, and its front.

python -m benchmarks.default_run
"""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pitwolf
from benchmarks.mines import SEEDS, gap_within
from benchmarks.tables import spread_table
from benchmarks.watched_run import ACTORS, DRIVER, ROLES, watched_run

BLEND_LIMITS = (0.75, 0.5, 0.25, 0.1, 0.02)
TRUCKS, MOST_COST = 13, 10_200  # one more than the cheapest plan needs, and a little for that


def measure(seed: int) -> dict[str, float]:
    with TemporaryDirectory() as name:
        started = time.monotonic()
        first, *_, last, end = watched_run(Path(name), "electric-pit", True, actors=2, seed=seed)
        seconds = time.monotonic() - started
        run = pitwolf.open_run(Path(name, "run"))
        cpu_seconds = {role: last.cpu_seconds_since(first, role) for role in ROLES}
        cpu_seconds[DRIVER] = end.cpu_seconds_since(first, DRIVER)  # the others may be gone by then
        front = run.front
        is_quiet = (front["trucks"] == TRUCKS) & (front["cost"] < MOST_COST)
        return {
            "seconds, the whole command": seconds,
            "% of CPU time in actors": 100 * cpu_seconds[ACTORS] / sum(cpu_seconds.values()),
            "% gap, the cheapest": 100 * gap_within(run, {}),
            **{
                f"% gap, `grade_dev` at most {most}": 100 * gap_within(run, {"grade_dev": most})
                for most in BLEND_LIMITS
            },
            f"least `wait_min`, {TRUCKS} trucks and a cost under {MOST_COST:,}": min(
                front["wait_min"][is_quiet], default=float("inf")
            ),
        }


def main() -> None:
    pitwolf.run("electric-pit", generations=2, actors=0)  # to compile
    print(spread_table([measure(seed) for seed in SEEDS]))


if __name__ == "__main__":
    main()
