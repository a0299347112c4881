"""How much faster two actors search than one, and where the rest of their time goes.

python -m benchmarks.two_cores [--seconds N]
"""

import argparse
import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from benchmarks.tables import table
from benchmarks.watched_run import ACTORS, ROLES, Reading, watched_run
from islands.defaults import ISLANDS, LONGEST_INTERVAL
from problem.arrays import Floats

PROBLEM = f"{Path(__file__).with_name('stamped_pit.py')}:StampedPit"


class Timesheet(NamedTuple):
    """The seconds of each whole epoch, by one clock, in two parts."""

    generations: Floats
    between: Floats


class Run(NamedTuple):
    """`wall` and `cpu` have a row an actor."""

    first: Reading
    last: Reading
    record: dict[str, Any]  # run.json
    wall: Timesheet
    cpu: Timesheet

    @property
    def rate(self) -> float:
        return float(self.record["evaluations"] / self.record["seconds"])

    @property
    def waiting(self) -> float:
        return float(self.wall.between.sum() / np.sum(self.wall))

    def figures(self) -> dict[str, str]:
        work = self.cpu.generations
        spent = {role: self.last.cpu_seconds_since(self.first, role) for role in ROLES}
        actors = spent.pop(ACTORS)
        shares = {
            "waiting and migration": self.waiting,
            "off the core during generations": 1 - work.sum() / self.wall.generations.sum(),
            "the busier actor's excess": work.max(axis=0).mean() / work.mean() - 1,
            "CPU, actors between epochs": self.cpu.between.sum() / np.sum(self.cpu),
            **{f"CPU, {role}": seconds / actors for role, seconds in spent.items()},
        }
        return {
            "evaluations a second": f"{self.rate:,.0f}",
            "seconds": f"{self.record['seconds']:.1f}",
            "CPU ms in an epoch's generations": f"{1000 * work.sum(axis=0).mean():.0f}",
            **{name: f"{share:.1%}" for name, share in shares.items()},
        }


def timesheet(starts: Floats, ends: Floats) -> Timesheet:
    """From when each batch was evaluated, with a row for each actor that shares the islands.

    Between any two batches an actor breeds. What an epoch's end adds is waiting and migration.
    """
    actors = len(starts)
    batches = LONGEST_INTERVAL * len(ISLANDS) // actors  # in an epoch
    epochs = starts.shape[1] // batches - 1  # without the first generations, whose epochs are short
    own = slice(batches, batches * (epochs + 1))
    previous_ends = np.roll(ends, 1, axis=1)
    gaps, steps = (
        (times - previous_ends)[:, own].reshape(actors, epochs, batches) for times in (starts, ends)
    )
    between = gaps[..., 0] - np.median(gaps[..., 1:], axis=2)
    return Timesheet(steps.sum(axis=2) - between, between)


def measure(actors: int, **flags: object) -> Run:
    with TemporaryDirectory() as name:
        first, *_, last = watched_run(Path(name), PROBLEM, actors=actors, **flags)
        record = json.loads(Path(name, "run", "run.json").read_bytes())
        stamps = [np.loadtxt(path) for path in Path(name).glob("*.stamps")]
    shortest = min(map(len, stamps))  # a time limit may cut them off unalike
    wall_start, cpu_start, wall_end, cpu_end = np.stack(
        [own[:shortest].T for own in stamps], axis=1
    )
    return Run(first, last, record, timesheet(wall_start, wall_end), timesheet(cpu_start, cpu_end))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=30, help="of the run with two actors")
    two = measure(2, seconds=parser.parse_args().seconds)
    same_work = {"generations": two.record["generations"], "interval": LONGEST_INTERVAL}
    runs = measure(1, **same_work), two, measure(2, timing="lockstep", **same_work)
    rows = zip(two.figures(), *(run.figures().values() for run in runs), strict=True)
    print(table(("", "one actor", "two actors", "two in lockstep"), rows))
    print(f"\nTwo actors evaluate {two.rate / runs[0].rate:.2f} times as fast as one.")


if __name__ == "__main__":
    main()
