"""Two mines with valid schedules, and ways to alter them."""

from pathlib import Path

from problem.mine.io.scenarios import read_scenario
from problem.mine.io.schedules import read_schedule
from problem.mine.verifier import verify

HERE = Path(__file__).parent
DATA = HERE.parents[2] / "data"
WORKED_FILES = DATA / "worked.toml", DATA / "worked-schedule.csv"
WORKED, WORKED_ROWS = read_scenario(WORKED_FILES[0]), read_schedule(WORKED_FILES[1])
MIXED, MIXED_ROWS = read_scenario(HERE / "mixed.toml"), read_schedule(HERE / "mixed-schedule.csv")


def rules(scenario, rows):
    return {violation.rule for violation in verify(scenario, rows).violations}


def altered(scenario, table=None, index=0, **values):
    """The scenario with new values at its top level, or in one row of a table."""
    if table is None:
        return scenario.model_copy(update=values)
    records = list(getattr(scenario, table))
    records[index] = records[index].model_copy(update=values)
    return scenario.model_copy(update={table: tuple(records)})


def edited(rows, index, **cells):
    return [*rows[:index], rows[index]._replace(**cells), *rows[index + 1 :]]


def delayed(rows, minutes, **cells):
    return [
        row._replace(start_min=row.start_min + minutes, end_min=row.end_min + minutes, **cells)
        for row in rows
    ]


def end_to_end(rows):
    """One truck's rows with no gap in time, each as long as it was, and no battery column."""
    joined = []
    for row in rows:
        clock = joined[-1].end_min if joined else row.start_min
        joined += delayed([row], clock - row.start_min, battery_kwh=None)
    return joined
