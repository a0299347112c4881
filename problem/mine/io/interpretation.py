"""Turning a draft's cells into plain entries, with each name and element in one spelling."""

import re
from typing import Any

from problem.mine.io.checks import REFERENCES, STATION_TABLES, Outline
from problem.mine.io.draft import REPORTED, Draft, Entries
from problem.mine.io.headings import UNNAMED
from problem.mine.io.ranges import spread
from problem.mine.io.schema import LISTS, value_type
from problem.mine.io.values import READ_FIRST, Cell, ValueReader
from problem.mine.io.windows import place_in_shift
from problem.mine.scenario import counted
from problem.tables.cells import (
    CellError,
    DecimalMark,
    Unreadable,
    decimal_mark,
    is_placeholder,
    marks_shown,
)
from problem.tables.faults import Faults, shown
from problem.tables.keys import Heading
from problem.tables.records import Record
from problem.tables.spelling import Names

# Such as 101-105, or the 101102 that a spreadsheet makes of 101,102.
_LIKE_SEVERAL_NAMES = re.compile(r"\d\D+\d|\d{6}")


def interpret(draft: Draft) -> Entries:
    """An entry for each of the draft's records."""
    for name, table in draft.tables.items():
        table.records = [_a_value_a_key(name, record, draft.faults) for record in table.records]
    marks, spellings = _decimal_marks(draft), _element_spellings(draft)
    reader = ValueReader(draft.faults)
    entries = {
        name: [
            _entry(name, record, marks[name], spellings, reader, draft.faults)
            for record in table.records
        ]
        for name, table in draft.tables.items()
    }
    _count_units(entries, draft)
    place_in_shift(entries, draft)
    _respell_references(entries)
    return entries


def _a_value_a_key(table: str, record: Record, faults: Faults) -> Record:
    """Without the dashes that stand for empty cells, and with each end of a range on its own."""
    tidied = Record({}, record.place, dict(record.labels), record.header_place)
    for key, cell in record.values.items():
        place = record.place_of(key)
        if is_placeholder(cell) and value_type(table, key[0]) != "text":
            if key == ("ore_t",):
                faults.doubt(place, f"{shown(cell)} is read as no limit; write 0 for no ore")
            continue
        try:
            parts = spread(key[0], cell)
        except CellError as error:
            parts = {key[0]: Unreadable(str(error))}
        for name, part in parts.items():
            own = (name, *key[1:])
            if own in tidied.values:
                faults.add(place, f"{'.'.join(own)} is given twice, once as part of another cell")
            tidied.values[own], tidied.labels[own] = part, record.labels[key]
            tidied.headings[own] = record.headings.get(key, Heading(key))
    return tidied


def _decimal_marks(draft: Draft) -> dict[str, DecimalMark | None]:
    """A table's own numbers settle its mark, or else those of the files that were saved alike."""
    shown_in = {
        name: marks_shown(
            value
            for record in table.records
            for key, value in record.values.items()
            if value_type(name, key[0]) == "number"
        )
        for name, table in draft.tables.items()
    }
    shown_by: dict[str | None, set[DecimalMark]] = {}
    for name, table in draft.tables.items():
        shown_by.setdefault(table.separator, set()).update(shown_in[name])
    return {
        name: decimal_mark(shown_in[name] or shown_by[table.separator], table.separator)
        for name, table in draft.tables.items()
    }


def _element_spellings(draft: Draft) -> dict[str, str]:
    """One spelling for each element as typed: where `Fe`, `fe` and `fe (%)` are all used, `fe`."""
    records = (record for table in draft.tables.values() for record in table.records)
    places = {
        key[1]: record.place_of(key) for record in records for key in record.values if key[1:]
    }
    bare = {element: re.sub(r" ?\(%\)$", "", element).casefold() for element in places}
    chosen = {bare[element]: element for element in sorted(places, key=lambda e: (-len(e), e))}
    if UNNAMED in places:
        named = [element for element in chosen.values() if element != UNNAMED]
        chosen[UNNAMED] = named[0] if named else "grade"
        if len(named) == 1:
            draft.faults.doubt(places[UNNAMED], f"it names no element, so is read as {named[0]}")
        elif named:
            draft.faults.add(places[UNNAMED], f"its heading must name one of {', '.join(named)}")
    return {element: chosen[bare[element]] for element in places}


def _entry(
    table: str,
    record: Record,
    mark: DecimalMark | None,
    spellings: dict[str, str],
    reader: ValueReader,
    faults: Faults,
) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    keys = sorted(record.values, key=lambda key: key[0] not in READ_FIRST)
    for key in keys:
        try:
            value = reader.read(Cell(table, key, record, mark, entry))
        except CellError as error:
            faults.add(record.place_of(key), str(error))
            value = REPORTED
        if len(key) == 1:
            entry[key[0]] = value
        elif (grades := entry.setdefault(key[0], {})) is not REPORTED:
            element = spellings[key[1]]
            if element in grades:
                faults.add(record.place_of(key), f"{key[0]}.{element} is given twice")
            grades[element] = value
    return entry


def _count_units(entries: Entries, draft: Draft) -> None:
    for index, truck in enumerate(entries.get("trucks", ())):
        record, units = draft.tables["trucks"].records[index], truck.get("units")
        if "count" in truck or not units:
            continue
        truck |= {"count": REPORTED} if units is REPORTED else counted(truck)
        is_one_cell = not isinstance(record.values["units",], list)
        if is_one_cell and truck["count"] == 1 and _LIKE_SEVERAL_NAMES.search(units[0]):
            draft.faults.doubt(
                record.place_of(("units",)),
                f"{shown(units[0])} is read as the name of one truck; list several as 101; 102",
            )


def _respell_references(entries: Entries) -> None:
    sound = {
        table: [{k: v for k, v in entry.items() if v is not REPORTED} for entry in entries[table]]
        for table in LISTS
        if table in entries
    }
    mine = Outline(sound)
    stations = Names(name for table in STATION_TABLES for name in mine.named[table])
    for key in REFERENCES:
        names = Names(mine.names_for(key))
        for entry in (entry for table in entries.values() for entry in table):
            typed = entry.get(key)
            if isinstance(typed, list):
                entry[key] = list(map(names.respell, typed))
            elif key == "where" and isinstance(typed, str) and typed in stations:
                entry[key] = typed if typed in mine.units else stations.respell(typed)
            elif isinstance(typed, str):
                entry[key] = names.respell(typed)
