"""Turns fractional flows into whole trips that keep the tonnages, blends and faces."""

from math import ceil, floor, inf

from problem.mine.payloads import SLIVER
from problem.mine.relaxation.limits import LoadedTrips, Margins
from problem.mine.relaxation.network import Lane
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import NEARBY_TRIPS
from problem.mine.relaxation.solver import Expression, SolverResult, total

NODES = 200
MOST_LANES = 500  # that trips may move to, of which the quickest are kept
GAP = 0.1  # of the distance from the fractional trips, which is a few loads


def too_many_faces(model: Relaxation, result: SolverResult) -> int:
    """How many more faces work than may: a large program lets a face be partly active."""
    most = model.scenario.max_active_faces
    return 0 if most is None else max(len(_loads_by_face(model, result)) - most, 0)


def close_faces(model: Relaxation, objective: Expression) -> None:
    """Closes the least used faces for good, a few at a time, until few enough work."""
    while (result := model.program.minimise(objective)).solution is not None:
        loads, surplus = _loads_by_face(model, result), too_many_faces(model, result)
        closed = sorted(loads, key=loads.__getitem__)[: ceil(surplus / 2)]
        for face in closed if surplus else model.active.keys() - loads:
            model.program.confine(model.active[face], most=0)
        if not surplus:
            return


def round_trips(model: Relaxation, result: SolverResult) -> dict[Lane, int]:
    """Whole trips near those of the result, or none. The trucks' time is not checked again."""
    wanted = {lane: result.value(trips) for lane, trips in model.trips.items()}
    used = {lane for lane, count in wanted.items() if count > SLIVER}
    faces, types = {lane.face.name for lane in used}, {lane.truck.name for lane in used}
    usable = {lane for lane in wanted if lane.face.name in faces and lane.truck.name in types}
    if len(usable) > MOST_LANES:
        spare = [lane for lane in wanted if lane in usable and lane not in used]
        spare.sort(key=lambda lane: lane.minutes)
        usable = used | set(spare[: max(MOST_LANES - len(used), len(used))])
    # With no reach, a search that runs out of nodes may end hundreds of trips away.
    return _nearest(model, wanted, used, NEARBY_TRIPS) or _nearest(model, wanted, usable, inf)


def _nearest(
    model: Relaxation, wanted: dict[Lane, float], lanes: set[Lane], reach: float
) -> dict[Lane, int]:
    networks = [
        network._replace(lanes=[lane for lane in network.lanes if lane in lanes])
        for network in model.networks
    ]
    rounded = LoadedTrips(model.scenario, networks, Margins(blend=model.margins.blend))
    distances = []
    for lane, trips in rounded.trips.items():
        off = trips - wanted[lane]
        if reach < inf:
            rounded.program.require(off <= reach)
            rounded.program.require(off >= -reach)
        # The chord between the two nearest whole numbers, which saves most of the branching.
        part = wanted[lane] % 1
        chord = part + (1 - 2 * part) * (trips - floor(wanted[lane]))
        distances.append(lane.minutes * rounded.program.largest([off, -off, chord]))
    found = rounded.program.minimise(total(distances), rounded.trips.values(), NODES, GAP)
    if found.solution is None:
        return {}
    counts = {lane: round(found.value(trips)) for lane, trips in rounded.trips.items()}
    return {lane: count for lane, count in counts.items() if count}


def _loads_by_face(model: Relaxation, result: SolverResult) -> dict[str, float]:
    loads = {face: result.value(total(own.values())) for face, own in model.trips_from.items()}
    return {face: count for face, count in loads.items() if count > SLIVER}
