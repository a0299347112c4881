"""What trucks share: the limits over the whole shift, and the shovels, bays and piles.

An excess is laid at the load that first makes it. A server takes one truck at a time, and none
during downtime.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from problem.mine.scenario import Downtime, Dump, Face, Scenario
from problem.mine.verifier.tolerances import DRIFT_MIN, NOISE, ROUNDING_MIN
from problem.mine.verifier.verdict import Booking, Load, Rule, Server, TruckLog, Violation, figure

CLASHES: dict[str, Rule] = {"shovel": "shovel_clash", "bay": "bay_clash", "pile": "pile_clash"}


def check_limits(scenario: Scenario, logs: list[TruckLog]) -> Iterator[Violation]:
    loads = by_place(load for log in logs for load in log.loads)
    deliveries = by_place(load for log in logs for load in log.deliveries)
    if not loads:
        yield Violation("no_loads", None, None, "nothing is hauled, but a plan needs a load")
    yield from trucks_available(scenario, logs)
    yield from active_faces(scenario, loads)
    for face in scenario.faces:
        yield from face_reserves(face, loads[face.name])
        yield from face_loads(face, loads[face.name])
    for dump in scenario.dumps:
        yield from dump_minimum(dump, deliveries[dump.name])
        yield from dump_capacity(dump, deliveries[dump.name])
        yield from blend_tolerance(dump, deliveries[dump.name])


def by_place(loads: Iterable[Load]) -> defaultdict[str, list[Load]]:
    """Each place's loads in order of time, and the places in the order of their first."""
    grouped = defaultdict(list)
    for load in sorted(loads, key=lambda load: load.row.start_min):
        grouped[load.row.origin].append(load)
    return grouped


def tonnes(loads: Iterable[Load]) -> float:
    return sum((load.tonnes for load in loads), 0.0)


def trucks_available(scenario: Scenario, logs: list[TruckLog]) -> Iterator[Violation]:
    for truck in scenario.trucks:
        starts = [log.rows[0] for log in logs if log.type is truck]
        if len(starts) > truck.count:
            starts.sort(key=lambda row: row.start_min)
            message = f"the plan uses {len(starts)} of type {truck.name}, but has {truck.count}"
            yield Violation.at(starts[truck.count], "count", message)


def active_faces(scenario: Scenario, loads: dict[str, list[Load]]) -> Iterator[Violation]:
    active = [face for face, given in loads.items() if given]
    allowed = scenario.max_active_faces
    if allowed is not None and len(active) > allowed:
        message = f"{len(active)} faces work ({', '.join(active)}), but at most {allowed} may"
        yield Violation.at(loads[active[allowed]][0].row, "max_active_faces", message)


def dump_minimum(dump: Dump, deliveries: list[Load]) -> Iterator[Violation]:
    """Eq. 6: a dump gets at least its plan."""
    received = tonnes(deliveries)
    if received < dump.min_t - NOISE:
        message = (
            f"{dump.name} gets {figure(received)} t, "
            f"{figure(dump.min_t - received)} t short of its min_t of {figure(dump.min_t)}"
        )
        yield Violation("min_t", None, None, message)


def dump_capacity(dump: Dump, deliveries: list[Load]) -> Iterator[Violation]:
    """Eq. 7: a dump gets at most its capacity."""
    yield from at_most(dump.max_t, deliveries, "max_t", f"{dump.name} gets")


def face_reserves(face: Face, loads: list[Load]) -> Iterator[Violation]:
    """Eq. 8: a face gives at most what it holds."""
    ore = [load for load in loads if load.material == "ore"]
    waste = [load for load in loads if load.material == "waste"]
    yield from at_most(face.ore_t, ore, "ore_t", f"{face.name} gives")
    yield from at_most(face.waste_t, waste, "waste_t", f"{face.name} gives")


