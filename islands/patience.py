"""Telling when the front has stopped gaining."""

from typing import NamedTuple, Self

import numpy as np

from islands.scale import MARGIN, Scale
from problem.arrays import Floats
from problem.population import Population

REAL_GAIN = 1e-4  # in hypervolume, where the front's box has 1; or as a share of the violation
# The box is at least this share of an objective's size, and of how far it has come. Otherwise any
# step of a front that is one point would count, however small.
_LEAST_OF_SIZE, _LEAST_OF_GAIN = 1e-2, 1e-5


class Plateau(NamedTuple):
    """The archive as it was at its last real gain, in that generation.

    first_best: each objective's, when something was first feasible.
    """

    generation: int
    archive: Population
    first_best: Floats

    @classmethod
    def after(cls, earlier: Self | None, archive: Population, generation: int) -> Self:
        """Gains that are too small by themselves add up, as the plateau stays where it was."""
        if earlier and not earlier._is_left_by(archive):
            return earlier
        if earlier and earlier.archive.feasible.any():
            return cls(generation, archive, earlier.first_best)
        return cls(generation, archive, archive.objectives.min(axis=0, initial=np.inf))

    def _is_left_by(self, archive: Population) -> bool:
        if not self.archive.feasible.any():
            now, then = (each.violation.min(initial=np.inf) for each in (archive, self.archive))
            return bool(now < (1 - REAL_GAIN) * then)
        best, worst = archive.objectives.min(axis=0), archive.objectives.max(axis=0)
        least = np.maximum(_LEAST_OF_SIZE * abs(best), _LEAST_OF_GAIN * (self.first_best - best))
        width = np.maximum(worst - best, least * (worst == best))
        scale = Scale(best, best + (1 + MARGIN) * np.where(width > 0, width, 1.0))
        return scale.hypervolume(archive) > scale.hypervolume(self.archive) + REAL_GAIN
