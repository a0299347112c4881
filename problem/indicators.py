"""How well a front matches the true one. But for hypervolume, less is better and 0 is perfect."""

import moocore
import numpy as np

from problem.arrays import Floats

_MOST_EXACT_OBJECTIVES = 5  # the exact hypervolume's cost grows exponentially with their number
_HYPERVOLUME_SAMPLES = 2**14
MOST_MOOCORE_OBJECTIVES = 31  # in its estimates of hypervolume
_UNION_SAMPLES = 2**10


def hypervolume(front: Floats, corner: float) -> float:
    """The volume that the front dominates, up to `corner` in every objective.

    With more than five objectives it is an estimate, the same each time.
    """
    inside = front[(front < corner).all(axis=1)]
    if len(inside) == 0:
        return 0.0
    if front.shape[1] > MOST_MOOCORE_OBJECTIVES:
        return _union_volume(corner - inside)
    if front.shape[1] > _MOST_EXACT_OBJECTIVES:
        return float(moocore.hv_approx(inside, corner, nsamples=_HYPERVOLUME_SAMPLES))
    return float(moocore.hypervolume(inside, corner))


def _union_volume(sides: Floats) -> float:
    """Of boxes that share a corner (Bringmann and Friedrich 2010).

    Samples fall in each box by its volume, and one that lies in k boxes counts 1 / k.
    """
    volumes = sides.prod(axis=1).cumsum()
    boxes = volumes.searchsorted(volumes[-1] * (np.arange(_UNION_SAMPLES) + 0.5) / _UNION_SAMPLES)
    samples = sides[boxes] * np.random.default_rng(0).random((_UNION_SAMPLES, sides.shape[1]))
    covers = sum((samples <= box).all(axis=1) for box in sides)
    return float(volumes[-1] * np.mean(1 / covers))


def igd(front: Floats, true_front: Floats) -> float:
    """Inverted generational distance: the mean distance from a true point to the nearest found."""
    return float(moocore.igd(front, true_front))


def igd_plus(front: Floats, true_front: Floats) -> float:
    """IGD over only the objectives in which the found point is worse (Ishibuchi et al. 2015)."""
    return float(moocore.igd_plus(front, true_front))


def gamma(front: Floats, true_front: Floats) -> float:
    """The mean distance from a found point to the nearest true one (eq. 13)."""
    return igd(true_front, front)


def delta(front: Floats, true_front: Floats) -> float:
    """How unevenly a two-objective front is spaced, and how far short its ends fall (eq. 14)."""
    found, true = (points[points[:, 0].argsort(kind="stable")] for points in (front, true_front))
    shortfall = np.linalg.norm(found[[0, -1]] - true[[0, -1]], axis=1).sum()
    gaps = np.linalg.norm(np.diff(found, axis=0), axis=1)
    unevenness = np.abs(gaps - gaps.mean()).sum() if len(gaps) else 0.0
    length = shortfall + gaps.sum()  # 0 when the true front is one point, and it was found
    return float((shortfall + unevenness) / length) if length else 0.0
