"""Finding the records in a sheet: a row each, under a header."""

from typing import NamedTuple

from problem.errors import InputError
from problem.tables.faults import Faults, shown
from problem.tables.keys import Key, Keys
from problem.tables.numbers import readings
from problem.tables.sheets import HEADER_WITHIN, Row, Sheet, column_letters
from problem.tables.spelling import as_key

_TOTALS = ("total", "totals", "grand_total", "sum", "合计", "总计")


class Record(NamedTuple):
    """Values by key, as they stand in the file, and where each of them stands."""

    values: dict[Key, object]
    place: str
    labels: dict[Key, str]  # what to add to `place` to point at a key's value
    header_place: str  # where a key that is absent altogether should have been

    def place_of(self, key: Key) -> str:
        return self.place + self.labels[key] if key in self.labels else self.header_place


def keys_in(row: Row, keys: Keys) -> int:
    return sum(keys.find(cell) is not None for cell in row.cells.values())


def most_keys_in_a_row(sheet: Sheet, keys: Keys) -> int:
    return max((keys_in(row, keys) for row in sheet.rows[:HEADER_WITHIN]), default=0)


def read_rows(sheet: Sheet, keys: Keys, faults: Faults) -> list[Record]:
    """A record for each row under the header. Rows above it are titles."""
    if not sheet.rows:
        return []
    header = max(sheet.rows[:HEADER_WITHIN], key=lambda row: keys_in(row, keys))
    if not keys_in(header, keys):
        raise InputError(f"{sheet.place}: no row is a header; expected {', '.join(keys.plain)}")
    columns = keys.match(
        ((column, cell, sheet.place_of(header, column)) for column, cell in header.cells.items()),
        faults,
    )
    labels = {
        key: f", column {column_letters(column)} ({'.'.join(key)})"
        for column, key in columns.items()
    }
    records = []
    for row in _without_totals(sheet, sheet.rows[sheet.rows.index(header) + 1 :], faults):
        for column in sorted(row.cells.keys() - header.cells.keys()):
            faults.add(sheet.place_of(row, column), stray(row.cells[column], sheet))
        values = {key: row.cells[column] for column, key in columns.items() if column in row.cells}
        if values:
            records.append(Record(values, sheet.place_of(row), labels, sheet.place_of(header)))
    return records


def _without_totals(sheet: Sheet, rows: list[Row], faults: Faults) -> list[Row]:
    """Left in, a row of totals could pass for one more record."""
    cells = rows[-1].cells if len(rows) > 1 else {}
    words = [(column, str(cell)) for column, cell in cells.items() if not readings(str(cell))]
    if len(words) == 1 < len(cells) and as_key(words[0][1]) in _TOTALS:
        [(column, word)] = words
        faults.add(sheet.place_of(rows[-1], column), f"delete this row of totals ({word!r})")
        return rows[:-1]
    return rows


def stray(value: object, sheet: Sheet) -> str:
    hint = "; a value with a comma in it needs quotation marks" if sheet.separator == "," else ""
    return f"{shown(value)} stands in a column with no heading{hint}"
