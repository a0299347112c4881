"""Turning a draft into a scenario, or into a list of all its faults and where they stand.

Its cells are first interpreted as the names, keywords and numbers that their keys call for.
"""

import re
from collections.abc import Mapping
from math import nan
from typing import Any

from pydantic import ValidationError

from problem.errors import InputError
from problem.mine.io.checks import GRADE_KEYS, REFERENCES, Location, conflicts
from problem.mine.io.draft import Draft
from problem.mine.io.schema import LISTS, PERCENT_AS, PRICES, SETTINGS, TOP, fields, value_type
from problem.mine.kpis import KPIS
from problem.mine.scenario import FORMAT, Scenario
from problem.tables.cells import (
    CellError,
    DecimalMark,
    as_keyword,
    as_number,
    as_text,
    decimal_mark,
    marks_shown,
)
from problem.tables.faults import Faults, shown
from problem.tables.keys import Key
from problem.tables.records import Record
from problem.tables.spelling import Names, as_key

Entries = dict[str, list[dict[str, Any]]]  # by table

REPORTED = object()  # stands in for a value whose fault is already known

_MESSAGES = {
    "greater_than": "{value} must be above {gt}",
    "greater_than_equal": "{value} must be at least {ge}",
    "less_than_equal": "{value} must be at most {le}",
    "finite_number": "{value} must be a finite number; for no limit, leave it out",
    "int_from_float": "{value} must be a whole number",
    "int_parsing_size": "{value} is too large",
    "string_too_short": "the name is empty",
    "string_too_long": "{value} is longer than the limit of {max_length} characters",
    "literal_error": "{value} must be {expected}",
    "value_error": "{error}",
}


def validate(draft: Draft) -> Scenario:
    entries = interpret(draft)
    _refuse_newer_format(entries, draft)
    try:
        scenario = Scenario.model_validate(_document(entries))
    except ValidationError as failure:
        _report(failure, entries, draft)
        draft.faults.raise_any()
        raise
    draft.faults.raise_any()
    return scenario


def _refuse_newer_format(entries: Entries, draft: Draft) -> None:
    """Alone, because its other faults may be none in the version that wrote it."""
    version = entries.get(TOP, [{}])[0].get("format")
    if isinstance(version, float) and version > FORMAT:
        raise InputError(
            f"{_place(draft, ('format',))}: format {shown(version)} is newer than this pitwolf "
            f"reads, which is {FORMAT}; upgrade pitwolf"
        )


def _document(entries: Entries) -> dict[str, Any]:
    document: dict[str, Any] = dict(entries.get(TOP, [{}])[0])
    if PRICES in entries:
        document[PRICES] = entries[PRICES][0]
    return document | {table: entries[table] for table in LISTS if table in entries}


def _report(failure: ValidationError, entries: Entries, draft: Draft) -> None:
    # With the defaults in and the faulty values out, the entries are what `conflicts` takes.
    usable = {table: [_defaults(table) | row for row in rows] for table, rows in entries.items()}
    usable.setdefault(TOP, [_defaults(TOP)])
    for error in failure.errors():
        location = error["loc"]
        if not location:  # the model's own call of `conflicts`
            continue
        table, index, key = _split(location)
        if error["input"] is not REPORTED and table not in draft.unreadable:
            draft.faults.add(_place(draft, location), _message(error, draft))
        if len(key) == 1:
            usable[table][index].pop(key[0], None)
        elif key:
            usable[table][index][key[0]][key[1]] = nan  # the element is still there
    for location, message in conflicts(_document(usable)):
        draft.faults.add(_place(draft, location), message)


def _defaults(table: str) -> dict[str, Any]:
    return {key: field.default for key, field in fields(table).items() if not field.is_required()}


def _split(location: Location) -> tuple[str, int, tuple[str, ...]]:
    """The table, the entry's index and the key. The key is empty for a whole table."""
    first, *rest = location
    if first in LISTS:
        return str(first), int(rest[0]) if rest else 0, tuple(map(str, rest[1:3]))
    if first in SETTINGS:
        return str(first), 0, tuple(map(str, rest))
    return TOP, 0, (str(first),)


