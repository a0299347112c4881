"""Laying a scenario out in grids, for a workbook or a folder of CSV files."""

from math import inf
from typing import Any

from problem.mine.io.checks import GRADE_KEYS
from problem.mine.io.schema import MODELS, SETTINGS, describe_key, describe_table, fields

GUIDE = "guide"

Grid = list[list[Any]]  # header first


def grids(tables: dict[str, list[dict[str, Any]]], explain: bool) -> dict[str, Grid]:
    """A grid a table. A template shows even the keys that it does not use, and has a guide."""
    laid_out: dict[str, Grid] = {}
    for table, entries in tables.items():
        rows = [_flattened(table, entry) for entry in entries]
        # A CSV file of one column would not show what its separator is.
        header = _header(table, rows, every_key=explain or all(len(row) < 2 for row in rows))
        if table in SETTINGS:
            laid_out[table] = [["key", "value"], *([key, rows[0].get(key)] for key in header)]
        else:
            laid_out[table] = [list(header), *([row.get(key) for key in header] for row in rows)]
    return laid_out | {GUIDE: _guide()} if explain else laid_out


def heading_comments(laid_out: dict[str, Grid]) -> dict[tuple[str, str], str]:
    """What each key means, by table and heading."""
    return {
        (table, heading): describe_key(table, heading.partition(".")[0])
        for table in MODELS
        for heading in (fields(table) if table in SETTINGS else laid_out[table][0])
    }


def _flattened(table: str, entry: dict[str, Any]) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for key, value in entry.items():
        if isinstance(value, dict):
            row |= {f"{key}.{element}": grade for element, grade in value.items()}
        elif isinstance(value, tuple):
            row[key] = ", ".join(value)
        else:
            row[key] = None if value == inf == fields(table)[key].default else value
    return row


def _header(table: str, rows: list[dict[str, Any]], every_key: bool) -> list[str]:
    used = dict.fromkeys(heading for row in rows for heading in row)
    header = []
    for key in fields(table):
        if key in GRADE_KEYS:
            header += [heading for heading in used if heading.startswith(f"{key}.")]
        elif every_key or key in used:
            header.append(key)
    return header


def _guide() -> Grid:
    guide: Grid = [["table", "key", "meaning"]]
    for table in MODELS:
        guide.append([table, None, describe_table(table)])
        for key in fields(table):
            heading = f"{key}.ELEMENT" if key in GRADE_KEYS else key
            guide.append([table, heading, describe_key(table, key)])
    return guide
