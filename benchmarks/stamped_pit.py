"""`electric-pit`, as a problem that notes when each of an actor's generations was evaluated."""

import os
import time
from pathlib import Path

from problem.arrays import Floats
from problem.mine.haulage import MineProblem
from problem.mine.io.catalogue import load_scenario


class StampedPit:
    """A batch adds a line to PID.stamps: the clock and the CPU time, before it and after it."""

    def __init__(self) -> None:
        self._mine = mine = MineProblem(load_scenario("electric-pit"))
        self.lower, self.upper, self.n_objectives = mine.lower, mine.upper, mine.n_objectives
        self.prepare, self.warm_start = mine.prepare, mine.warm_start

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        before = _now()
        scores = self._mine.evaluate(X)
        with Path(f"{os.getpid()}.stamps").open("a", encoding="utf-8") as stamps:
            print(*before, *_now(), file=stamps)
        return scores


def _now() -> tuple[float, float]:
    return time.monotonic(), time.thread_time()
