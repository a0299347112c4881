"""Reading a scenario from a workbook or a folder of CSV files, a sheet or file to a table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from problem.errors import InputError
from problem.mine.io.checks import REQUIRED_TABLES
from problem.mine.io.distances import add_matrix, is_matrix
from problem.mine.io.draft import Draft, Table, refuse_oversized
from problem.mine.io.headings import keys_of, meant_by
from problem.mine.io.schema import FILE_LIMITS, MODELS, NOISE, SECTIONS, SETTINGS, TOP, fields
from problem.tables.csv_files import read_csv
from problem.tables.faults import warn
from problem.tables.keys import Heading, Keys
from problem.tables.records import Record, most_keys_in_a_row, read_rows, read_settings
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
_PROSE_NAMES = ("guide", "notes", "readme", "help", "说明", "备注")
# Before these tables were read, a workbook could keep anything under names like theirs.
_NEWER_TABLES = ("tariffs", "breaks", NOISE)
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
    files = _text_files(folder)
    contents = _contents([file.stem for file in files])
    return [file for file in files if file.stem in contents]


def _contents(names: list[str]) -> dict[str, Heading]:
    """What the sheets of these names hold. Other words count only if a table is still missing."""
    own = {name: _CONTENTS[as_key(name)] for name in names if as_key(name) in _CONTENTS}
    contents = {name: Heading((content,)) for name, content in own.items()}
    found = {"roads" if content == "km" else content for content in own.values()}
    for name in () if found >= {*REQUIRED_TABLES} else (name for name in names if name not in own):
        if table := meant_by(name, "tables"):
            contents[name] = Heading((table,), unit="")
        elif (matrix := keys_of("roads").read(name)) and matrix.key[0] in _MATRIX_KEYS:
            contents[name] = matrix
    return contents


def _text_files(folder: Path) -> list[Path]:
    try:
        files = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from error
    # Editors and macOS leave hidden companions beside the real files.
    visible = (file for file in files if not file.name.startswith((".", "~")))
    return [file for file in visible if file.suffix.lower() in _TEXT_SUFFIXES]


def _draft(sources: list[Source], place: str) -> Draft:
    contents = _contents([source.name for source in sources])
    if not contents:
        raise InputError(f"{place}: it has no sheet or CSV file named any of {', '.join(MODELS)}")
    draft = Draft(place)
    chosen = _by_content(sources, contents, draft)
    # A matrix is known by the names of the faces and dumps, so those are read before it.
    for content in (content for content in (*MODELS, *_MATRIX_KEYS) if content in chosen):
        table = content if content in MODELS else "roads"
        try:
            unit = contents.get(chosen[content].name, Heading(())).unit
            matrix = Heading(("km" if content == table else content,), unit)
            _read_into(draft, table, chosen[content], matrix)
        except InputError as error:
            draft.faults.include(error)
            draft.unreadable.add(table)
            draft.tables.pop(table, None)
    return draft


def _by_content(
    sources: list[Source], contents: dict[str, Heading], draft: Draft
) -> dict[str, Source]:
    chosen: dict[str, Source] = {}
    for source in sorted(sources, key=lambda source: source.name not in contents):
        name = as_key(source.name)
        meant = nearest(name, MODELS)
        if source.name in contents:
            first = chosen.setdefault(contents[source.name].key[0], source)
            if first is not source:
                draft.faults.add(source.place, f"it holds the same table as {first.name!r}")
        elif meant and meant not in (*chosen, *_NEWER_TABLES):
            draft.faults.add(
                source.place, f"unknown table {source.name!r}; did you mean {meant!r}?"
            )
            chosen[meant] = source
        elif name not in _PROSE_NAMES:
            warn(source.place, f"not read, as it is none of {', '.join(MODELS)}")
    return chosen


def _read_into(draft: Draft, table: str, source: Source, matrix: Heading) -> None:
    """`matrix` is what the sheet gives of each road, if it turns out to be one."""
    keys = _top_level_keys() if table == TOP else keys_of(table)
    sheet = source.read(keys)
    if table == NOISE and sheet.rows and not most_keys_in_a_row(sheet, keys):
        warn(sheet.place, f"not read, as it holds none of {', '.join(keys.plain)}")
        return
    if table in SETTINGS:
        _add_settings(
            draft, table, sheet, read_settings(sheet, keys, {("objectives",)}, draft.faults)
        )
        return
    if table in _NEWER_TABLES and sheet.rows and most_keys_in_a_row(sheet, keys) < 2:
        warn(sheet.place, f"not read, as no row is a header of {', '.join(keys.plain)}")
        return
    if table == "roads" and is_matrix(draft, sheet, keys):
        add_matrix(draft, sheet, matrix)
    elif table in draft.tables:
        raise InputError(f"{sheet.place}: roads are already listed; this must be a matrix or go")
    else:
        records = read_rows(sheet, keys, draft.faults)
        draft.tables[table] = Table(sheet.place, records, sheet.separator)
    refuse_oversized(table, len(draft.tables[table].records), sheet.place)


def _top_level_keys() -> Keys:
    """A section's keys may stand among the top-level ones, as `currency` or `prices.currency`."""
    return replace(keys_of(*SETTINGS), grouped=SECTIONS)


def _add_settings(draft: Draft, table: str, sheet: Sheet, record: Record) -> None:
    def settings(name: str) -> Record:
        empty = Record({}, "", {}, record.header_place)
        held = draft.tables.setdefault(name, Table(sheet.place, [empty], sheet.separator))
        return held.records[0]

    settings(table)
    for written, value in record.values.items():
        place, heading = record.place_of(written), record.headings[written]
        if written[0] in SECTIONS:
            if not (member := keys_of(written[0]).read(written[1])):
                hint = keys_of(written[0]).hint(written[1])
                draft.faults.add(place, f"unknown key {written[1]!r}; {hint}")
                continue
            heading = member._replace(aside=heading.aside)
        key = heading.key
        target = settings(next(name for name in SETTINGS if key[0] in fields(name)))
        if key in target.values:
            draft.faults.add(place, f"{key[0]} is given twice")
        else:
            target.values[key], target.labels[key], target.headings[key] = value, place, heading
