"""The limits of the fleet and the faces. An excess is laid at the load that first makes it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from problem.mine.scenario import Face, Scenario
from problem.mine.verifier.tolerances import NOISE
from problem.mine.verifier.verdict import Load, Rule, TruckLog, Violation, figure


def check_limits(scenario: Scenario, logs: list[TruckLog]) -> Iterator[Violation]:
    loads = by_place(load for log in logs for load in log.loads)
    if not loads:
        yield Violation("no_loads", None, None, "nothing is hauled, but a plan needs a load")
    yield from trucks_available(scenario, logs)
    yield from active_faces(scenario, loads)
    for face in scenario.faces:
        yield from face_reserves(face, loads[face.name])
        yield from face_loads(face, loads[face.name])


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


def face_reserves(face: Face, loads: list[Load]) -> Iterator[Violation]:
    """Eq. 8: a face gives at most what it holds."""
    ore = [load for load in loads if load.material == "ore"]
    waste = [load for load in loads if load.material == "waste"]
    yield from at_most(face.ore_t, ore, "ore_t", f"{face.name} gives")
    yield from at_most(face.waste_t, waste, "waste_t", f"{face.name} gives")


def at_most(
    limit_t: float, loads: list[Load], rule: Rule, subject: str, when: str = "in all"
) -> Iterator[Violation]:
    so_far = 0.0
    for load in loads:
        so_far += load.tonnes
        if so_far > limit_t + NOISE:
            message = (
                f"{subject} {figure(tonnes(loads))} t of {load.material} {when}, "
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
