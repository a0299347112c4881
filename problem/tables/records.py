"""Finding the records in a sheet: a row each under a header, or one in key and value rows."""

from collections import Counter
from typing import NamedTuple

from problem.errors import InputError
from problem.tables.faults import Faults, shown
from problem.tables.keys import Key, Keys
from problem.tables.numbers import readings
from problem.tables.sheets import HEADER_WITHIN, Row, Sheet, column_letters
from problem.tables.spelling import as_key

_TOTALS = ("total", "totals", "grand_total", "sum", "合计", "总计")
_VALUE_HEADINGS = ("value", "values")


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
            faults.add(sheet.place_of(row, column), _stray(row.cells[column], sheet))
        values = {key: row.cells[column] for column, key in columns.items() if column in row.cells}
        if values:
            records.append(Record(values, sheet.place_of(row), labels, sheet.place_of(header)))
    return records


def read_settings(sheet: Sheet, keys: Keys, lists: set[Key], faults: Faults) -> Record:
    """The sheet's one record, whether its keys run down a column or along a row.

    The value of a key in `lists` may go on over several cells.
    """
    key_columns = Counter(
        column
        for row in sheet.rows[:HEADER_WITHIN]
        for column, cell in row.cells.items()
        if keys.find(cell)
    )
    if key_columns:
        [(column, count)] = key_columns.most_common(1)
        if _runs_down(sheet, keys, column, count):
            return _read_pairs(sheet, keys, column, lists, faults)
    elif all(_is_pair_header(row, min(row.cells)) for row in sheet.rows):
        return Record({}, sheet.place, {}, sheet.place)
    records = read_rows(sheet, keys, faults)
    for extra in records[1:]:
        faults.add(extra.place, "this table takes only one row of values")
    return records[0] if records else Record({}, sheet.place, {}, sheet.place)


def _runs_down(sheet: Sheet, keys: Keys, column: int, count: int) -> bool:
    across = most_keys_in_a_row(sheet, keys)
    if count != across:
        return count > across
    row = next(row for row in sheet.rows if keys.find(row.cells.get(column)))
    beside = row.cells.get(column + 1)
    return beside is not None and not keys.guess(beside)


def _is_pair_header(row: Row, column: int) -> bool:
    return as_key(str(row.cells.get(column + 1))) in _VALUE_HEADINGS


def _read_pairs(sheet: Sheet, keys: Keys, column: int, lists: set[Key], faults: Faults) -> Record:
    first = next(
        index
        for index, row in enumerate(sheet.rows)
        if _is_pair_header(row, column)
        or (column + 1 in row.cells and keys.guess(row.cells.get(column)))
        or keys.find(row.cells.get(column))
    )
    has_header = _is_pair_header(sheet.rows[first], column)
    notes = set(sheet.rows[first].cells) - {column + 1} if has_header else set()
    rows = [row for row in sheet.rows[first + has_header :] if column + 1 in row.cells]
    headings = (
        (index, row.cells.get(column, ""), sheet.place_of(row, column))
        for index, row in enumerate(rows)
    )
    record = Record({}, "", {}, sheet.place)
    for index, key in keys.match(headings, faults).items():
        row = rows[index]
        cells = {at: cell for at, cell in row.cells.items() if at > column and at not in notes}
        record.values[key] = list(cells.values()) if key in lists else cells[column + 1]
        record.labels[key] = f"{sheet.place_of(row, column + 1)} ({'.'.join(key)})"
        if key not in lists and readings(str(cells.get(column + 2))):  # words there are a note
            faults.add(sheet.place_of(row, column + 2), _stray(cells[column + 2], sheet))
    return record


def _without_totals(sheet: Sheet, rows: list[Row], faults: Faults) -> list[Row]:
    """Left in, a row of totals could pass for one more record."""
    for column, cell in rows[-1].cells.items() if len(rows) > 1 else ():
        if isinstance(cell, str) and as_key(cell) in _TOTALS:
            faults.add(sheet.place_of(rows[-1], column), f"delete this row of totals ({cell!r})")
            return rows[:-1]
    return rows


def _stray(value: object, sheet: Sheet) -> str:
    hint = "; a value with a comma in it needs quotation marks" if sheet.separator == "," else ""
    return f"{shown(value)} stands in a column with no heading{hint}"
