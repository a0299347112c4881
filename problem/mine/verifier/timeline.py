"""The rules that a truck's rows obey as a sequence: how it starts, runs on and ends."""

from itertools import pairwise

from problem.mine.scenario import DEPOT
from problem.mine.schedule import DRIVES
from problem.mine.verifier.site import Site
from problem.mine.verifier.stops import check_stops
from problem.mine.verifier.tolerances import DRIFT_MIN, ROUNDING_MIN, agrees
from problem.mine.verifier.verdict import TruckLog, figure


def check_timeline(site: Site, log: TruckLog, durations: list[float | None]) -> None:
    """`durations` has what each row must take, or None where that is not fixed."""
    check_start(site, log)
    check_continuity(log)
    check_durations(log, durations)
    drift = check_drift(log, durations)
    check_within_shift(site, log, gained_min=max(-drift, 0.0))
    check_stops(site, log)
    check_end(log)


def check_start(site: Site, log: TruckLog) -> None:
    first = log.rows[0]
    face = site.faces.get(first.origin)
    if first.origin != DEPOT and (face is None or face.start_km > 0):
        allowed = "the depot or a face whose start_km is 0"
        log.report(first, "start", f"starts at {first.origin}, but must start at {allowed}")


def check_continuity(log: TruckLog) -> None:
    for before, row in pairwise(log.rows):
        if not agrees(row.start_min, before.end_min, ROUNDING_MIN):
            ended = f"the {before.activity} before it ends at {figure(before.end_min)} min"
            log.report(row, "time_gap", f"this {row.activity} starts now, but {ended}")
        if row.origin != before.destination:
            message = f"this {row.activity} starts at {row.origin}"
            log.report(row, "place_gap", f"{message}, but the truck is at {before.destination}")


def check_durations(log: TruckLog, durations: list[float | None]) -> None:
    for row, minutes in zip(log.rows, durations, strict=True):
        given = row.end_min - row.start_min
        if given < -ROUNDING_MIN:
            message = f"this {row.activity} ends at {figure(row.end_min)} min, before it starts"
            log.report(row, "duration", message)
        elif minutes is not None and not agrees(given, minutes, ROUNDING_MIN):
            where = f"at {row.origin}"
            if row.origin != row.destination:
                where = f"from {row.origin} to {row.destination}"
            message = f"{row.activity} {where} takes {figure(minutes)} min, not {figure(given)}"
            log.report(row, "duration", message)


def check_drift(log: TruckLog, durations: list[float | None]) -> float:
    """Errors that each pass for rounding must not add up. Returns their sum, unless they do."""
    drift = 0.0
    clock = log.rows[0].start_min
    for row, minutes in zip(log.rows, durations, strict=True):
        given = row.end_min - row.start_min
        if minutes is None:
            # A wait or a charge has no set length, so it can take up the drift so far.
            minutes = max(given, 0.0)
            drift -= max(-minutes, min(drift, minutes))
        for error in (row.start_min - clock, given - minutes):
            if abs(error) <= ROUNDING_MIN:  # a larger one is a violation of its own
                drift += error
        clock = row.end_min
        if abs(drift) > DRIFT_MIN:
            message = f"small errors in its times add up to {figure(abs(drift))} min by here"
            log.report(row, "duration", f"{message}, which is more than rounding explains")
            return 0.0
    return drift


def check_within_shift(site: Site, log: TruckLog, gained_min: float) -> None:
    """A truck that starts early or ends late is reported once for each, not for every row.

    gained_min: by rounding, which makes the shift no longer.
    """
    earliest = min(log.rows, key=lambda row: row.start_min)
    if earliest.start_min < -ROUNDING_MIN:
        log.report(earliest, "shift", "starts before the shift does, at 0 min")
    latest = max(log.rows, key=lambda row: row.end_min)
    if (end_min := latest.end_min + gained_min) > site.shift_min + ROUNDING_MIN:
        message = f"works until {figure(end_min)} min"
        log.report(latest, "shift", f"{message}, but the shift ends at {figure(site.shift_min)}")


def check_end(log: TruckLog) -> None:
    last = log.rows[-1]
    if last.activity not in ("unload", "charge"):
        message = f"its last row is {last.activity}, but must be an unload or a charge"
        log.report(last, "end", message)
    elif last.activity == "charge" and not log.deliveries:
        log.report(last, "end", "ends with a charge, but has hauled nothing")
    elif len(drives := [row for row in log.after_last_unload if row.activity in DRIVES]) > 1:
        message = "after its last unload it may only drive to one charger at that dump"
        log.report(drives[1], "end", f"drives on to {drives[1].destination}, but {message}")
