"""The checks on a scenario that look at more than one value.

They work on plain dictionaries, in which a key whose own value is faulty is left out. A check that
needs such a key is passed over and the others still run, so one pass finds all that it can.
They refuse contradictions only. What is merely useless gets a warning from `advice`.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

from problem.errors import suggestion
from problem.mine import limits
from problem.mine.kpis import faults_in
from problem.mine.naming import unit_names

DEPOT = "depot"
REQUIRED_TABLES = ("faces", "shovels", "dumps", "roads", "trucks")
PLACE_TABLES = ("faces", "dumps", "chargers")
STATION_TABLES = (*PLACE_TABLES, "shovels")
# The keys that name an entry of another table, and the tables that they may name.
REFERENCES = {
    "face": ("faces",),
    "dump": ("dumps",),
    "trucks": ("trucks",),
    "where": STATION_TABLES,  # or a truck
}
BLEND_KEYS = ("grade_target", "grade_min", "grade_max")
GRADE_KEYS = ("grade", "grade_tolerance", *BLEND_KEYS)
BATTERY_LEVELS = ("reserve_kwh", "start_kwh", "end_kwh")
_REFERRED_TO = {"trucks": "type of truck", "where": "face, shovel, dump, charger or truck"}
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
            for table in (*STATION_TABLES, "trucks")
        }

    @cached_property
    def trucks(self) -> list[tuple[Location, Entry, list[str]]]:
        """Each type whose trucks can be named, with their names."""
        types = {
            location: entry
            for location, entry in self.entries("trucks")
            if "name" in entry and 0 <= entry.get("count", -1) < inf
        }
        return list(zip(types, types.values(), unit_names([*types.values()]), strict=True))

    @cached_property
    def units(self) -> set[str]:
        """The names that trucks were given, as opposed to numbered ones."""
        return {name for units in self.column("trucks", "units") for name in units}

    def names_for(self, key: str) -> list[str]:
        """What a reference of this key may name."""
        names = [name for table in REFERENCES[key] for name in self.named[table]]
        trucks = self.trucks if key == "where" and self.document.get("downtime") else []
        return names + [name for _, _, own in trucks for name in own]

    @cached_property
    def shovels_at(self) -> dict[str | None, list[str | None]]:
        shovels: dict[str | None, list[str | None]] = {}
        for _, shovel in self.entries("shovels"):
            shovels.setdefault(shovel.get("face"), []).append(shovel.get("name"))
        return shovels


EntryCheck = Callable[[Entry, Outline], Findings]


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
    for tables in (PLACE_TABLES, ("shovels",), ("trucks",), ("breaks",)):
        owners = {DEPOT: "the place where trucks start"} if tables == PLACE_TABLES else {}
        for location, entry in mine.entries(*tables):
            name = entry.get("name")
            if name in owners:
                message = f"{name!r} is already the name of {owners[name]}"
                yield Conflict((*location, "name"), message)
            elif name is not None:
                owners[name] = f"one of the {location[0]}"


def _repeated_trucks(mine: Outline) -> Iterator[Conflict]:
    owners: dict[str, str] = {}
    for location, truck, names in mine.trucks if mine.units else ():
        for name in names:
            if name in owners:
                message = f"{name!r} is already the name of a truck of type {owners[name]!r}"
                yield Conflict((*location, "units" if truck.get("units") else "name"), message)
            owners[name] = truck["name"]


def _repeated_roads(mine: Outline) -> Iterator[Conflict]:
    seen = set()
    for location, road in mine.entries("roads"):
        face, dump = road.get("face"), road.get("dump")
        if face and dump and (face, dump) in seen:
            yield Conflict((*location, "dump"), f"the road {face!r} to {dump!r} is given twice")
        seen.add((face, dump))


def _dangling_references(mine: Outline) -> Iterator[Conflict]:
    for key in REFERENCES:
        names, what = dict.fromkeys(mine.names_for(key)), _REFERRED_TO.get(key, key)
        hints: dict[str, str] = {}
        for location, entry in mine.entries("shovels", "roads", "chargers", "downtime"):
            for name in entry.get(key, ()) if key == "trucks" else [entry.get(key)]:
                if name is None or name in names or not names:  # no names at all is its own fault
                    continue
                if name not in hints and len(hints) < _MOST_SUGGESTIONS:
                    hints[name] = f"; {suggestion(name, names)}"
                message = f"no {what} is named {name!r}{hints.get(name, '')}"
                yield Conflict((*location, key), message)


def _overlapping_tariffs(mine: Outline) -> Iterator[Conflict]:
    timed = (
        (tariff["start_min"], tariff["end_min"], location)
        for location, tariff in mine.entries("tariffs")
        if tariff.get("start_min", inf) < tariff.get("end_min", 0)
    )
    last_start = last_end = 0.0
    for start, end, location in sorted(timed):
        if start < last_end:
            yield Conflict(
                (*location, "start_min"),
                f"this tariff, from minute {start:g} to {end:g}, overlaps the one from "
                f"{last_start:g} to {last_end:g}",
            )
        if end > last_end:
            last_start, last_end = start, end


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
            element: f"{dump['name']!r}, which {'targets' if key == 'grade_target' else 'limits'}"
            for dump in dumps_from.get(name, ())
            for key in reversed(BLEND_KEYS)
            for element in dump.get(key, ())
        }
        for element in sorted(wanted.keys() - face["grade"].keys()):
            yield Conflict(
                (*location, "grade", element),
                f"{name!r} can send ore to {wanted[element]} {element}, but has no "
                f"grade.{element}; give one, or set ore_t to 0",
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
    _repeated_trucks,
    _repeated_roads,
    _dangling_references,
    _overlapping_tariffs,
    _elements,
    _missing_grades,
    _fleet_size,
    _shift_size,
)


def _either(first: str, second: str, what: str) -> EntryCheck:
    def check(entry: Entry, _: Outline) -> Findings:
        one, other = entry[first], entry[second]
        if one is None and other is None:
            yield (first,), f"{what} needs either {first} or {second}"
        if one is not None and other is not None:
            yield (first,), f"give {first} ({one:g}) or {second} ({other:g}), not both"

    return check


def _at_most(low: str, high: str, beyond: str = "above") -> EntryCheck:
    def check(entry: Entry, _: Outline) -> Findings:
        if None not in (entry[low], entry[high]) and entry[low] > entry[high]:
            yield (low,), f"{entry[low]:.12g} is {beyond} {high}, {entry[high]:.12g}"

    return check


def _waste_has_no_blend(dump: Entry, _: Outline) -> Findings:
    for key in BLEND_KEYS if dump["material"] == "waste" else ():
        what = "target" if key == "grade_target" else "limit"
        for element, grade in dump.get(key, {}).items():
            yield (key, element), f"a dump for waste takes no grade {what}, but has {grade:g}"


def _tolerances(dump: Entry, _: Outline) -> Findings:
    for element, tolerance in dump["grade_tolerance"].items():
        if element not in dump["grade_target"]:
            message = f"a tolerance of {tolerance:g} needs a grade_target.{element} to lie around"
            yield ("grade_tolerance", element), message


def _grade_limits(dump: Entry, _: Outline) -> Findings:
    for element, least in dump["grade_min"].items():
        if least > (most := dump["grade_max"].get(element, inf)):
            yield ("grade_min", element), f"{least:g} is above grade_max.{element}, {most:g}"


def _units_counted(truck: Entry, _: Outline) -> Findings:
    if (named := len(truck["units"])) and named != truck["count"]:
        yield ("units",), f"count is {truck['count']:g}, but units has {named}"


def _battery_fitted(truck: Entry, _: Outline) -> Findings:
    given = [key for key in ("battery_kwh", *BATTERY_LEVELS) if truck.get(key)]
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


def _ends_after_start(entry: Entry, _: Outline) -> Findings:
    start, end = entry["start_min"], entry["end_min"]
    if end <= start:
        yield ("end_min",), f"{end:g} must be after start_min, {start:g}"


def _downtime_subject(downtime: Entry, mine: Outline) -> Findings:
    name = downtime["where"]
    owners = [f"one of the {table}" for table in PLACE_TABLES if name in mine.named[table]][:1]
    # Stopping a face is the same as stopping its only shovel.
    if name in mine.named["shovels"] and mine.shovels_at.get(name) != [name]:
        owners.insert(0, "a shovel")
    if name in mine.units:
        owners.insert(0, "a truck")
    if len(owners) > 1:
        yield ("where",), f"{name!r} is both {owners[0]} and {owners[1]}; rename one"


ENTRY_CHECKS: tuple[tuple[str, EntryCheck], ...] = (
    ("shovels", _either("load_min", "rate_t_per_min", "a shovel")),
    ("dumps", _at_most("min_t", "max_t")),
    ("dumps", _at_most("hourly_min_t", "hourly_max_t")),
    ("dumps", _waste_has_no_blend),
    ("dumps", _tolerances),
    ("dumps", _grade_limits),
    ("trucks", _units_counted),
    ("trucks", _battery_fitted),
    ("trucks", _battery_levels),
    ("trucks", _at_most("start_kwh", "battery_kwh")),
    ("trucks", _at_most("end_kwh", "battery_kwh")),
    ("chargers", _either("power_kw", "swap_min", "a charger")),
    ("downtime", _ends_after_start),
    ("downtime", _downtime_subject),
    ("tariffs", _ends_after_start),
    ("breaks", _at_most("earliest_min", "latest_min", beyond="after")),
)
