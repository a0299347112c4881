"""Which column of a log holds what, and the TOML file that says so."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from problem.errors import suggestion
from problem.tables.faults import Faults, shown
from problem.tables.spelling import as_key
from problem.tables.toml_files import read_document
from problem.tables.units import factors

NAMES = {
    "shift": "the shift's name or number",
    "truck": "the truck",
    "shovel": "the shovel that loaded it",
    "face": "where it was loaded",
    "dump": "where it unloaded",
    "previous_dump": "where it came from",
    "material": "what it carried, or the kind of dump",
}
MOMENTS = {  # in the order of a cycle
    "start": "when it set off empty",
    "face_arrival": "when it reached the shovel's queue",
    "load_start": "when loading began",
    "load_end": "when loading ended",
    "dump_arrival": "when it reached the dump's queue",
    "unload_start": "when unloading began",
    "end": "when unloading ended",
}
MEASURES = {
    "tonnes": "the load's weight",
    "empty_min": "the time of the empty drive",
    "queue_min": "the time in queues",
    "load_min": "the time of spotting and loading",
    "haul_min": "the time of the loaded drive",
    "unload_min": "the time of unloading",
    "empty_km": "the distance driven empty",
    "haul_km": "the distance driven loaded",
}
FIELDS = NAMES | {"date": "the day, if the times have none"} | MOMENTS | MEASURES

_NEEDED = (("truck",), ("shovel", "face"), ("dump",))
_MOST_MEGABYTES = 1

Document = Mapping[str, object]  # as the file has it: a heading or several, by key


class Column(NamedTuple):
    heading: str
    scale: float | None = None  # to the field's own unit; None for a name or a timestamp


Columns = dict[str, list[Column]]  # by field; several are summed


def read_columns(path: Path) -> dict[str, object]:
    return read_document(path, _MOST_MEGABYTES)


def columns_of(document: Document, place: str) -> Columns:
    columns: Columns = {}
    faults = Faults()
    for key, value in document.items():
        headings = _listed(value)
        if not (meaning := _meaning(as_key(key))):
            faults.add(place, f"unknown key {key!r}; {suggestion(key, FIELDS)}")
        elif not all(isinstance(heading, str) for heading in headings):
            faults.add(place, f"{key} must be a heading in quotes or a list, not {shown(value)}")
        else:
            field, scale = meaning
            for heading in filter(None, headings):
                columns.setdefault(field, []).append(Column(heading, scale))
    faults.raise_any()
    for lack in _lacking(columns):
        faults.add(place, lack)
    faults.raise_any()
    return columns


def own_unit(field: str) -> str:
    return "t" if field == "tonnes" else "km" if field.endswith("_km") else "min"


def key_for(field: str, unit: str) -> str:
    """`haul_s` for haul_min in seconds."""
    return field if unit in ("", "t") else f"{field.removesuffix('_' + own_unit(field))}_{unit}"


def columns_text(document: Document, headings: Collection[str]) -> str:
    """A guess, laid out for someone to correct."""
    found = {meaning[0] for key in document if (meaning := _meaning(key))}
    used = {heading for value in document.values() for heading in _listed(value)}
    lines = [
        "# Which column of the log holds what. It is a guess: correct it, and pass --columns.",
        "# A list is summed. A key's suffix is the unit: _s, _min or _h; _m, _km, _ft or _mi.",
        tomli_w.dumps(document),
        "# Not found:",
        *(f'# {field} = ""  # {what}' for field, what in FIELDS.items() if field not in found),
        "",
        "# Headings not used:",
        *(f"#   {heading!r}" for heading in headings if heading not in used),
    ]
    return "\n".join(lines) + "\n"


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _meaning(key: str) -> tuple[str, float | None] | None:
    """The field that a key names, and the size of its unit."""
    if key in FIELDS:
        return key, 1.0 if key in MEASURES else None
    unit = key.rpartition("_")[2]
    for field in (*MEASURES, *MOMENTS):
        if key_for(field, unit) == key and len(sizes := factors(unit, own_unit(field))) == 1:
            return field, float(sizes[0])
    return None


def _lacking(columns: Columns) -> Iterator[str]:
    for choices in _NEEDED:
        if columns.keys().isdisjoint(choices):
            yield f"no column is named for {' or '.join(choices)} ({FIELDS[choices[0]]})"
