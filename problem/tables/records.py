"""Finding the records in a sheet: a row each under a header, or one alone as keys and values."""

from collections import Counter
from dataclasses import dataclass, field

from problem.errors import InputError
from problem.tables.cells import is_placeholder, readings
from problem.tables.faults import Faults, shown
from problem.tables.keys import Heading, Key, Keys
from problem.tables.sheets import HEADER_WITHIN, Row, Sheet, column_letters
from problem.tables.spelling import as_key
from problem.tables.units import is_unit

_TOTALS = ("total", "totals", "grand_total", "sum", "合计", "总计")
_VALUE_HEADINGS = ("value", "values", "值", "数值", "取值")


@dataclass
class Record:
    """Values by key, as they stand in the file, and where each of them stands."""

    values: dict[Key, object]
    place: str
    labels: dict[Key, str]  # what to add to `place` to point at a key's value
    header_place: str  # where a key that is absent altogether should have been
    headings: dict[Key, Heading] = field(default_factory=dict)  # which say the values' units

    def place_of(self, key: Key) -> str:
        return self.place + self.labels[key] if key in self.labels else self.header_place


def most_keys_in_a_row(sheet: Sheet, keys: Keys) -> int:
    return max((_keys_in(row, keys)[0] for row in sheet.rows[:HEADER_WITHIN]), default=0)


def _keys_in(row: Row, keys: Keys) -> tuple[int, int]:
    """How many there are, and how many of them are in their own words."""
    found = [cell for cell in row.cells.values() if keys.find(cell)]
    return len(found), sum(keys.exactly(cell) is not None for cell in found)


def read_rows(sheet: Sheet, keys: Keys, faults: Faults) -> list[Record]:
    """A record for each row under the header. Rows above it are titles."""
    if not sheet.rows:
        return []
    header = max(sheet.rows[:HEADER_WITHIN], key=lambda row: _keys_in(row, keys))
    if not any(_keys_in(header, keys)):
        raise InputError(f"{sheet.place}: no row is a header; expected {', '.join(keys.plain)}")
    columns = keys.match(
        ((column, cell, sheet.place_of(header, column)) for column, cell in header.cells.items()),
        faults,
    )
    body = sheet.rows[sheet.rows.index(header) + 1 :]
    if body[1:] and not keys.allows_others and (units := _units_in(body[0], columns)):
        columns |= {at: columns[at]._replace(unit=unit) for at, unit in units.items()}
        del body[0]
    headings = {heading.key: heading for heading in columns.values()}
    labels = {
        key: f", column {column_letters(column)} ({'.'.join(key)})"
        for column, (key, *_) in columns.items()
    }
    records = []
    for row in _without_totals(sheet, body, faults):
        for column in sorted(row.cells.keys() - header.cells.keys()):
            faults.add(sheet.place_of(row, column), stray(row.cells[column], sheet))
        values = {columns[at].key: row.cells[at] for at in columns if at in row.cells}
        if values:
            place = sheet.place_of(row)
            records.append(Record(values, place, labels, sheet.place_of(header), headings))
    return records


def _units_in(row: Row, columns: dict[int, Heading]) -> dict[int, str]:
    """By column, if the row holds nothing but units."""
    filled = (at for at in columns if at in row.cells and not is_placeholder(row.cells[at]))
    units = {at: str(row.cells[at]).strip("()[]") for at in filled}
    is_named = any(columns[at].key == ("name",) for at in units)
    return units if all(map(is_unit, units.values())) and not is_named else {}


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
    top = sheet.rows[:HEADER_WITHIN]
    find = keys.exactly if any(_keys_in(row, keys)[1] for row in top) else keys.find
    columns = Counter(column for row in top for column, cell in row.cells.items() if find(cell))
    if not columns:
        return None
    [(column, down)] = columns.most_common(1)
    across = max(sum(bool(find(cell)) for cell in row.cells.values()) for row in top)
    if down != across:
        return column if down > across else None
    row = next(row for row in top if find(row.cells.get(column)))
    has_value_beside = any(not keys.guess(cell) for cell in row.cells.values())
    return column if has_value_beside else None


def _value_heading(row: Row) -> int | None:
    headed = (at for at, cell in row.cells.items() if as_key(str(cell)) in _VALUE_HEADINGS)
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
    for index, heading in keys.match(headings, faults).items():
        row, key = rows[index], heading.key
        value = row.cells[value_column]
        further = [cell for at, cell in row.cells.items() if at > value_column and at not in taken]
        record.values[key] = [value, *further] if key in lists else value
        record.labels[key] = f"{sheet.place_of(row, value_column)} ({'.'.join(key)})"
        beside = (cell for at, cell in row.cells.items() if at not in (column, value_column))
        units = (cell for cell in beside if isinstance(cell, str) and is_unit(cell))
        record.headings[key] = heading._replace(aside=next(units, heading.aside))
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
    cells = [row.cells.get(column) for row in sheet.rows]
    # A title may happen to be another word for a key, so keys in their own words count first.
    exact = [keys.exactly(cell) for cell in cells]
    first = next(at for at, key in enumerate(exact if any(exact) else map(keys.find, cells)) if key)
    # The header may itself look like a key and its value, as in "name, value".
    for index in (*reversed(range(first)), first):
        row = sheet.rows[index]
        heading = _value_heading(row)
        if heading is not None and heading != column:
            return sheet.rows[index + 1 :], heading, set(row.cells) - {heading}

    def may_hold_a_key(row: Row) -> bool:
        if key := keys.find(row.cells.get(column)):
            return key not in exact and any(map(str.isdigit, "".join(map(str, row.cells.values()))))
        return keys.guess(row.cells.get(column)) is not None

    # With no header, what stands above that key is a title, unless it may be a further key.
    rows = [*filter(may_hold_a_key, sheet.rows[:first]), *sheet.rows[first:]]
    others = {at for row in rows for at in row.cells if at != column}
    return rows, min((at for at in others if at > column), default=column - 1), set()
