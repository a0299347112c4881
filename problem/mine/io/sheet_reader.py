"""Reading a scenario from a workbook or a folder of CSV files, a sheet or file to a table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from problem.errors import InputError, suggestion
from problem.mine.io.distances import add_matrix, is_matrix
from problem.mine.io.draft import Draft, Table, refuse_oversized
from problem.mine.io.schema import FILE_LIMITS, MODELS, PRICES, SETTINGS, TOP, fields, keys_of
from problem.tables.csv_files import read_csv
from problem.tables.faults import warn
from problem.tables.keys import Keys
from problem.tables.records import Record, read_rows, read_settings
from problem.tables.sheets import Sheet
from problem.tables.spelling import as_key, nearest
from problem.tables.workbooks import open_workbook

_TOP_LEVEL_NAMES = ("settings", "top_level", "toplevel", "top", "general", "mine", "shift", "main")
_MATRIX_KEYS = [key for key in fields("roads") if key not in ("face", "dump")]
# What a sheet of each name holds: a table, or one of the roads' keys as a matrix.
_CONTENTS = {
    **{name: table for table in MODELS for name in (table, table.removesuffix("s"))},
    **dict.fromkeys(_TOP_LEVEL_NAMES, TOP),
    "downtimes": "downtime",
    **dict.fromkeys(("distances", "distance", "distance_matrix"), "km"),
    **{name: key for key in _MATRIX_KEYS for name in (key, f"roads_{key}")},
}
_PROSE_NAMES = ("guide", "notes", "readme", "help")
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


class Source(NamedTuple):
    """A sheet or a file that has not been read yet."""

    name: str
    place: str
    read: Callable[[Keys], Sheet]


def read_workbook(path: Path) -> Draft:
    book = open_workbook(path, FILE_LIMITS)

    def source(name: str) -> Source:
        return Source(name, book.place_of(name), lambda _: book.sheet(name))

    return _draft([source(name) for name in book.sheet_names], str(path))


def read_folder(path: Path) -> Draft:
    read = partial(read_csv, limits=FILE_LIMITS, siblings=table_files(path))
    sources = [Source(file.stem, str(file), partial(read, file)) for file in _text_files(path)]
    return _draft(sources, str(path))


def table_files(folder: Path) -> list[Path]:
    """The files that would be read as part of a scenario in this folder."""
    return [file for file in _text_files(folder) if as_key(file.stem) in _CONTENTS]


def _text_files(folder: Path) -> list[Path]:
    try:
        files = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from error
    # Editors and macOS leave hidden companions beside the real files.
    visible = (file for file in files if not file.name.startswith((".", "~")))
    return [file for file in visible if file.suffix.lower() in _TEXT_SUFFIXES]


def _draft(sources: list[Source], place: str) -> Draft:
    if not any(as_key(source.name) in _CONTENTS for source in sources):
        raise InputError(f"{place}: it has no sheet or CSV file named any of {', '.join(MODELS)}")
    draft = Draft(place)
    chosen = _by_content(sources, draft)
    # A matrix is known by the names of the faces and dumps, so those are read before it.
    for content in (content for content in (*MODELS, *_MATRIX_KEYS) if content in chosen):
        table = content if content in MODELS else "roads"
        try:
            _read_into(draft, table, content, chosen[content])
        except InputError as error:
            draft.faults.include(error)
            draft.unreadable.add(table)
            draft.tables.pop(table, None)
    return draft


def _by_content(sources: list[Source], draft: Draft) -> dict[str, Source]:
    chosen: dict[str, Source] = {}
    for source in sorted(sources, key=lambda source: as_key(source.name) not in _CONTENTS):
        name = as_key(source.name)
        meant = nearest(name, MODELS)
        if name in _CONTENTS:
            first = chosen.setdefault(_CONTENTS[name], source)
            if first is not source:
                draft.faults.add(source.place, f"it holds the same table as {first.name!r}")
        elif meant and meant not in chosen:
            draft.faults.add(
                source.place, f"unknown table {source.name!r}; did you mean {meant!r}?"
            )
            chosen[meant] = source
        elif name not in _PROSE_NAMES:
            warn(source.place, f"not read, as it is none of {', '.join(MODELS)}")
    return chosen


def _read_into(draft: Draft, table: str, content: str, source: Source) -> None:
    keys = _top_level_keys() if table == TOP else keys_of(table)
    sheet = source.read(keys)
    if table in SETTINGS:
        _add_settings(
            draft, table, sheet, read_settings(sheet, keys, {("objectives",)}, draft.faults)
        )
        return
    if table == "roads" and is_matrix(sheet, keys):
        add_matrix(draft, sheet, "km" if content == table else content)
    elif table in draft.tables:
        raise InputError(f"{sheet.place}: roads are already listed; this must be a matrix or go")
    else:
        records = read_rows(sheet, keys, draft.faults)
        draft.tables[table] = Table(sheet.place, records, sheet.separator)
    refuse_oversized(table, len(draft.tables[table].records), sheet.place)


def _top_level_keys() -> Keys:
    """Prices may stand among the top-level keys, as `currency` or as `prices.currency`."""
    return replace(keys_of(*SETTINGS), grouped=[PRICES])


def _add_settings(draft: Draft, table: str, sheet: Sheet, record: Record) -> None:
    def settings(name: str) -> Record:
        empty = Record({}, "", {}, record.header_place)
        held = draft.tables.setdefault(name, Table(sheet.place, [empty], sheet.separator))
        return held.records[0]

    settings(table)
    for written, value in record.values.items():
        key, place = as_key(written[-1]), record.place_of(written)
        target = settings(TOP if written[0] in fields(TOP) else PRICES)
        if written[0] == PRICES and key not in fields(PRICES):
            draft.faults.add(place, f"unknown key {key!r}; {suggestion(key, fields(PRICES))}")
        elif (key,) in target.values:
            draft.faults.add(place, f"{key} is given twice")
        else:
            target.values[(key,)], target.labels[(key,)] = value, place
