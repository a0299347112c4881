"""Reading an OpenDocument spreadsheet, whose cells say in plain XML what they hold."""

import datetime
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from pydantic import TypeAdapter

from problem.tables.workbooks.base import (
    MOST_CELLS,
    UNCALCULATED,
    MergedCells,
    Workbook,
    as_formatted,
    spreadsheet_error,
)

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "table", "text")
)
_LIBREOFFICE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


class OdsWorkbook(Workbook):
    def _open(self) -> list[str]:
        tables = fromstring(self._unpacked("content.xml")).iter(f"{_TABLE}table")
        self._tables = {table.get(f"{_TABLE}name", ""): table for table in tables}
        return list(self._tables)

    def _grid(self, name: str) -> Iterator[list[object]]:
        merged, done, first, cells = MergedCells(), 0, 0, 0
        for row in self._tables[name].iter(f"{_TABLE}table-row"):
            after = first + _count(row, "rows-repeated")
            values: list[object] = []
            # A sheet is padded to its last row and column, so only what is filled is laid out.
            for column, cell, value in _filled(row):
                values += [*[None] * min(column - len(values), MOST_CELLS), value]
                if cells + after - done + len(values) * (after - first) > MOST_CELLS:
                    raise self._too_wide(name)
                merged.add(first, column, rows=_count(cell, "rows-spanned"))
            if values:
                yield from ([] for _ in range(done, first))
                yield from (merged.marked(number, values) for number in range(first, after))
                done, cells = after, cells + len(values) * (after - first)
            first = after


def _filled(row: Element) -> Iterator[tuple[int, Element, object]]:
    first = 0
    for cell in row:
        after = first + _count(cell, "columns-repeated")
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) is not None:
            yield from ((column, cell, value) for column in range(first, after))
        first = after


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _value(cell: Element) -> object:
    text = " ".join(map(_text, cell.findall(f"{_TEXT}p")))
    if cell.get(f"{_LIBREOFFICE}value-type") == "error":
        return spreadsheet_error(text)
    match kind := cell.get(f"{_OFFICE}value-type"):
        case "float" | "currency" | "percentage":
            number = float(cell.attrib[f"{_OFFICE}value"])
            return as_formatted(number, "%" if kind == "percentage" else "")
        case "time":
            duration = cell.attrib[f"{_OFFICE}time-value"]
            return TypeAdapter(datetime.timedelta).validate_python(duration)
        case "date":
            return datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
        case None if f"{_TABLE}formula" in cell.attrib and cell.find(f"{_TEXT}p") is None:
            return UNCALCULATED
    return text or cell.get(f"{_OFFICE}string-value") or None


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
