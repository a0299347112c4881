"""Checks across a scenario's entries and tables."""

from collections.abc import Iterator

from problem.errors import suggestion
from problem.mine import limits
from problem.mine.io.checks.outline import (
    DEPOT,
    GRADE_KEYS,
    PLACE_TABLES,
    REFERENCES,
    REQUIRED_TABLES,
    Conflict,
    Entry,
    Outline,
)
from problem.mine.kpis import faults_in

_MOST_SUGGESTIONS = 200  # each searches all the names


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
        kind = key if len(tables) == 1 else "face, shovel, dump or charger"
        hints: dict[str, str] = {}
        for location, entry in mine.entries("shovels", "roads", "chargers", "downtime"):
            name = entry.get(key)
            if name is None or name in names or not names:  # no names at all is its own fault
                continue
            if name not in hints and len(hints) < _MOST_SUGGESTIONS:
                hints[name] = f"; {suggestion(name, names)}"
            yield Conflict((*location, key), f"no {kind} is named {name!r}{hints.get(name, '')}")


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
