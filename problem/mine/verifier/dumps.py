"""What each dump must get, in tonnes and in grade: over the shift, and hour by hour."""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil

from problem.mine.scenario import Dump, Scenario
from problem.mine.verifier.limits import at_most, by_place, tonnes
from problem.mine.verifier.tolerances import NOISE
from problem.mine.verifier.verdict import Load, Rule, TruckLog, Violation, figure


def check_dumps(scenario: Scenario, logs: list[TruckLog]) -> Iterator[Violation]:
    deliveries = by_place(load for log in logs for load in log.deliveries)
    for dump in scenario.dumps:
        yield from over_the_shift(dump, deliveries[dump.name])
        yield from hour_by_hour(dump, deliveries[dump.name], scenario.shift_min)


def over_the_shift(dump: Dump, deliveries: list[Load]) -> Iterator[Violation]:
    """Eq. 6 and 7: a dump gets at least its plan, and at most its capacity."""
    if missing := shortfall(dump.min_t, deliveries):
        message = (
            f"{dump.name} gets {figure(tonnes(deliveries))} t, "
            f"{figure(missing)} t short of its min_t of {figure(dump.min_t)}"
        )
        yield Violation("min_t", None, None, message)
    yield from at_most(dump.max_t, deliveries, "max_t", f"{dump.name} gets")
    for rule, fault in grade_faults(dump, deliveries):
        yield Violation(rule, None, None, f"{dump.name}'s blend {fault}")


def hour_by_hour(dump: Dump, deliveries: list[Load], shift_min: float) -> Iterator[Violation]:
    hours = by_hour(deliveries, shift_min)
    for hour in range(ceil(shift_min / 60)):
        loads, start, end = hours[hour], 60.0 * hour, min(60.0 * (hour + 1), shift_min)
        when = f"from {figure(start)} to {figure(end)} min"
        if end - start == 60:
            if shortfall(dump.hourly_min_t, loads):
                message = (
                    f"{dump.name} gets {figure(tonnes(loads))} t {when}, "
                    f"under its hourly_min_t of {figure(dump.hourly_min_t)}"
                )
                yield Violation("hourly_min_t", None, start, message)
            yield from at_most(dump.hourly_max_t, loads, "hourly_max_t", f"{dump.name} gets", when)
        if dump.hourly_blend:
            for _, fault in grade_faults(dump, loads):
                yield Violation("hourly_blend", None, start, f"{dump.name}'s blend {when} {fault}")


def by_hour(deliveries: list[Load], shift_min: float) -> defaultdict[int, list[Load]]:
    """By when the unload ends. Minute 60 is in hour 0."""
    hours = defaultdict(list)
    for load in deliveries:
        # Rounding lets an unload end just after the shift, where no hour's limits would hold.
        end_min = min(load.row.end_min, shift_min)
        hours[max(ceil((end_min - NOISE) / 60) - 1, 0)].append(load)
    return hours


def shortfall(least_t: float, deliveries: list[Load]) -> float:
    received = tonnes(deliveries)
    return least_t - received if received < least_t - NOISE else 0.0


def grade_faults(dump: Dump, deliveries: list[Load]) -> Iterator[tuple[Rule, str]]:
    """Eq. 10: each element's blend lies within its tolerance, and within its one-sided limits."""
    if not deliveries:
        return
    for element, target in dump.grade_target.items():
        grade, tolerance = blend(deliveries, element), dump.grade_tolerance.get(element)
        if tolerance is not None and abs(grade - target) > tolerance + NOISE:
            limits = f"between {figure(target - tolerance)} and {figure(target + tolerance)}"
            yield "blend", f"has {figure(grade)} {element}, but must lie {limits}"
    for element, least in dump.grade_min.items():
        if (grade := blend(deliveries, element)) < least - NOISE:
            yield "grade_min", f"has {figure(grade)} {element}, but needs at least {figure(least)}"
    for element, most in dump.grade_max.items():
        if (grade := blend(deliveries, element)) > most + NOISE:
            yield "grade_max", f"has {figure(grade)} {element}, but may have at most {figure(most)}"


def blend(deliveries: list[Load], element: str) -> float:
    return sum(load.tonnes * load.grade(element) for load in deliveries) / tonnes(deliveries)
