"""An estimate of the time lost in queues, so that seeds spread their trips. It is no bound."""

from problem.mine.rates import rates
from problem.mine.relaxation.measures import station_minutes
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.solver import Expression, total

# The curve is followed by its tangents at these shares of a station's time.
_TANGENT_USES = (0.0, 0.25, 0.45, 0.6, 0.75, 0.9)


def allow_for_queues(model: Relaxation, severity: float) -> Expression:
    """Makes the trucks find time to queue, and returns what that time costs.

    A station busy for a share u of the shift keeps `severity` x u^3 trucks waiting on average.
    """
    shift_min = model.scenario.shift_min
    queue_min = total(
        model.program.largest(3 * at**2 * busy_min - 2 * at**3 * shift_min for at in _TANGENT_USES)
        * severity
        for busy_min in station_minutes(model)
    )
    spare_min = total(shift_min * fleet.trucks - fleet.working_min for fleet in model.fleets)
    model.program.require(queue_min <= spare_min)
    costs = (rates(model.scenario.prices, fleet.truck)["cost"] for fleet in model.fleets)
    return Expression(min(cost.minute for cost in costs) * queue_min)
