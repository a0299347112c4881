"""How far a figure may be off before it is a violation."""

from problem.mine.scenario import Downtime
from problem.mine.schedule import Activity

# Float noise. Tonnage limits and blends get no more than this.
NOISE = 1e-6
# Two times, each rounded to 4 decimals, can differ from the truth by this much between them.
ROUNDING_MIN = 1e-4 + NOISE
# However many rows there are, their rounding may not add up to more than a second.
DRIFT_MIN = 1 / 60
# The tonnes, km and battery columns feed no KPI or limit, so two decimals will do.
COLUMN = 0.005 + NOISE


def agrees(stated: float, actual: float, tolerance: float) -> bool:
    """False if either is NaN."""
    return abs(stated - actual) <= tolerance


def overlaps(row: Activity, stop: Downtime) -> bool:
    """By more than rounding explains."""
    down_from, down_until = stop.start_min + ROUNDING_MIN, stop.end_min - ROUNDING_MIN
    return row.start_min < down_until and row.end_min > down_from
