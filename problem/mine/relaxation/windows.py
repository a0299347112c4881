"""The stretches of the shift in which a shovel, bay, pile or truck can work."""

from collections.abc import Collection, Iterable, Iterator
from math import floor
from typing import NamedTuple

from problem.mine.payloads import SLIVER, SLIVER_MIN
from problem.mine.scenario import Scenario


class Window(NamedTuple):
    start_min: float
    end_min: float

    @property
    def minutes(self) -> float:
        return self.end_min - self.start_min

    def jobs(self, job_min: float) -> int:
        """How many whole jobs of that length fit."""
        return floor((self.minutes + SLIVER_MIN) / job_min + SLIVER)

    def within(self, other: "Window") -> "Window":
        """What the two share, which may have no minutes."""
        start_min = max(self.start_min, other.start_min)
        return Window(start_min, max(min(self.end_min, other.end_min), start_min))


def open_windows(scenario: Scenario, places: Collection[str], within: Window) -> list[Window]:
    """What is left of `within`, in order, once the downtime of all those places is taken out."""
    stops = ((stop.start_min, stop.end_min) for stop in scenario.downtime if stop.where in places)
    return gaps(stops, within)


def gaps(stops: Iterable[tuple[float, float]], within: Window) -> list[Window]:
    """The parts of `within` that no stop covers, in order."""
    windows, opens = [], within.start_min
    for start, end in sorted(stops):
        if start < end:
            windows.append(Window(opens, min(start, within.end_min)))
            opens = max(opens, end)
    windows.append(Window(opens, within.end_min))
    return [window for window in windows if window.minutes > 0]


def minutes_within(windows: Iterable[Window], within: Window) -> float:
    return sum(window.within(within).minutes for window in windows)


def turns(windows: Iterable[Window], job_min: float) -> Iterator[float]:
    """The earliest times at which one job after another can start."""
    for window in windows:
        for job in range(window.jobs(job_min)):
            yield window.start_min + job * job_min


def backwards(windows: list[Window], shift_min: float) -> list[Window]:
    """The same windows, on a clock that runs from the end of the shift to its start."""
    return [Window(shift_min - end, shift_min - start) for start, end in reversed(windows)]
