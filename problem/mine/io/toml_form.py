"""A scenario as a TOML file."""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import tomli_w

from problem.errors import InputError
from problem.mine.io.checks import GRADE_KEYS
from problem.mine.io.draft import Draft, Table, refuse_oversized
from problem.mine.io.schema import (
    FILE_LIMITS,
    LISTS,
    PRICES,
    TOP,
    describe_key,
    describe_table,
    fields,
    keys_of,
)
from problem.tables.faults import Faults, shown
from problem.tables.keys import Key, Keys
from problem.tables.records import Record
from problem.tables.toml_files import read_document

_WIDTH = 100


def read_toml(path: Path) -> Draft:
    document = read_document(path, FILE_LIMITS.megabytes)
    if not document:
        raise InputError(f"{path}: the file is empty; `pitwolf init` writes a template")
    return draft_of(document, str(path))


def draft_of(document: dict[str, Any], place: str) -> Draft:
    """The draft of a scenario given as nested dictionaries and lists."""
    draft = Draft(place)
    top = _record(document, keys_of(TOP, with_tables=True), place, draft.faults)
    draft.tables[TOP] = Table(place, [top])
    for table in (PRICES, *LISTS):
        if (table,) in top.values:
            try:
                draft.tables[table] = _table(table, top.values.pop((table,)), draft)
            except InputError as error:
                draft.faults.include(error)
                draft.unreadable.add(table)
    return draft


def _table(table: str, content: object, draft: Draft) -> Table:
    place, keys = f"{draft.place}, {table}", keys_of(table, with_tables=True)
    if isinstance(content, dict):  # [trucks] for [[trucks]] can only mean one entry
        return Table(place, [_record(content, keys, place, draft.faults)])
    if table == PRICES or not isinstance(content, list):
        header = f"[{table}]" if table == PRICES else f"[[{table}]]"
        raise InputError(f"{place}: expected a {header} table, not {shown(content)}")
    refuse_oversized(table, len(content), place)
    records = []
    for number, entry in enumerate(content, 1):
        where = f"{place} entry {number}"
        if isinstance(entry, dict):
            name = f" ({shown(entry['name'])})" if "name" in entry else ""
            records.append(_record(entry, keys, where + name, draft.faults))
        else:
            draft.faults.add(where, f"expected {{ key = value, ... }}, not {shown(entry)}")
    return Table(place, records)


def _record(entry: dict[str, Any], keys: Keys, place: str, faults: Faults) -> Record:
    values: dict[Key, object] = {}
    for written, key in keys.match(((each, each, place) for each in entry), faults).items():
        value = entry[written]
        if key[-1] in GRADE_KEYS and isinstance(value, dict):
            values |= {(*key, element): grade for element, grade in value.items()}
        else:
            values[key] = value
    return Record(values, place, {key: f", key {'.'.join(key)}" for key in values}, place)


def toml_text(tables: dict[str, list[dict[str, Any]]], explain: bool) -> str:
    """An entry a line, except for trucks, which have too many keys. Headed tables go last."""
    blocks = {TOP: _pairs(tables[TOP][0])}
    for table in (table for table in LISTS if table != "trucks"):
        rows = [f"  {_inline(entry)}," for entry in tables[table]]
        blocks[table] = [f"{table} = [", *rows, "]"] if rows else []
    blocks[PRICES] = [f"[{PRICES}]", *_pairs(tables[PRICES][0])] if tables[PRICES][0] else []
    trucks = ("\n".join(["[[trucks]]", *_pairs(entry)]) for entry in tables["trucks"])
    blocks["trucks"] = ["\n\n".join(trucks)]
    paragraphs = (
        "\n".join([*(_comments(table) if explain else ()), *block])
        for table, block in blocks.items()
        if block
    )
    return "\n\n".join(paragraphs) + "\n"


def _comments(table: str) -> Iterator[str]:
    yield f"# {describe_table(table)}"
    width = max(map(len, fields(table))) + 2
    for key in fields(table):
        first, rest = f"#   {key:<{width}}", "#   " + " " * width
        yield textwrap.fill(
            describe_key(table, key), _WIDTH, initial_indent=first, subsequent_indent=rest
        )


def _pairs(entry: dict[str, Any]) -> list[str]:
    return [f"{_key(key)} = {_inline(value)}" for key, value in entry.items()]


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_pairs(value))} }}"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"key": value}).removeprefix("key = ").strip()


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")
