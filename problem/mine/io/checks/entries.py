"""Checks of one entry's values against each other."""

from collections.abc import Callable, Iterator

from problem.mine.io.checks.outline import PLACE_TABLES, Entry, Location, Outline

Findings = Iterator[tuple[Location, str]]  # within an entry


def _loading_time(shovel: Entry, _: Outline) -> Findings:
    minutes, rate = shovel["load_min"], shovel["rate_t_per_min"]
    if minutes is None and rate is None:
        yield ("load_min",), "a shovel needs either load_min or rate_t_per_min"
    if minutes is not None and rate is not None:
        yield ("load_min",), f"give load_min ({minutes:g}) or rate_t_per_min ({rate:g}), not both"


def _tonnages(dump: Entry, _: Outline) -> Findings:
    if dump["min_t"] > dump["max_t"]:
        yield ("min_t",), f"{dump['min_t']:.12g} is above max_t, {dump['max_t']:.12g}"


def _blend(dump: Entry, _: Outline) -> Findings:
    targets = dump["grade_target"]
    for element, target in targets.items() if dump.get("material") == "waste" else ():
        yield (
            ("grade_target", element),
            f"a dump for waste takes no grade target, but has {target:g}",
        )
    for element, tolerance in dump["grade_tolerance"].items():
        if element not in targets:
            message = f"a tolerance of {tolerance:g} needs a grade_target.{element} to lie around"
            yield ("grade_tolerance", element), message


def _battery_fitted(truck: Entry, _: Outline) -> Findings:
    given = [key for key in ("battery_kwh", "reserve_kwh", "start_kwh") if truck.get(key)]
    if truck["power"] == "diesel":
        for key in given:
            yield (key,), f"a diesel truck has no battery, but {key} is {truck[key]:g}"
    elif truck["battery_kwh"] is None and (
        given or truck["loaded_per_km"] or truck["empty_per_km"]
    ):
        yield ("battery_kwh",), "an electric truck needs battery_kwh; or set power to diesel"


def _battery_levels(truck: Entry, _: Outline) -> Findings:
    full, reserve, start = truck["battery_kwh"], truck.get("reserve_kwh", 0), truck.get("start_kwh")
    if full is None:
        return
    if reserve >= full:
        yield ("reserve_kwh",), f"{reserve:g} must be below battery_kwh, {full:g}"
    elif start is not None and start < reserve:
        yield ("start_kwh",), f"{start:g} is below reserve_kwh, {reserve:g}"
    if start is not None and start > full:
        yield ("start_kwh",), f"{start:g} is above battery_kwh, {full:g}"


def _downtime_order(downtime: Entry, _: Outline) -> Findings:
    start, end = downtime["start_min"], downtime["end_min"]
    if end <= start:
        yield ("end_min",), f"{end:g} must be after start_min, {start:g}"


def _downtime_subject(downtime: Entry, mine: Outline) -> Findings:
    name = downtime["where"]
    # Stopping a face is the same as stopping its only shovel.
    if name in mine.named["shovels"] and mine.shovels_at.get(name) != [name]:
        for table in PLACE_TABLES:
            if name in mine.named[table]:
                yield ("where",), f"{name!r} is both a shovel and one of the {table}; rename one"


ENTRY_CHECKS: tuple[tuple[str, Callable[[Entry, Outline], Findings]], ...] = (
    ("shovels", _loading_time),
    ("dumps", _tonnages),
    ("dumps", _blend),
    ("trucks", _battery_fitted),
    ("trucks", _battery_levels),
    ("downtime", _downtime_order),
    ("downtime", _downtime_subject),
)
