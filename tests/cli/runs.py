"""Running the command and reading what it wrote."""

import csv
import json
import sys
from pathlib import Path

COMMAND = Path(sys.executable).with_name("pitwolf")
SMALL = "--population 10 --generations 12 --interval 3 --actors 0"


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def record(folder):
    return json.loads((folder / "run.json").read_text(encoding="utf-8"))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def repeatable(folder):
    """All that one seed should fix: the front and all the evidence, but for timings."""
    history = [row | {"seconds": None} for row in rows(folder / "history.csv")]
    files = contents(folder)
    tables = [files[name] for name in ("front.csv", "origins.csv", "migrations.csv")]
    return *tables, history, record(folder)["evaluations"]


def write_problem(path, body):
    """A file whose problem `it` has two variables and this body for `evaluate`."""
    head = (
        "import os, signal\nimport numpy as np\n\n"
        "class it:\n"
        "    lower, upper, n_objectives, calls = [0, 0], [1, 1], 2, 0\n\n"
        "    def evaluate(self, X):\n"
        "        self.calls += 1\n"
        "        F = np.c_[X[:, 0], 1 - X[:, 0] + X[:, 1]]\n"
    )
    path.write_text(f"{head}        {body}\n        return F\n", encoding="utf-8")