def at_most(limit_t: float, loads: list[Load], rule: Rule, subject: str) -> Iterator[Violation]:
    so_far = 0.0
    for load in loads:
        so_far += load.tonnes
        if so_far > limit_t + NOISE:
            message = (
                f"{subject} {figure(tonnes(loads))} t of {load.material} in all, "
                f"and with this load passes its {rule} of {figure(limit_t)}"
            )
            yield Violation.at(load.row, rule, message)
            return


def face_loads(face: Face, loads: list[Load]) -> Iterator[Violation]:
    """Eq. 9: a face gives at most so many loads."""
    if face.max_loads is not None and len(loads) > face.max_loads:
        message = (
            f"{face.name} gives {len(loads)} in all, "
            f"and with this load passes its max_loads of {face.max_loads}"
        )
        yield Violation.at(loads[face.max_loads].row, "max_loads", message)


def blend_tolerance(dump: Dump, deliveries: list[Load]) -> Iterator[Violation]:
    """Eq. 10: each element's blend lies within its tolerance of the target."""
    if not deliveries:
        return
    for element, target in dump.grade_target.items():
        tolerance = dump.grade_tolerance.get(element)
        off = sum(off_target(load, dump, element) for load in deliveries) / tonnes(deliveries)
        if tolerance is not None and abs(off) > tolerance + NOISE:
            message = (
                f"{dump.name}'s blend has {figure(target + off)} {element}, but must lie "
                f"between {figure(target - tolerance)} and {figure(target + tolerance)}"
            )
            yield Violation("blend", None, None, message)


def off_target(load: Load, dump: Dump, element: str) -> float:
    """Tonnes x (grade - target). A face that states no grade for the element has none of it."""
    return load.tonnes * (load.face.grade.get(element, 0.0) - dump.grade_target[element])


def check_servers(scenario: Scenario, bookings: Iterable[Booking]) -> Iterator[Violation]:
    by_server: defaultdict[Server, list[Booking]] = defaultdict(list)
    for booking in bookings:
        by_server[booking.server].append(booking)
    for server, served in by_server.items():
        served.sort(key=lambda booking: (booking.row.start_min, booking.row.end_min))
        yield from one_truck_at_a_time(server, served)
        yield from keeps_up(server, served)
        for stop in scenario.downtime:
            if stop.where == server.place or (server.kind, server.slot) == ("shovel", stop.where):
                yield from idle_during(stop, served)


def one_truck_at_a_time(server: Server, served: list[Booking]) -> Iterator[Violation]:
    """Eq. 11 for a pile, and the same for a shovel or a bay.

    Its other half, one pile a truck, holds because a truck's own rows may not overlap.
    """
    holder = served[0].row
    for row, _, _ in served[1:]:
        if row.start_min < holder.end_min - ROUNDING_MIN:
            message = f"{server} is serving {holder.truck} until {figure(holder.end_min)} min"
            yield Violation.at(row, CLASHES[server.kind], message)
        if row.end_min > holder.end_min:
            holder = row


def keeps_up(server: Server, served: list[Booking]) -> Iterator[Violation]:
    """Overlaps and short turns that each pass for rounding must not add up to extra capacity."""
    behind = 0.0
    clock = served[0].row.start_min
    for row, _, minutes in served:
        overlap, shortfall = clock - row.start_min, minutes - (row.end_min - row.start_min)
        clock = row.end_min
        if max(overlap, shortfall) <= ROUNDING_MIN:  # anything larger is a violation of its own
            behind = max(behind + overlap, 0.0) + shortfall
        if behind > DRIFT_MIN:
            message = f"small errors in the times leave {server} {figure(behind)} min behind"
            yield Violation.at(row, CLASHES[server.kind], message)
            return


def idle_during(stop: Downtime, served: list[Booking]) -> Iterator[Violation]:
    down_from, down_until = stop.start_min + ROUNDING_MIN, stop.end_min - ROUNDING_MIN
    for row, server, _ in served:
        if row.start_min < down_until and row.end_min > down_from:
            message = (
                f"uses {server} until {figure(row.end_min)} min, but {stop.where} is down "
                f"from {figure(stop.start_min)} to {figure(stop.end_min)}"
            )
            yield Violation.at(row, "downtime", message)
