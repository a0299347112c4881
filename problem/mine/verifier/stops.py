"""The stops that a truck must make: for maintenance, for breaks and for its own downtime."""

from problem.mine.scenario import Break, Downtime
from problem.mine.verifier.site import Site
from problem.mine.verifier.tolerances import NOISE, ROUNDING_MIN, overlaps
from problem.mine.verifier.verdict import TruckLog, figure


def check_stops(site: Site, log: TruckLog) -> None:
    check_maintenance(log)
    for rest in site.breaks.values():
        check_break(rest, log)
    if log.type.name in site.fixed_names:  # a truck of another type may only be a namesake
        for stop in site.truck_downtime[log.rows[0].truck]:
            check_only_waits(stop, log)


def check_maintenance(log: TruckLog) -> None:
    stops = [row for row in log.rows if row.activity == "maintenance"]
    due = 1 if log.type.maintenance_min > 0 else 0
    if len(stops) < due:
        message = f"never makes its maintenance stop of {figure(log.type.maintenance_min)} min"
        log.report(log.rows[-1], "maintenance", message)
    for stop in stops[due:]:
        reason = "it has already made its one stop" if due else f"{log.type.name} needs none"
        log.report(stop, "maintenance", f"stops for maintenance, but {reason}")
    for stop in stops[:due]:
        if stop in log.after_last_unload:
            log.report(stop, "maintenance", "stops for maintenance after its last unload")


def check_break(rest: Break, log: TruckLog) -> None:
    taken = [row for row in log.rows if row.activity == "break" and row.slot == rest.name]
    window = f"from {figure(rest.earliest_min)} to {figure(rest.latest_min)} min"
    if not taken and is_owed(rest, log):
        log.report(log.rows[-1], "break", f"works {window}, but never takes its break {rest.name}")
    for row in taken[:1]:
        if not rest.earliest_min - ROUNDING_MIN <= row.start_min <= rest.latest_min + ROUNDING_MIN:
            log.report(row, "break", f"takes its break {rest.name}, which may start only {window}")
    for row in taken[1:]:
        log.report(row, "break", f"has already taken its break {rest.name}")


def is_owed(rest: Break, log: TruckLog) -> bool:
    start_min, end_min = log.rows[0].start_min, log.rows[-1].end_min
    return start_min <= rest.earliest_min + NOISE and end_min >= rest.latest_min - NOISE


def check_only_waits(stop: Downtime, log: TruckLog) -> None:
    for row in log.rows:
        if row.activity != "wait" and overlaps(row, stop):
            message = (
                f"this {row.activity} runs until {figure(row.end_min)} min, but the truck is down "
                f"from {figure(stop.start_min)} to {figure(stop.end_min)}, and may only wait"
            )
            log.report(row, "downtime", message)
