"""How many loads a bay can take in each hour of the shift."""

from math import inf

from problem.mine.payloads import SLIVER, SLIVER_MIN
from problem.mine.relaxation.windows import Window, open_windows
from problem.mine.rules import HOUR_MIN, hours
from problem.mine.scenario import Dump, Scenario


def unloads_by_hour(scenario: Scenario, dump: Dump, first_end_min: float) -> list[float]:
    """A load counts in the hour in which its unload ends, so it may start in the one before."""
    ends = [HOUR_MIN * (hour + 1) for hour in range(hours(scenario)[1])]
    if not dump.unload_min:
        return [inf if first_end_min <= end + SLIVER_MIN else 0 for end in ends]
    within = Window(first_end_min - dump.unload_min, scenario.shift_min)
    windows = open_windows(scenario, [dump.name], within)
    # One that ends on the hour belongs to the hour before.
    reach_min = HOUR_MIN + dump.unload_min * (1 - 2 * SLIVER) - SLIVER_MIN
    return [
        sum(own.within(Window(end - reach_min, end)).jobs(dump.unload_min) for own in windows)
        for end in ends
    ]
