"""Sharing children among operators by their late gains: probability matching (Thierens 2005)."""

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import entry_point
from problem.population import Population

LEAST_SHARE = 0.04  # of the children, so that an operator can come back
MEMORY = 0.7  # the part of its credit that outlasts a generation


def shares(credit: Floats) -> Floats:
    return LEAST_SHARE + (1 - LEAST_SHARE * len(credit)) * credit


def credited(credit: Floats, operators: Ints, gains: Floats) -> Floats:
    """The credit, which sums to 1, after children that these operators made had these gains."""
    children = np.bincount(operators, minlength=len(credit))
    earned = np.square(np.bincount(operators, gains, len(credit)) / np.maximum(children, 1))
    if not earned.any():
        return credit
    return np.asarray(MEMORY * credit + (1 - MEMORY) * earned / earned.sum())


def gains(parents: Population, children: Population) -> Floats:
    """From 0 to 1, how far each child is ahead of the parents.

    It is the root of the additive epsilon indicator (Zitzler et al. 2003), so that one lucky child
    does not outweigh many useful ones. Until a parent is feasible, it goes by rank in violation.
    """
    front = parents.objectives[parents.feasible]
    if len(front) == 0:
        beaten = 1 - np.sort(parents.violation).searchsorted(children.violation, "right") / len(
            parents
        )
        return np.asarray(np.square(np.square(beaten)))
    half_spans = np.ptp(front / 2, axis=0)
    leads = np.empty(len(children))
    _measure_leads(
        children.objectives / 2, front / 2, np.where(half_spans > 0, half_spans, 1), leads
    )
    return np.asarray(np.sqrt(leads) * children.feasible)


@entry_point
def _measure_leads(points: Floats, rivals: Floats, spans: Floats, leads: Floats) -> None:
    """How much each point could worsen in every objective before a rival matched it, up to 1."""
    for point in range(len(points)):
        least = 1.0
        for rival in range(len(rivals)):
            lead = 0.0
            for axis in range(len(spans)):
                lead = max(lead, (rivals[rival, axis] - points[point, axis]) / spans[axis])
            least = min(least, lead)
            if least == 0:
                break
        leads[point] = least
