"""A mine that notes, on the disk of the node that does it, how many plans local search finds."""

from pathlib import Path

from problem.mine.haulage import MineProblem
from problem.mine.io.catalogue import load_scenario


class Mine(MineProblem):
    def __init__(self):
        super().__init__(load_scenario("electric-pit"))

    def improve(self, task, rng):
        progress = super().improve(task, rng)
        with (Path.home() / "improved").open("a", encoding="utf-8") as notes:
            print(len(progress.improvements), file=notes)
        return progress
