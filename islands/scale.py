"""Measures of a population that can be compared between islands and over a whole run."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import moocore
import numpy as np

from problem import indicators
from problem.arrays import Floats
from problem.population import Population

MARGIN = 0.1  # of each objective's range, so that a front's ends count too
MOST_EXACT_OBJECTIVES = 3
DIRECTIONS = 1024  # from which hypervolume is estimated with more objectives than that
PENALTY_LEAP = 1000


class Scale(NamedTuple):
    """Minimised objectives are mapped so that `best` is 0 and `reference` is 1."""

    best: Floats
    reference: Floats

    @classmethod
    def of(cls, populations: Sequence[Population]) -> Self | None:
        """The box around their feasible members, if they have any, but for any penalties."""
        objectives = np.vstack([members.objectives[members.feasible] for members in populations])
        if len(objectives) == 0:
            return None
        best, worst = objectives.min(axis=0), np.array(list(map(_worst_unpenalised, objectives.T)))
        reference = worst + (MARGIN * worst - MARGIN * best)
        return cls(best, np.where(reference > best, reference, best + np.maximum(abs(best), 1)))

    def hypervolume(self, population: Population) -> float:
        """Of the feasible members. It passes 1 once they are well beyond `best`."""
        with np.errstate(all="ignore"):
            points = (population.objectives - self.best) / (self.reference - self.best)
        points = points[population.feasible & ((points < 1) & np.isfinite(points)).all(axis=1)]
        if len(points) == 0:
            return 0.0
        corner = np.ones(len(self.best))
        if len(corner) <= MOST_EXACT_OBJECTIVES:
            return float(moocore.hypervolume(points, ref=corner))
        if len(corner) > indicators.MOST_MOOCORE_OBJECTIVES:
            return indicators.hypervolume(points, 1.0)
        return float(moocore.hv_approx(points, ref=corner, nsamples=DIRECTIONS, method="Rphi-FWE+"))


def _worst_unpenalised(values: Floats) -> float:
    """A penalty is `PENALTY_LEAP` times as far from the best as most of the distinct values are."""
    distinct = np.unique(values)
    half_gaps = distinct / 2 - distinct[0] / 2
    for place in range(max(len(distinct) // 2, 2), len(distinct)):
        if half_gaps[place] / PENALTY_LEAP > half_gaps[place - 1]:
            return float(distinct[place - 1])
    return float(distinct[-1])


def diversity(population: Population) -> float:
    """The root mean square of the genes' standard deviations: 0.29 at random, 0 for clones."""
    return float(np.sqrt(population.genes.var(axis=0).mean()))