def _place(draft: Draft, location: Location) -> str:
    name, index, key = _split(location)
    if name not in draft.tables:
        return draft.place
    table = draft.tables[name]
    if not key:
        return table.place
    record = table.records[index]
    # An element may be spelled in another letter case here than in the rest of the scenario.
    alike = (each for each in record.labels if str(each).casefold() == str(key).casefold())
    return record.place_of(next(alike, key))


def _message(error: Mapping[str, Any], draft: Draft) -> str:
    table, _, key = _split(error["loc"])
    if error["type"] == "missing":
        if table not in draft.tables:
            return f"the table {table} is missing" + (f", with its {key[0]}" if key else "")
        meaning = "" if key == ("name",) else f" {fields(table)[key[0]].description}"
        return f"{key[0]} is missing.{meaning}"
    context = error.get("ctx", {}).items()
    details = {name: shown(value) if isinstance(value, float) else value for name, value in context}
    template = _MESSAGES.get(error["type"], "{value}: {message}")
    return template.format(value=shown(error["input"]), message=error["msg"], **details)


def interpret(draft: Draft) -> Entries:
    """An entry for each of the draft's records."""
    marks = _decimal_marks(draft)
    spellings = _element_spellings(draft)
    entries = {
        name: [
            _entry(name, record, marks[name], spellings, draft.faults) for record in table.records
        ]
        for name, table in draft.tables.items()
    }
    _respell_references(entries)
    return entries


def _decimal_marks(draft: Draft) -> dict[str, DecimalMark | None]:
    """A table's own numbers settle its mark, or else those of the files that were saved alike."""
    shown_in = {
        name: marks_shown(
            value
            for record in table.records
            for key, value in record.values.items()
            if not value_type(name, key[0]).is_text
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
    """One spelling for each element: where `Fe` and `fe` are both used, `fe`."""
    records = (record for table in draft.tables.values() for record in table.records)
    elements = {key[1] for record in records for key in record.values if len(key) > 1}
    return {element.casefold(): element for element in sorted(elements)}


def _entry(
    table: str, record: Record, mark: DecimalMark | None, spellings: dict[str, str], faults: Faults
) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    for key, cell in record.values.items():
        try:
            value = _value(table, key, cell, mark)
        except CellError as error:
            faults.add(record.place_of(key), str(error))
            value = REPORTED
        if len(key) == 1:
            entry[key[0]] = value
        elif (grades := entry.setdefault(key[0], {})) is not REPORTED:
            element = spellings[key[1].casefold()]
            if element in grades:
                faults.add(record.place_of(key), f"{key[0]}.{element} is given twice")
            grades[element] = value
    return entry


def _value(table: str, key: Key, cell: object, mark: DecimalMark | None) -> object:
    name = key[0]
    if name == "objectives":
        return _objectives(cell)
    if name in GRADE_KEYS and len(key) == 1:
        raise CellError(f"{shown(cell)} needs its element, as in {name} = {{ fe = 31 }}")
    wanted = value_type(table, name)
    if wanted.keywords:
        return as_keyword(cell, wanted.keywords)
    return as_text(cell) if wanted.is_text else as_number(cell, mark, PERCENT_AS.get(name))


def _objectives(cell: object) -> list[str]:
    """From a list, or from text such as `cost, wait_min` or `["cost", "wait_min"]`."""
    text = ",".join(map(as_text, cell if isinstance(cell, list) else [cell]))
    names: list[str] = []
    for part in re.split("[,;|\uff0c\u3001]", text):
        words = [part] if as_key(part) in KPIS else part.split()
        names += filter(None, map(as_key, words))
    return names


def _respell_references(entries: Entries) -> None:
    for key, tables in REFERENCES.items():
        named = (entry.get("name") for table in tables for entry in entries.get(table, ()))
        names = Names(name for name in named if isinstance(name, str))
        for entry in (entry for table in entries.values() for entry in table):
            if isinstance(entry.get(key), str):
                entry[key] = names.respell(entry[key])
