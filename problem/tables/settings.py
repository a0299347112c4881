"""Reading a sheet that holds one record: keys down a column, or along a row."""

from collections import Counter

from problem.tables.faults import Faults
from problem.tables.keys import Key, Keys
from problem.tables.numbers import readings
from problem.tables.records import Record, most_keys_in_a_row, read_rows, stray
from problem.tables.sheets import HEADER_WITHIN, Row, Sheet
from problem.tables.spelling import as_key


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
