"""A synthetic log, and ways to save it with changes."""

from datetime import datetime, timedelta

import pitwolf
from benchmarks.synthetic_log import synthetic_log, write_log

ROWS = synthetic_log(shifts=2, trucks=2)
FIRST, LAST = "2025-03-03", "2025-03-04"
LAST_ROWS = [row for row in ROWS if row["Shift"] == LAST]


def saved(folder, rows=ROWS):
    write_log(rows, folder / "log.csv")
    return folder / "log.csv"


def fitted(folder, rows=ROWS, **options):
    """Whatever the log, its shift must be one that the scenario allows."""
    fit = pitwolf.fit(saved(folder, rows), **options)
    assert pitwolf.verify(fit.scenario, fit.schedule).violations == []
    return fit


def without(*headings, rows=ROWS):
    return [{key: row[key] for key in row if key not in headings} for row in rows]


def moment(text, seconds=0):
    return datetime.fromisoformat(text) + timedelta(seconds=seconds)


def retimed(form, hours=0, rows=ROWS):
    """With each start and end so many hours later, and as `form` writes it."""
    return [
        row | {key: form(moment(row[key], 3600 * hours)) for key in ("Start", "End")}
        for row in rows
    ]
