"""Why not even one load can be delivered, whatever the limits."""

from bisect import bisect_left
from collections.abc import Sequence
from math import ceil

from problem.mine.relaxation.network import possible_lanes
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import is_infeasible, levels
from problem.mine.relaxation.solver import total
from problem.mine.scenario import Dump, Scenario

WEEK_MIN = 7 * 24 * 60


def obstacle(scenario: Scenario, dumps: Sequence[Dump]) -> str | None:
    """What keeps every load from those dumps, or None if nothing does."""
    names = {dump.name for dump in dumps}
    place = dumps[0].name if len(dumps) == 1 else "any dump"
    faces = {road.face for road in scenario.roads if road.dump in names}
    if not faces:
        return f"No road leads to {place}: add a row to roads."
    if not any(shovel.face in faces for shovel in scenario.shovels):
        return f"No face with a road to {place} has a shovel."
    lanes = (lane for truck in scenario.trucks for lane in possible_lanes(scenario, truck))
    if not any(lane.dump.name in names for lane in lanes):
        keys = " or ".join(sorted({f"{dump.material}_t" for dump in dumps}))
        return f"No face with a shovel and a road to {place} has any {keys} for it."

    def fits(shift_min: float) -> bool:
        model = Relaxation(scenario.model_copy(update={"shift_min": shift_min}))
        model.enforce([])
        delivered = (count for lane, count in model.trips.items() if lane.dump.name in names)
        model.program.require(total(delivered) >= 1)
        return not any(is_infeasible(model, whole) for whole in levels(model))

    if fits(scenario.shift_min):
        return None
    longer = range(ceil(scenario.shift_min), ceil(scenario.shift_min) + WEEK_MIN)
    if not fits(longer[-1]):
        return (
            f"No truck has the charge to take a load to {place} and keep its reserve_kwh: "
            "it needs a larger battery_kwh or start_kwh."
        )
    needed = longer[bisect_left(longer, True, key=fits)]
    stops = ", given the downtime" if scenario.downtime else ""
    return (
        f"The shift is too short to take a load to {place}{stops}: "
        f"that needs a shift_min of {needed:,}, not {scenario.shift_min:g}."
    )
