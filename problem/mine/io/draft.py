"""A scenario as it stands in its files: values not yet interpreted, each with its place."""

from dataclasses import dataclass, field
from typing import Any

from problem.errors import InputError
from problem.mine.limits import MOST_ENTRIES
from problem.tables.faults import Faults
from problem.tables.records import Record

Entries = dict[str, list[dict[str, Any]]]  # by table, once the values are interpreted

REPORTED = object()  # stands in for a value whose fault is already known


@dataclass
class Table:
    place: str
    records: list[Record]
    separator: str | None = None  # of its CSV file


@dataclass
class Draft:
    place: str
    tables: dict[str, Table] = field(default_factory=dict)
    unreadable: set[str] = field(default_factory=set)  # tables whose fault is already reported
    faults: Faults = field(default_factory=Faults)


def refuse_oversized(table: str, entries: int, place: str) -> None:
    if entries > MOST_ENTRIES[table]:
        raise InputError(
            f"{place}: {entries:,} entries are more than the limit of {MOST_ENTRIES[table]:,}"
        )
