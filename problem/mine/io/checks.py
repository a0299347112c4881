"""The checks on a scenario that look at more than one value.

They work on plain dictionaries, in which a key whose own value is faulty is left out. A check that
needs such a key is passed over and the others still run, so one pass finds all that it can.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from problem.errors import suggestion
from problem.mine import limits
from problem.mine.kpis import faults_in
from problem.mine.naming import unit_names

DEPOT = "depot"
REQUIRED_TABLES = ("faces", "shovels", "dumps", "roads", "trucks")
PLACE_TABLES = ("faces", "dumps", "chargers")
# The keys that name an entry of another table, and the tables that they may name.
REFERENCES = {"face": ("faces",), "dump": ("dumps",), "where": (*PLACE_TABLES, "shovels")}
GRADE_KEYS = ("grade", "grade_target", "grade_tolerance", "grade_min", "grade_max")
_MOST_SUGGESTIONS = 200  # each searches all the names

Entry = Mapping[str, Any]
Location = tuple[str | int, ...]  # as ("faces", 0, "grade", "fe")
Findings = Iterator[tuple[Location, str]]  # within an entry


class Conflict(NamedTuple):
    location: Location
    message: str


class Outline:
    """A scenario's tables, some of which may be missing or incomplete."""

    def __init__(self, document: Entry) -> None:
        self.document = document

    def entries(self, *tables: str) -> Iterator[tuple[Location, Entry]]:
        for table in tables:
            for index, entry in enumerate(self.document.get(table, ())):
                yield (table, index), entry

    def column(self, table: str, key: str) -> list[Any]:
        return [entry[key] for _, entry in self.entries(table) if key in entry]

    @cached_property
    def named(self) -> dict[str, dict[str, Entry]]:
        return {
            table: {entry["name"]: entry for _, entry in self.entries(table) if "name" in entry}
            for table in REFERENCES["where"]
        }

    @cached_property
    def shovels_at(self) -> dict[str | None, list[str | None]]:
        shovels: dict[str | None, list[str | None]] = {}
        for _, shovel in self.entries("shovels"):
            shovels.setdefault(shovel.get("face"), []).append(shovel.get("name"))
        return shovels


def conflicts(document: Entry) -> list[Conflict]:
    """All that is inconsistent in a scenario, given as a dictionary with defaults filled in."""
    mine = Outline(document)
    found: list[Conflict] = []
    for check in MINE_CHECKS:
        with suppress(KeyError):
            found.extend(check(mine))
    for table, entry_check in ENTRY_CHECKS:
        for location, entry in mine.entries(table):
            with suppress(KeyError):
                for keys, message in entry_check(entry, mine):
                    found.append(Conflict((*location, *keys), message))
    return found


def _objectives(mine: Outline) -> Iterator[Conflict]:
    for fault in faults_in(mine.document["objectives"]):
        yield Conflict(("objectives",), fault)


def _empty_tables(mine: Outline) -> Iterator[Conflict]:
    for table in REQUIRED_TABLES:
        if table in mine.document and not mine.document[table]:
            yield Conflict((table,), f"a mine needs at least one entry in {table}")


def _repeated_names(mine: Outline) -> Iterator[Conflict]:
    for tables in (PLACE_TABLES, ("shovels",), ("trucks",)):
        owners = {DEPOT: "the place where trucks start"} if tables == PLACE_TABLES else {}
        for location, entry in mine.entries(*tables):
            name = entry.get("name")
            if name in owners:
                message = f"{name!r} is already the name of {owners[name]}"
                yield Conflict((*location, "name"), message)
            elif name is not None:
                owners[name] = f"one of the {location[0]}"


def _repeated_roads(mine: Outline) -> Iterator[Conflict]:
    seen = set()
    for location, road in mine.entries("roads"):
        face, dump = road.get("face"), road.get("dump")
        if face and dump and (face, dump) in seen:
            yield Conflict((*location, "dump"), f"the road {face!r} to {dump!r} is given twice")
        seen.add((face, dump))


