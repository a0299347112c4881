"""Sorts a schedule's rows by truck, and sets aside those that cannot be replayed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import isfinite
from typing import get_args

from problem.errors import suggestion
from problem.mine.schedule import Activity, ActivityKind
from problem.mine.verifier.site import Site
from problem.mine.verifier.verdict import Violation

ACTIVITIES = get_args(ActivityKind)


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
        return unknown(row, "activity", row.activity, ACTIVITIES)
    if row.type not in site.types:
        return unknown(row, "truck type", row.type, site.types)
    return None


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
                yield unknown(row, "place", place, site.places)


def unknown(row: Activity, kind: str, name: str, known: Iterable[str]) -> Violation:
    message = f"there is no {kind} {name!r}; {suggestion(name, known)}"
    return Violation.at(row, "unknown_name", message)
