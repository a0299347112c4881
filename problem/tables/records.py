"""Finding the records in a sheet: a row each under a header, or one alone as keys and values."""

from collections import Counter
from typing import NamedTuple

from problem.errors import InputError
from problem.tables.cells import readings
from problem.tables.faults import Faults, shown
from problem.tables.keys import Key, Keys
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


def read_settings(sheet: Sheet, keys: Keys, lists: set[Key], faults: Faults) -> Record:
    """The sheet's record. The value of a key in `lists` may go on over several cells."""
    empty = Record({}, sheet.place, {}, sheet.place)
    column = _key_column(sheet, keys)
    if column is not None:
        return _read_pairs(sheet, keys, column, lists, faults)
    if all(_value_heading(row) is not None for row in sheet.rows):
        return empty
    records = read_rows(sheet, keys, faults)
    for extra in records[1:]:
        faults.add(extra.place, "this table takes only one row of values")
    return records[0] if records else empty


def _key_column(sheet: Sheet, keys: Keys) -> int | None:
    """The column that the keys run down; None if they run along a row."""
    columns = Counter(
        column
        for row in sheet.rows[:HEADER_WITHIN]
        for column, cell in row.cells.items()
        if keys.find(cell)
    )
    if not columns:
        return None
    [(column, down)] = columns.most_common(1)
    across = most_keys_in_a_row(sheet, keys)
    if down != across:
        return column if down > across else None
    row = next(row for row in sheet.rows if keys.find(row.cells.get(column)))
    has_value_beside = any(not keys.guess(cell) for cell in row.cells.values())
    return column if has_value_beside else None


def _value_heading(row: Row) -> int | None:
    headed = (at for at, cell in row.cells.items() if as_key(str(cell)) in ("value", "values"))
    return next(headed, None)


def _read_pairs(sheet: Sheet, keys: Keys, column: int, lists: set[Key], faults: Faults) -> Record:
    body, value_column, note_columns = _pair_rows(sheet, keys, column)
    taken = {column, value_column, *note_columns}
    for row in body:
        if (key := keys.find(row.cells.get(column))) and key not in lists:
            _report_stray_number(sheet, row, value_column, taken, faults)
    rows = [row for row in body if value_column in row.cells]
    headings = (
        (index, row.cells.get(column, ""), sheet.place_of(row, column))
        for index, row in enumerate(rows)
    )
    record = Record({}, "", {}, sheet.place)
    for index, key in keys.match(headings, faults).items():
        row = rows[index]
        value = row.cells[value_column]
        further = [cell for at, cell in row.cells.items() if at > value_column and at not in taken]
        record.values[key] = [value, *further] if key in lists else value
        record.labels[key] = f"{sheet.place_of(row, value_column)} ({'.'.join(key)})"
    return record


def _report_stray_number(
    sheet: Sheet, row: Row, value_column: int, taken: set[int], faults: Faults
) -> None:
    """Words after a value are a note. Digits were cut off by a decimal comma, or typed too far."""
    after = value_column + 1
    if after not in taken and readings(str(row.cells.get(after))):
        faults.add(sheet.place_of(row, after), stray(row.cells[after], sheet))


def _pair_rows(sheet: Sheet, keys: Keys, column: int) -> tuple[list[Row], int, set[int]]:
    """The rows under any header or title, the column of values, and the columns of notes."""
    first = next(index for index, row in enumerate(sheet.rows) if keys.find(row.cells.get(column)))
    # The header may itself look like a key and its value, as in "name, value".
    for index in (*reversed(range(first)), first):
        row = sheet.rows[index]
        heading = _value_heading(row)
        if heading is not None and heading != column:
            return sheet.rows[index + 1 :], heading, set(row.cells) - {heading}
    # With no header, what stands above the first key is a title, unless it is a slip for a key.
    slips = [row for row in sheet.rows[:first] if keys.guess(row.cells.get(column))]
    rows = slips + sheet.rows[first:]
    others = {at for row in rows for at in row.cells if at != column}
    return rows, min((at for at in others if at > column), default=column - 1), set()
