"""The shift relaxed to counts of trips: bounds, starting points, and why there is no plan."""

from problem.mine.relaxation.bounding import bounds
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

__all__ = [
    "Caution",
    "Flows",
    "bounds",
    "circuits_for",
    "flows_for",
    "rough_bound",
    "suits_circuits",
    "truck_minute_weights",
    "why_infeasible",
]