def _dangling_references(mine: Outline) -> Iterator[Conflict]:
    for key, tables in REFERENCES.items():
        names = {name: None for table in tables for name in mine.named[table]}
        what = key if len(tables) == 1 else "face, shovel, dump, charger or truck"
        if key == "where":
            trucks = [truck for _, truck in mine.entries("trucks") if {"name", "count"} <= {*truck}]
            names |= {name: None for own in unit_names(trucks) for name in own}
        hints: dict[str, str] = {}
        for location, entry in mine.entries("shovels", "roads", "chargers", "downtime"):
            name = entry.get(key)
            if name is None or name in names or not names:  # no names at all is its own fault
                continue
            if name not in hints and len(hints) < _MOST_SUGGESTIONS:
                hints[name] = f"; {suggestion(name, names)}"
            yield Conflict((*location, key), f"no {what} is named {name!r}{hints.get(name, '')}")


def _elements(mine: Outline) -> Iterator[Conflict]:
    spellings: dict[str, str] = {}
    for location, entry in mine.entries("faces", "dumps"):
        graded = [(key, element) for key in GRADE_KEYS for element in entry.get(key, ())]
        for key, element in graded:
            first = spellings.setdefault(element.casefold(), element)
            if first != element:
                message = f"{element!r} and {first!r} differ only in letter case"
                yield Conflict((*location, key, element), message)
            if len(spellings) > limits.MOST_ELEMENTS:
                message = f"{element!r} is past the limit of {limits.MOST_ELEMENTS} grade elements"
                yield Conflict((*location, key, element), message)
                return


def _missing_grades(mine: Outline) -> Iterator[Conflict]:
    dumps_from: dict[str | None, list[Entry]] = {}
    for _, road in mine.entries("roads"):
        dump = mine.named["dumps"].get(road.get("dump", ""), {})
        if dump.get("material") == "ore":
            dumps_from.setdefault(road.get("face"), []).append(dump)
    for location, face in mine.entries("faces"):
        name = face.get("name")
        if not (name and face.get("ore_t") and "grade" in face and name in mine.shovels_at):
            continue
        wanted = {
            element: dump["name"]
            for dump in dumps_from.get(name, ())
            for element in dump.get("grade_target", ())
        }
        for element in sorted(wanted.keys() - face["grade"].keys()):
            yield Conflict(
                (*location, "grade", element),
                f"{name!r} can send ore to {wanted[element]!r}, which targets {element}, but has "
                f"no grade.{element}; give one, or set ore_t to 0",
            )


def _fleet_size(mine: Outline) -> Iterator[Conflict]:
    fleet = sum(mine.column("trucks", "count"))
    if fleet > limits.MOST_TRUCKS:
        message = f"count adds up to {fleet:,.0f} trucks; the limit is {limits.MOST_TRUCKS:,}"
        yield Conflict(("trucks",), message)


def _shift_size(mine: Outline) -> Iterator[Conflict]:
    """Refuses a shift in which both the shovels and the fleet could handle too many loads."""
    shift_min = mine.document["shift_min"]
    payload_t = min(mine.column("trucks", "payload_t"), default=0)
    load_min = [minutes for minutes in mine.column("shovels", "load_min") if minutes]
    load_min += [payload_t / rate for rate in mine.column("shovels", "rate_t_per_min") if rate]
    if not payload_t or not load_min:
        return
    trip_min = min(load_min) + min(mine.column("dumps", "unload_min"), default=0)
    by_shovels = sum(shift_min / minutes for minutes in load_min)
    loads = min(by_shovels, sum(mine.column("trucks", "count")) * shift_min / trip_min)
    if loads > limits.MOST_LOADS:
        yield Conflict(
            ("shift_min",),
            f"{shift_min:g} minutes leave room for {loads:,.0f} loads, the quickest taking "
            f"{min(load_min):g} minutes to load; the limit is {limits.MOST_LOADS:,}",
        )


MINE_CHECKS = (
    _objectives,
    _empty_tables,
    _repeated_names,
    _repeated_roads,
    _dangling_references,
    _elements,
    _missing_grades,
    _fleet_size,
    _shift_size,
)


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
