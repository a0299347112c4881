"""Candidates whose evaluation failed."""

from typing import NamedTuple

import numpy as np

MOST_RECORDED = 1000  # in a run. Later ones are only counted


class Failure(NamedTuple):
    """A candidate that raised, killed its process, took too long, or gave NaN or infinity.

    island, serial: who made it, and as its how-manieth.
    cause, traceback: why, in a line, and the traceback if it raised.
    """

    island: int
    serial: int
    variables: np.ndarray
    cause: str
    traceback: str
