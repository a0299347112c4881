"""The shift relaxed to counts of trips: bounds, starting points, and why there is no plan."""

from problem.mine.relaxation.bounding import bound_on, bounds
from problem.mine.relaxation.circuits import suits_circuits
from problem.mine.relaxation.diagnosis import why_infeasible
from problem.mine.relaxation.seeding import (
    Caution,
    Flows,
    circuits_for,
    flows_for,
    rough_bound,
    truck_minute_weights,
)
from problem.mine.relaxation.shortlist import shortlisted

__all__ = [
    "Caution",
    "Flows",
    "bound_on",
    "bounds",
    "circuits_for",
    "flows_for",
    "rough_bound",
    "shortlisted",
    "suits_circuits",
    "truck_minute_weights",
    "why_infeasible",
]
