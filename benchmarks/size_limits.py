"""What mines near the stated limits cost. For Linux.

python -m benchmarks.size_limits [growth] [wide] [long]
"""

import argparse
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory

import numpy as np
import psutil

import pitwolf
from benchmarks.random_mines import feasible_mine, sized_mine
from benchmarks.tables import table
from benchmarks.watched_run import COMMAND
from pitwolf.bounds import bounds_within, refuse_impossible
from problem.mine.haulage import MineProblem
from problem.mine.io.catalogue import load_scenario
from problem.mine.io.scenarios import write_scenario
from problem.mine.scenario import Scenario

STARTERS = 100  # as in a default run


def lengthened(mine: Scenario, times: float) -> Scenario:
    """With a shift that many times as long, and as many times the rock and the demand."""
    tables = mine.model_dump()
    for row in (tables, *tables["faces"], *tables["dumps"]):
        for key in row.keys() & {"shift_min", "ore_t", "waste_t", "min_t", "max_t"}:
            row[key] *= times
        if row.get("max_loads"):
            row["max_loads"] = round(times * row["max_loads"])
    return Scenario(**tables)


def before_the_search(mine: Scenario) -> tuple[float, float, float]:
    """In a new process: CPU seconds for start-up, then for this mine, and the peak in MB."""
    MineProblem(load_scenario("paper")).prepare()
    start_up = time.process_time()
    problem = MineProblem(mine)
    refuse_impossible(mine, [])
    bounds_within(mine, problem.objective_names, [])
    problem.warm_start(STARTERS, np.random.default_rng(1))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    return start_up, time.process_time() - start_up, peak


def growth() -> str:
    usual = sized_mine(faces=8, dumps=4, types=2, trucks=24, trips=400)
    mines = {
        "8 faces, 400 trips": usual,
        "ten times the faces": sized_mine(faces=80, dumps=4, types=2, trucks=24, trips=400),
        "ten times the trips": lengthened(usual, 10),
        "`feasible_mine(1)`": feasible_mine(1),
        "ten times both, with 18 dumps": feasible_mine(1, scale=10),
    }
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        costs = pool.map(before_the_search, mines.values())
        rows = [
            (name, f"{start_up:.1f}", f"{own:.1f}", f"{peak:.0f}")
            for name, (start_up, own, peak) in zip(mines, costs, strict=True)
        ]
    return table(("mine", "start-up, CPU s", "then until the search, CPU s", "peak MB"), rows)


def whole_run(mine: Scenario, *flags: str) -> str:
    """Memory is summed over all its processes, with what they share counted once."""
    with TemporaryDirectory() as name:
        folder, peak, cpu_seconds = Path(name), 0, {}
        write_scenario(mine, folder / "mine.toml")
        command, started = [COMMAND, "run", "mine.toml", "--out=run", *flags], time.monotonic()
        driver = psutil.Popen(command, cwd=folder, stdout=DEVNULL)
        while driver.poll() is None:
            with suppress(psutil.NoSuchProcess):
                processes = [driver, *driver.children(recursive=True)]
                cpu_seconds |= {own.pid: sum(own.cpu_times()[:2]) for own in processes}
                peak = max(peak, sum(own.memory_full_info().pss for own in processes))
            time.sleep(1)
        seconds = time.monotonic() - started
        if driver.returncode:
            raise SystemExit(f"pitwolf run ended with status {driver.returncode}")
        schedule = folder / "run/schedule.csv"
        if violations := pitwolf.verify(mine, schedule).violations:
            raise SystemExit(str(violations[0]))
        figures = {
            "the whole command": f"{seconds:.0f} s",
            "CPU time": f"{sum(cpu_seconds.values()):.0f} s",
            "peak memory": f"{peak / 1e9:.2f} GB",
            "rows, read back and verified": f"{len(schedule.read_bytes().splitlines()) - 1:,}",
        }
    return table(("", mine.name), figures.items())


def wide() -> str:
    mine = sized_mine(faces=300, dumps=60, types=10, trucks=600, trips=6000)
    return whole_run(mine, "--seconds=60")


def long() -> str:
    mine = lengthened(sized_mine(faces=30, dumps=8, types=2, trucks=160, trips=1800), 62)
    small = "--islands=nsga2", "--population=32", "--generations=1", "--no-local-search"
    return whole_run(mine, *small, "--actors=0")


def main() -> None:
    parts = {part.__name__: part for part in (growth, wide, long)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    for name in parser.parse_args().parts or parts:
        print(parts[name](), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
