"""A scenario as a TOML file."""

import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import tomli_w

from problem.errors import InputError
from problem.mine.io.checks import GRADE_KEYS
from problem.mine.io.draft import Draft, Entries, Table, refuse_oversized
from problem.mine.io.headings import UNNAMED, keys_of
from problem.mine.io.schema import FILE_LIMITS, LISTS, MODELS, SECTIONS, TOP, split_keys
from problem.mine.io.wording import Wording
from problem.tables.faults import Faults, shown
from problem.tables.keys import Keys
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
    for table in (*SECTIONS, *LISTS):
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
    if table in SECTIONS or not isinstance(content, list):
        header = f"[{table}]" if table in SECTIONS else f"[[{table}]]"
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
    record = Record({}, place, {}, place)
    for written, heading in keys.match(((each, each, place) for each in entry), faults).items():
        value, (name, *element) = entry[written], heading.key
        is_group = name in GRADE_KEYS and element in ([], [UNNAMED]) and isinstance(value, dict)
        members = (
            {(name, each): value[each] for each in value} if is_group else {heading.key: value}
        )
        for key, member in members.items():
            record.values[key], record.labels[key] = member, f", key {'.'.join(key)}"
            record.headings[key] = heading
    return record


def toml_text(tables: Entries, explained_in: Wording | None) -> str:
    """An entry a line, except for trucks, which have too many keys. Headed tables go last.

    A template explains the keys that it uses where they stand, and the others at its end.
    """
    blocks = {TOP: _pairs(tables[TOP][0])}
    for table in (table for table in LISTS if table != "trucks"):
        rows = [f"  {_inline(entry)}," for entry in tables[table]]
        blocks[table] = [f"{table} = [", *rows, "]"] if rows else []
    for table in SECTIONS:
        [entry] = tables[table]
        blocks[table] = [f"[{table}]", *_pairs(entry)] if entry else []
    trucks = ("\n".join(["[[trucks]]", *_pairs(entry)]) for entry in tables["trucks"])
    blocks["trucks"] = ["\n\n".join(trucks)]
    if words := explained_in:
        blocks["more"] = [f"# {words.phrase('more')}"]
        for table in MODELS:
            used, unused = split_keys(table, tables[table])
            if used:
                blocks[table][:0] = [
                    f"# {words.describe_table(table)}",
                    *_notes(table, used, words),
                ]
            if unused:
                title = words.phrase("top") if table == TOP else table
                title = f"# {title}:" if used else f"# {title}: {words.describe_table(table)}"
                blocks["more"] += [title, *_notes(table, unused, words)]
    return "\n\n".join("\n".join(block) for block in blocks.values() if block) + "\n"


def comments(notes: Iterable[str]) -> str:
    """To stand above the tables."""
    lines = "".join(
        textwrap.fill(note, _WIDTH, initial_indent="# ", subsequent_indent="#   ") + "\n"
        for note in notes
    )
    return lines and lines + "\n"


def _notes(table: str, keys: list[str], words: Wording) -> Iterator[str]:
    width = max(map(len, keys)) + 2
    for key in keys:
        first, rest = f"#   {key:<{width}}", "#   " + " " * width
        yield textwrap.fill(
            words.describe_key(table, key), _WIDTH, initial_indent=first, subsequent_indent=rest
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
