"""A scenario as the checks see it: plain dictionaries, from which faulty values are left out."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

DEPOT = "depot"
REQUIRED_TABLES = ("faces", "shovels", "dumps", "roads", "trucks")
PLACE_TABLES = ("faces", "dumps", "chargers")
# The keys that name an entry of another table, and the tables that they may name.
REFERENCES = {"face": ("faces",), "dump": ("dumps",), "where": (*PLACE_TABLES, "shovels")}
GRADE_KEYS = ("grade", "grade_target", "grade_tolerance")

Entry = Mapping[str, Any]
Location = tuple[str | int, ...]  # as ("faces", 0, "grade", "fe")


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
            for table in REFERENCES["where"]
        }

    @cached_property
    def shovels_at(self) -> dict[str | None, list[str | None]]:
        shovels: dict[str | None, list[str | None]] = {}
        for _, shovel in self.entries("shovels"):
            shovels.setdefault(shovel.get("face"), []).append(shovel.get("name"))
        return shovels
