"""Reading and writing a schedule."""

import csv
from collections.abc import Iterable
from pathlib import Path

from pydantic import TypeAdapter

from problem.mine.schedule import Activity
from problem.tables import write_csv

COLUMNS = [{"origin": "from", "destination": "to"}.get(name, name) for name in Activity._fields]


def read_schedule(path: Path) -> list[Activity]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = [
            {
                key: row[column]
                for key, column in zip(Activity._fields, COLUMNS, strict=True)
                if row[column]
            }
            for row in csv.DictReader(file)
        ]
    return TypeAdapter(list[Activity]).validate_python(rows)


def write_schedule(activities: Iterable[Activity], path: Path) -> None:
    rows = (
        row._replace(start_min=round(row.start_min, 6), end_min=round(row.end_min, 6))
        for row in activities
    )
    write_csv(path, COLUMNS, rows)
