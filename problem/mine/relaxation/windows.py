"""The stretches of the shift in which a shovel, bay or pile can work."""

from collections.abc import Collection, Iterable, Iterator
from math import floor
from typing import NamedTuple

from problem.mine.payloads import SLIVER
from problem.mine.scenario import Scenario


class Window(NamedTuple):
    start_min: float
    end_min: float

    @property
    def minutes(self) -> float:
        return self.end_min - self.start_min

    def jobs(self, job_min: float) -> int:
        """How many whole jobs of that length fit."""
        return floor(self.minutes / job_min + SLIVER)


def open_windows(scenario: Scenario, places: Collection[str], within: Window) -> list[Window]:
    """What is left of `within`, in order, once the downtime of all those places is taken out."""
    stops = sorted(
        (stop.start_min, stop.end_min)
        for stop in scenario.downtime
        if stop.where in places and stop.start_min < stop.end_min
    )
    windows, opens = [], within.start_min
    for start, end in stops:
        windows.append(Window(opens, min(start, within.end_min)))
        opens = max(opens, end)
    windows.append(Window(opens, within.end_min))
    return [window for window in windows if window.minutes > 0]


def turns(windows: Iterable[Window], job_min: float) -> Iterator[float]:
    """The earliest times at which one job after another can start."""
    for window in windows:
        for job in range(window.jobs(job_min)):
            yield window.start_min + job * job_min


def backwards(windows: list[Window], shift_min: float) -> list[Window]:
    """The same windows, on a clock that runs from the end of the shift to its start."""
    return [Window(shift_min - end, shift_min - start) for start, end in reversed(windows)]
