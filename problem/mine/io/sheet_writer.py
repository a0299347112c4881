"""Laying a scenario out in grids, for a workbook or a folder of CSV files."""

from math import inf
from typing import Any

from problem.mine.io.checks import GRADE_KEYS
from problem.mine.io.draft import Entries
from problem.mine.io.schema import MODELS, SETTINGS, fields, keywords, split_keys
from problem.mine.io.wording import Wording
from problem.tables.cells import names_cell
from problem.tables.keys import Key

Grid = list[list[Any]]  # header first


def grids(tables: Entries, words: Wording) -> dict[str, Grid]:
    """A grid a table, by the name of its sheet."""
    laid_out: dict[str, Grid] = {}
    for table, entries in tables.items():
        keys = _columns(table, entries)
        header = [_heading(table, key, words) for key in keys]
        rows = [[_cell(table, key, entry, words) for key in keys] for entry in entries]
        if table in SETTINGS:
            pairs = zip(header, rows[0], strict=True)
            header, rows = [words.phrase("key"), words.phrase("value")], list(map(list, pairs))
        laid_out[words.table(table)] = [header, *rows]
    return laid_out


def guide(tables: Entries, words: Wording) -> Grid:
    """What every key means: first those that have a column, and then the others."""
    first: Grid = [[words.phrase(column) for column in ("table", "key", "meaning")]]
    later: Grid = [[None, None, words.phrase("more")]]
    for table in MODELS:
        used, unused = split_keys(table, tables[table])
        (first if used else later).append([words.table(table), None, words.describe_table(table)])
        for part, names in ((first, used), (later, unused)):
            for name in names:
                key = (name, words.phrase("element")) if name in GRADE_KEYS else (name,)
                heading, meaning = _heading(table, key, words), words.describe_key(table, name)
                part.append([words.table(table), heading, meaning])
    return first + later


def heading_comments(tables: Entries, words: Wording) -> dict[tuple[str, str], str]:
    """What each key means, by sheet and heading."""
    return {
        (words.table(table), _heading(table, key, words)): words.describe_key(table, key[0])
        for table, entries in tables.items()
        for key in _columns(table, entries)
    }


def _columns(table: str, entries: list[dict[str, Any]]) -> list[Key]:
    # A CSV file of one column would not show what its separator is.
    is_bare = all(len(entry) < 2 for entry in entries)
    columns: list[Key] = []
    for name in fields(table) if is_bare else split_keys(table, entries)[0]:
        elements = ((name, element) for entry in entries for element in entry.get(name, ()))
        columns += dict.fromkeys(elements) if name in GRADE_KEYS else [(name,)]
    return columns


def _heading(table: str, key: Key, words: Wording) -> str:
    return ".".join([words.heading(table, key[0]), *key[1:]])


def _cell(table: str, key: Key, entry: dict[str, Any], words: Wording) -> object:
    value = entry.get(key[0])
    if isinstance(value, dict):
        return value.get(key[1])
    if isinstance(value, tuple):
        return names_cell(value)
    if isinstance(value, bool):
        return str(value).lower()
    if value in keywords(table, key[0]):
        return words.keyword(str(value))
    return None if value == inf == fields(table)[key[0]].default else value
