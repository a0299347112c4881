"""How well a front matches the true one. For each, less is better and 0 is perfect."""

import moocore
import numpy as np

from problem.arrays import Floats


def igd(front: Floats, true_front: Floats) -> float:
    """Inverted generational distance: the mean distance from a true point to the nearest found."""
    return float(moocore.igd(front, true_front))


def delta(front: Floats, true_front: Floats) -> float:
    """How unevenly a two-objective front is spaced, and how far short its ends fall (eq. 14)."""
    found, true = (points[points[:, 0].argsort(kind="stable")] for points in (front, true_front))
    shortfall = np.linalg.norm(found[[0, -1]] - true[[0, -1]], axis=1).sum()
    gaps = np.linalg.norm(np.diff(found, axis=0), axis=1)
    unevenness = np.abs(gaps - gaps.mean()).sum() if len(gaps) else 0.0
    return float((shortfall + unevenness) / (shortfall + gaps.sum()))
