"""Two mines with valid schedules, and ways to alter them."""

from pathlib import Path

from problem.mine.io.scenarios import read_scenario
from problem.mine.io.schedules import read_schedule
from problem.mine.scenario import Downtime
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


FIRST, SECOND = WORKED_ROWS[:10], WORKED_ROWS[10:]
# The worked mine with few limits left, so that one change breaks one rule.
LOOSE = altered(altered(WORKED, "dumps", min_t=0, grade_tolerance={}), "trucks", reserve_kwh=0)
TRIP = FIRST[:3]
RETURN = FIRST[6]._replace(destination="North", end_min=23, km=2)


def down(where, start_min, end_min, mine=LOOSE):
    return altered(mine, downtime=(Downtime(where=where, start_min=start_min, end_min=end_min),))


def edited(rows, index, **cells):
    return [*rows[:index], rows[index]._replace(**cells), *rows[index + 1 :]]


def lasting(row, minutes):
    return row._replace(end_min=row.start_min + minutes)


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
