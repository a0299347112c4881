"""`electric-pit`, but each process notes in its working folder when it ends a batch."""

import os
import time
from pathlib import Path

from problem.arrays import Floats
from problem.mine.catalogue import load_scenario
from problem.mine.haulage import MineProblem


class StampedPit(MineProblem):
    def __init__(self) -> None:
        super().__init__(load_scenario("electric-pit"))

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        started = time.monotonic(), time.thread_time()
        scores = super().evaluate(X)
        with Path(f"{os.getpid()}.stamps").open("a", encoding="utf-8") as stamps:
            print(len(X), *started, time.monotonic(), time.thread_time(), file=stamps)
        return scores
