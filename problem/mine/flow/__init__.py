"""The shift relaxed to counts of trips: bounds, starting points, and why there is no plan."""

from problem.mine.flow.bounding import bounds
from problem.mine.flow.diagnosis import why_infeasible
from problem.mine.flow.seeding import Flows, trade_offs

__all__ = ["Flows", "bounds", "trade_offs", "why_infeasible"]
