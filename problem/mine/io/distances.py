"""Roads given as a matrix of faces by dumps, either way round."""

import re
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from problem.errors import InputError
from problem.mine.io.draft import Draft, Table, refuse_oversized
from problem.mine.io.schema import UNITS
from problem.tables.cells import CellError, as_text, is_placeholder
from problem.tables.faults import shown
from problem.tables.keys import Heading, Key, Keys
from problem.tables.records import Record
from problem.tables.sheets import HEADER_WITHIN, Row, Sheet
from problem.tables.spelling import Names
from problem.tables.units import factors


class Label(NamedTuple):
    """The heading of a row or a column."""

    name: str
    place: str


def is_matrix(draft: Draft, sheet: Sheet, keys: Keys) -> bool:
    """A list's header has several keys; a matrix has at most one, in its corner."""
    places = Names(_names(draft, "faces") + _names(draft, "dumps"))

    def is_header(row: Row) -> bool:
        cells = row.cells.values()
        if sum(keys.exactly(cell) is not None for cell in cells) > 1:
            return True
        # Other words for keys may also be a matrix's title, or the names of its places.
        has_ends = {("face",), ("dump",)} <= set(map(keys.find, cells))
        return has_ends and len(cells) > 2 and not any(_text(cell) in places for cell in cells)

    return bool(sheet.rows) and not any(map(is_header, sheet.rows[:HEADER_WITHIN]))


def add_matrix(draft: Draft, sheet: Sheet, heading: Heading) -> None:
    """Give the heading's key to each road that has a cell, adding the roads that are new."""
    [key] = heading.key
    face_names, dump_names = _names(draft, "faces"), _names(draft, "dumps")
    faces, dumps = Names(face_names), Names(dump_names)
    roads = draft.tables.setdefault("roads", Table(sheet.place, [], sheet.separator))

    def ends(road: Record) -> tuple[str, str]:
        face, dump = (_text(road.values.get((end,))) for end in ("face", "dump"))
        return faces.respell(face), dumps.respell(dump)

    known = {ends(road): index for index, road in enumerate(roads.records)}
    units = (unit for unit in _last_words(sheet, faces, dumps) if factors(unit, UNITS[key][0]))
    added, headings = [], {heading.key: heading._replace(aside=next(units, ""))}
    for face, dump, value, place in _cells(draft, sheet, faces, dumps):
        labels: dict[Key, str] = {
            ("face",): face.place,
            ("dump",): dump.place,
            (key,): f"{place} ({key})",
        }
        values = {("face",): face.name, ("dump",): dump.name, heading.key: value}
        road = Record(values, "", labels, sheet.place, headings)
        index = known.get(ends(road))
        if index is None:
            added.append(road)
        elif (key,) in roads.records[index].values:
            draft.faults.add(place, f"{key} of {face.name!r} to {dump.name!r} is given twice")
        else:
            roads.records[index] = _joined(roads.records[index], road)
    # The order of roads must not depend on which way round the matrix was.
    order = {name: index for index, name in enumerate(face_names + dump_names)}
    roads.records += sorted(added, key=lambda road: [order.get(end, 0) for end in ends(road)])


def _cells(
    draft: Draft, sheet: Sheet, faces: Names, dumps: Names
) -> list[tuple[Label, Label, object, str]]:
    """Each filled cell, with its face, its dump and its place."""
    header = _header(sheet, faces, dumps)
    body = sheet.rows[sheet.rows.index(header) + 1 :]
    refuse_oversized("roads", sum(_roads_in(row) - 1 for row in body), sheet.place)
    side = _side_column(body, faces, dumps)
    across = {column: _label(sheet, header, column) for column in header.cells if column != side}
    down = [_label(sheet, row, side) for row in body]
    faces_down = _named(down, faces) + _named(list(across.values()), dumps)
    dumps_down = _named(down, dumps) + _named(list(across.values()), faces)
    cells = []
    for row, label in zip(body, down, strict=True):
        for column, value in row.cells.items():
            if column == side or _is_no_road(value):
                continue
            place = sheet.place_of(row, column)
            if column not in across:
                draft.faults.add(place, f"{shown(value)} stands in a column with no heading")
            elif faces_down >= dumps_down:
                cells.append((label, across[column], value, place))
            else:
                cells.append((across[column], label, value, place))
    return cells


def _header(sheet: Sheet, faces: Names, dumps: Names) -> Row:
    def places_named(row: Row) -> int:
        texts = set(map(_text, row.cells.values()))
        return max(sum(text in names for text in texts) for names in (faces, dumps))

    # The header is the first row to name a place, unless that is a title with fewer of them.
    naming = [row for row in sheet.rows[:HEADER_WITHIN] if places_named(row)][:2]
    if not naming:
        raise InputError(
            f"{sheet.place}: expected the columns face, dump and km, or a matrix headed by the "
            "names of the faces and dumps"
        )
    first, second = naming[0], naming[-1]
    is_title = len(first.cells) == 1 and places_named(second) > 1 and len(second.cells) > 2
    return second if is_title else first


def _last_words(sheet: Sheet, faces: Names, dumps: Names) -> list[str]:
    """Those of the corner and the titles, where a unit would stand, as in `Distance (m)`."""
    rows = sheet.rows[: sheet.rows.index(_header(sheet, faces, dumps)) + 1]
    texts = (_text(cell) for row in reversed(rows) for cell in row.cells.values())
    others = (text for text in texts if text not in faces and text not in dumps)
    return [word for text in others for word in re.findall(r"[^\W_]+", text)[-1:]]


def _side_column(body: list[Row], faces: Names, dumps: Names) -> int:
    """The column of the rows' headings: the one that names most places."""
    naming = Counter(
        column
        for row in body
        for column, value in row.cells.items()
        if _text(value) in faces or _text(value) in dumps
    )
    return max(sorted(naming), key=naming.__getitem__, default=0)


def _roads_in(row: Row) -> int:
    return sum(not _is_no_road(value) for value in row.cells.values())


def _is_no_road(value: object) -> bool:
    return is_placeholder(value) or _text(value).lower() in ("x", "none", "无")


def _label(sheet: Sheet, row: Row, column: int) -> Label:
    return Label(_text(row.cells.get(column)), sheet.place_of(row, column))


def _named(labels: list[Label], names: Names) -> int:
    return sum(label.name in names for label in labels)


def _joined(road: Record, addition: Record) -> Record:
    labels = {key: road.place_of(key) for key in road.values}
    values, headings = addition.values | road.values, road.headings | addition.headings
    return Record(values, "", addition.labels | labels, road.header_place, headings)


def _names(draft: Draft, table: str) -> list[str]:
    records = draft.tables[table].records if table in draft.tables else []
    return [name for record in records if (name := _text(record.values.get(("name",))))]


def _text(value: object) -> str:
    with suppress(CellError):
        return as_text(value)
    return ""
