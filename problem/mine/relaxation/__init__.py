"""The shift relaxed to counts of trips: bounds, starting points, and why there is no plan."""

from problem.mine.relaxation.bounding import bounds
from problem.mine.relaxation.diagnosis import why_infeasible
from problem.mine.relaxation.seeding import Flows, trade_offs

__all__ = ["Flows", "bounds", "trade_offs", "why_infeasible"]
