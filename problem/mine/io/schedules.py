"""Reading and writing a schedule."""

import math
from collections.abc import Iterable
from contextlib import suppress
from math import ceil
from pathlib import Path
from typing import Any, get_args

from problem.errors import InputError
from problem.mine.legs import load_minutes
from problem.mine.limits import LONGEST_NAME, MOST_LOADS
from problem.mine.scenario import DEPOT, Material, Scenario
from problem.mine.schedule import COLUMNS, Activity, ActivityKind
from problem.tables.cells import (
    CellError,
    DecimalMark,
    as_keyword,
    as_number,
    as_text,
    decimal_mark,
    marks_shown,
)
from problem.tables.csv_files import read_csv, write_csv
from problem.tables.faults import Faults, shown
from problem.tables.keys import Keys
from problem.tables.records import Record, most_keys_in_a_row, read_rows
from problem.tables.sheets import Limits, Sheet
from problem.tables.spelling import Names, loosely
from problem.tables.text import MEGABYTE
from problem.tables.workbooks import is_workbook, open_workbook

_LIMITS = Limits(megabytes=64, rows=500_000, cells=7_000_000)
_ROWS_A_LOAD = 16  # at most, with a charge, a maintenance stop, a break and a wait before each
_ROW_BYTES = 150  # without its names
_TIME_DECIMALS = 6

_FIELDS = dict(zip(COLUMNS, Activity._fields, strict=True))
_NUMBERS = ("start_min", "end_min", "tonnes", "km", "battery_kwh")
_KEYWORDS = {"activity": get_args(ActivityKind), "material": get_args(Material)}
_KEYS = Keys(COLUMNS, allows_others=True)


def write_schedule(activities: Iterable[Activity], path: Path) -> None:
    rows = (
        row._replace(
            start_min=round(row.start_min, _TIME_DECIMALS),
            end_min=round(row.end_min, _TIME_DECIMALS),
        )
        for row in activities
    )
    write_csv(path, COLUMNS, rows)


def read_schedule(path: Path, scenario: Scenario | None = None) -> list[Activity]:
    """Read a CSV file or a workbook, raising InputError with every cell that cannot be read.

    Given the scenario, names typed in other letter case or spacing get its spelling.
    """
    sheet, faults = read_sheet(Path(path), _KEYS, schedule_limits(Path(path), scenario)), Faults()
    records = read_rows(sheet, _KEYS, faults)
    numbers = (record.values.get((column,)) for record in records for column in _NUMBERS)
    mark = decimal_mark(marks_shown(numbers), sheet.separator)
    rows = [_row(record, mark, faults) for record in records]
    for column in COLUMNS if records else ():
        # A diesel fleet has no use for battery_kwh.
        if (column,) not in records[0].labels and column != "battery_kwh":
            faults.add(records[0].header_place, f"the column {column} is missing")
    faults.raise_any()
    activities = [_with_plain_slot(Activity(**row), mark) for row in rows]
    return _respelled(activities, scenario) if scenario else activities


def schedule_limits(path: Path, scenario: Scenario | None) -> Limits:
    """They grow with the mine, so that any plan that it has room for can be read back."""
    if scenario is None or not path.is_file():
        return _LIMITS
    lightest = min(scenario.trucks, key=lambda truck: truck.payload_t)
    loads = sum(scenario.shift_min / load_minutes(own, lightest) for own in scenario.shovels)
    rows = max(_LIMITS.rows, _ROWS_A_LOAD * ceil(min(loads, MOST_LOADS)))
    most_bytes = rows * (_ROW_BYTES + 5 * 4 * LONGEST_NAME)  # five names, in UTF-8
    megabytes = ceil(min(most_bytes, path.stat().st_size) / MEGABYTE)  # all of it is allocated
    return Limits(max(_LIMITS.megabytes, megabytes), rows, max(_LIMITS.cells, rows * len(COLUMNS)))


def read_sheet(path: Path, keys: Keys, limits: Limits = _LIMITS) -> Sheet:
    """A CSV file, or the sheet of a workbook that has most of those columns."""
    if is_workbook(path):
        book = open_workbook(path, limits)
        sheets = [book.sheet(name) for name in book.sheet_names]
        sheet = max(sheets, key=lambda each: most_keys_in_a_row(each, keys), default=None)
    else:
        sheet = read_csv(path, keys, limits)
    if sheet is None or not sheet.rows:
        raise InputError(f"{path}: it is empty; expected the columns {', '.join(keys.plain)}")
    return sheet


def _row(record: Record, mark: DecimalMark | None, faults: Faults) -> dict[str, Any]:
    row = {}
    for key in record.labels:
        column, field = key[0], _FIELDS[key[0]]
        try:
            if key in record.values:
                row[field] = _value(column, record.values[key], mark)
            elif field not in Activity._field_defaults:
                raise CellError("the cell is empty")
        except CellError as error:
            faults.add(record.place_of(key), str(error))
    return row


def _value(column: str, cell: object, mark: DecimalMark | None) -> str | float:
    if column in _KEYWORDS:
        return as_keyword(cell, _KEYWORDS[column])
    if column not in _NUMBERS:
        return as_text(cell)
    number = as_number(cell, mark)
    if not math.isfinite(number):
        raise CellError(f"{shown(cell)} must be a finite number")
    return number


def _with_plain_slot(row: Activity, mark: DecimalMark | None) -> Activity:
    """Bay 1 comes back from a data frame as 1.0."""
    if row.activity in ("unload", "charge"):
        with suppress(CellError):
            return row._replace(slot=as_text(as_number(row.slot, mark)))
    return row


def _respelled(activities: list[Activity], scenario: Scenario) -> list[Activity]:
    sites = (scenario.faces, scenario.dumps, scenario.chargers)
    places = Names([DEPOT, *(site.name for table in sites for site in table)])
    types = Names(truck.name for truck in scenario.trucks)
    shovels = Names(shovel.name for shovel in scenario.shovels)
    slots = {"load": shovels, "break": Names(rest.name for rest in scenario.breaks)}
    trucks: dict[tuple[str, str], str] = {}  # each keeps its first spelling
    return [
        row._replace(
            truck=trucks.setdefault((types.respell(row.type), loosely(row.truck)), row.truck),
            type=types.respell(row.type),
            origin=places.respell(row.origin),
            destination=places.respell(row.destination),
            slot=slots[row.activity].respell(row.slot) if row.activity in slots else row.slot,
        )
        for row in activities
    ]
