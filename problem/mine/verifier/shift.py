"""Verifies a whole shift: sorts its rows by truck, replays each alone, then what they share."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import inf, isfinite
from typing import get_args

from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity, ActivityKind
from problem.mine.verifier.accounts import compute_kpis
from problem.mine.verifier.dumps import check_dumps
from problem.mine.verifier.grid import check_grid
from problem.mine.verifier.limits import check_limits
from problem.mine.verifier.servers import check_servers
from problem.mine.verifier.site import Site
from problem.mine.verifier.truck import replay
from problem.mine.verifier.verdict import Verdict, Violation

ACTIVITIES = get_args(ActivityKind)


def verify(scenario: Scenario, activities: Iterable[Activity]) -> Verdict:
    """Names every rule that the schedule breaks, and recomputes its KPIs from the scenario.

    Trucks' rows may be interleaved. The tonnes, km and battery columns are checked, never trusted.
    """
    site = Site(scenario)
    trucks, violations = rows_by_truck(site, activities)
    logs = [replay(site, site.types[rows[0].type], rows) for rows in trucks]
    violations += (violation for log in logs for violation in log.violations)
    violations += check_servers(scenario, (booking for log in logs for booking in log.bookings))
    violations += check_grid(scenario.grid_kw, logs)
    violations += check_limits(scenario, logs)
    violations += check_dumps(scenario, logs)
    violations.sort(key=lambda found: inf if found.time_min is None else found.time_min)
    return Verdict(violations, compute_kpis(scenario, logs))


def rows_by_truck(
    site: Site, activities: Iterable[Activity]
) -> tuple[list[list[Activity]], list[Violation]]:
    """Each truck's readable rows in the order given, and what is wrong with the others."""
    trucks = defaultdict(list)
    violations = []
    for row in activities:
        if fault := why_unreadable(site, row):
            violations.append(fault)
        else:
            trucks[row.truck].append(row)
    for rows in trucks.values():
        violations.extend(unknown_truck(site, rows[0]))
        violations.extend(changes_of_type(rows))
        violations.extend(unknown_places(site, rows))
    return list(trucks.values()), violations


def why_unreadable(site: Site, row: Activity) -> Violation | None:
    if not (isfinite(row.start_min) and isfinite(row.end_min)):
        message = f"this {row.activity} runs from {row.start_min} to {row.end_min} min"
        return Violation.at(row, "number", f"{message}, but times must be finite numbers")
    if not row.truck:
        return Violation.at(row, "unknown_name", f"this {row.activity} names no truck")
    if row.activity not in ACTIVITIES:
        return Violation.unknown(row, "activity", row.activity, ACTIVITIES)
    if row.type not in site.types:
        return Violation.unknown(row, "truck type", row.type, site.types)
    return None


def unknown_truck(site: Site, first: Activity) -> Iterator[Violation]:
    names = site.fixed_names.get(first.type)
    if names and first.truck not in names:
        yield Violation.unknown(first, f"{first.type} truck", first.truck, names)


def changes_of_type(rows: list[Activity]) -> Iterator[Violation]:
    first = rows[0].type
    if changed := next((row for row in rows if row.type != first), None):
        message = f"is of type {changed.type} here, but started as {first}"
        yield Violation.at(changed, "truck_type", message)


def unknown_places(site: Site, rows: list[Activity]) -> Iterator[Violation]:
    """Each is reported once a truck."""
    seen = set(site.places)
    for row in rows:
        for place in (row.origin, row.destination):
            if place not in seen:
                seen.add(place)
                yield Violation.unknown(row, "place", place, site.places)
