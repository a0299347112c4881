"""Interpreting a draft's cells as the names, keywords and numbers that their keys call for."""

import re
from typing import Any

from problem.mine.io.checks.outline import GRADE_KEYS, REFERENCES
from problem.mine.io.draft import Draft
from problem.mine.io.schema import PERCENT_AS, kind_of
from problem.mine.kpis import KPIS
from problem.tables.cells import CellError, as_keyword, as_number, as_text
from problem.tables.faults import Faults, shown
from problem.tables.keys import Key
from problem.tables.numbers import DecimalMark, decimal_mark, marks_shown
from problem.tables.records import Record
from problem.tables.spelling import Names, as_key

Entries = dict[str, list[dict[str, Any]]]  # by table

REPORTED = object()  # stands in for a value whose fault is already known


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
            if not kind_of(name, key[0]).is_text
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
    kind = kind_of(table, name)
    if kind.keywords:
        return as_keyword(cell, kind.keywords)
    return as_text(cell) if kind.is_text else as_number(cell, mark, PERCENT_AS.get(name))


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
