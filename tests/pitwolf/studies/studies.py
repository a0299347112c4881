"""Small study files, and outcomes made up so that the right analysis is known."""

from pathlib import Path

import numpy as np

from islands.study.analysis import Analysis
from islands.study.cell import STAGES, CellResult
from pitwolf.studies.study_file import read_study

SMALL = """
problems = ["zdt1"]
seeds = 2
evaluations = 99
population = 6
archive = 5
baselines = []
mixes.pair = ["gwo", "nsga2"]
strategies.ring = { topology = "ring", interval = 2, migrants = 2 }
"""


def write_study(*changes, path="study.toml"):
    """Each line of the changes takes the place of the small study's line for that key."""
    lines = [line for text in (SMALL, *changes) for line in text.strip().splitlines()]
    by_key = {line.partition("=")[0].strip(): line.strip() for line in lines}
    Path(path).write_text("\n".join(by_key.values()), encoding="utf-8")
    return Path(path)


def outcome(front, stages=None):
    front = np.array(front, dtype=float)
    return CellResult(front, stages or [front] * STAGES, [[0, 1, 4, 2]], 99, 0, 0.0)


def analysed(make_outcome, *changes):
    study = read_study(write_study(*changes))
    return Analysis(study, {cell: make_outcome(cell) for cell in study.cells})
