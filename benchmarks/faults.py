"""Kills and freezes the processes of mine runs, and compares each front with an undisturbed one.

python -m benchmarks.faults [--faults N] [--seed N]
"""

import argparse
import itertools
import random
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

import pitwolf
from benchmarks.tables import table
from benchmarks.watched_run import ACTORS, COMMAND, COORDINATOR, DRIVER, role_of

GENERATIONS = 600
FLAGS = ("--population=20", f"--generations={GENERATIONS}", "--interval=5")
COMPARED = ("front.csv", "schedule.csv", "origins.csv", "migrations.csv")
DRIVER_SHARE, START_UP_SHARE = 0.25, 0.25  # of the strikes
FROZEN_DRIVER_SECONDS = 12  # longer than an actor may be silent
PATIENCE_SECONDS = 900
KILLED, FROZEN = FATES = ("killed", "frozen")


class Saboteur:
    """It sees one run to its end. A strike hits the driver, or any number of the actors."""

    def __init__(self, folder: Path, rng: random.Random) -> None:
        self._folder, self._rng = folder, rng
        self._struck: list[psutil.Process] = []
        self.faults: Counter[tuple[str, str]] = Counter()

    def run(self, words: list[str], most: int) -> None:
        self._start(*words, "--actors=2", "--out=run")
        try:
            while self.faults.total() < most and self._progresses():
                time.sleep(self._rng.uniform(0, 0.05))
                if self._rng.random() < DRIVER_SHARE:
                    self._strike_the_driver()
                    continue
                self._strike_some(self._actors(), most)
                if self._rng.random() < START_UP_SHARE:
                    old = set(self._actors()) | set(self._struck)
                    self._wait_until(lambda old=old: not old.issuperset(self._actors()))
                    self._strike_some([new for new in self._actors() if new not in old], most)
            if self._driver.wait(PATIENCE_SECONDS):
                raise SystemExit((self._folder / "said").read_text(encoding="utf-8"))
        finally:
            for process in (self._driver, *self._struck):
                with suppress(psutil.NoSuchProcess):
                    process.kill()

    def _start(self, *words: str) -> None:
        with (self._folder / "said").open("ab") as said:
            self._driver = psutil.Popen(
                [COMMAND, *words], cwd=self._folder, stdout=said, stderr=said
            )

    def _progresses(self) -> bool:
        """Wait for some epochs, so that no request is struck often enough to end the run."""
        history = self._folder / "run" / "history.csv"

        def size() -> int:
            return history.stat().st_size if history.exists() else 0

        for _ in range(3):
            self._wait_until(lambda before=size(): size() != before)  # noqa: B008
        is_last = history.exists() and b",%d," % GENERATIONS in history.read_bytes()[-1000:]
        return self._driver.poll() is None and not is_last

    def _wait_until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self._driver.poll() is None and not condition():
            if time.monotonic() > deadline:
                raise SystemExit(f"the run hangs:\n{(self._folder / 'said').read_text()}")
            time.sleep(0.05)

    def _actors(self) -> list[psutil.Process]:
        actors = []
        with suppress(psutil.NoSuchProcess):
            for child in self._driver.children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    if child not in self._struck and role_of(child) in (ACTORS, COORDINATOR):
                        actors.append(child)
        return actors

    def _strike_some(self, actors: list[psutil.Process], most: int) -> None:
        count = min(self._rng.randint(1, 3), len(actors), most - self.faults.total())
        for actor in self._rng.sample(actors, count):
            self._strike(actor, role_of(actor))
            self._struck.append(actor)

    def _strike_the_driver(self) -> None:
        if self._strike(self._driver, DRIVER) == FROZEN:
            time.sleep(FROZEN_DRIVER_SECONDS)
            self._driver.resume()
        else:
            self._driver.wait()
            self._start("resume", "run")

    def _strike(self, process: psutil.Process, role: str) -> str:
        fate = self._rng.choice(FATES)
        (process.kill if fate == KILLED else process.suspend)()
        self.faults[role, fate] += 1
        return fate


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--faults", type=int, default=200, help="in all the runs together")
    parser.add_argument("--seed", type=int, default=1, help="of the faults, and of the first run")
    asked = parser.parse_args()
    faults, rng = Counter(), random.Random(asked.seed)
    for seed in itertools.count(asked.seed):
        with tempfile.TemporaryDirectory() as name:
            folder, words = Path(name), ["run", "mine.toml", *FLAGS, f"--seed={seed}"]
            pitwolf.init(folder / "mine.toml")
            undisturbed = [COMMAND, *words, "--actors=0", "--out=calm"]
            subprocess.run(undisturbed, cwd=folder, stdout=subprocess.DEVNULL, check=True)
            saboteur = Saboteur(folder, rng)
            saboteur.run(words, asked.faults - faults.total())
            for file in COMPARED:
                if (folder / "run" / file).read_bytes() != (folder / "calm" / file).read_bytes():
                    raise SystemExit(f"{file} differs for seed {seed}, after {saboteur.faults}")
        print(f"Seed {seed}: the same after {saboteur.faults.total()} faults.", flush=True)
        if (faults := faults + saboteur.faults).total() >= asked.faults:
            break
    rows = [
        [role, *(faults[role, fate] for fate in FATES)] for role in (ACTORS, COORDINATOR, DRIVER)
    ]
    print(f"\n{table(('', *FATES), rows)}")


if __name__ == "__main__":
    main()
