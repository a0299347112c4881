"""Placing downtime, tariffs and breaks in the shift, where they are typed as clock times."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from problem.mine.io.draft import Draft, Entries
from problem.mine.io.schema import TOP, WINDOWS, fields
from problem.mine.io.values import Clock
from problem.mine.limits import LONGEST_SHIFT_MIN
from problem.tables.cells import CellError
from problem.tables.times import DAY_MIN, as_clock, clock_text

Window = tuple[Any, Any]  # a start and an end, either of which may be missing or faulty


def place_in_shift(entries: Entries, draft: Draft) -> None:
    """Turn clock times into minutes. A tariff may become several entries, or none."""
    shift = _Shift(entries.get(TOP, [{}])[0])
    for table, keys in WINDOWS.items():
        if table not in entries:
            continue
        placed = []
        for entry, record in zip(entries[table], draft.tables[table].records, strict=True):
            typed = entry.get(keys[0]), entry.get(keys[1])
            windows = shift.place(table, typed)
            if doubt := shift.doubt(table, typed):
                draft.faults.doubt(record.place_of(keys[:1]), doubt)
            for window in windows:
                times = {key: time for key, time in zip(keys, window, strict=True) if key in entry}
                placed.append((entry | times, record))
        if entries[table] and not placed:
            draft.faults.doubt(draft.tables[table].place, f"none of these is in the shift, {shift}")
        entries[table] = [entry for entry, _ in placed]
        draft.tables[table].records = [record for _, record in placed]


class _Shift:
    """Where its own keys are faulty, which is reported elsewhere, it lasts a day from 06:00."""

    def __init__(self, top: dict[str, Any]) -> None:
        minutes = top.get("shift_min")
        is_known = isinstance(minutes, float) and 0 < minutes <= LONGEST_SHIFT_MIN
        self._minutes: float = top["shift_min"] if is_known else DAY_MIN
        self._start = as_clock(fields(TOP)["start_time"].default) or 0
        with suppress(CellError):
            if (start := as_clock(top.get("start_time"))) is not None:
                self._start = start

    def __str__(self) -> str:
        return f"{clock_text(self._start)} to {clock_text(self._start + self._minutes)}"

    def place(self, table: str, typed: Window) -> list[Window]:
        start, end = typed
        if not (isinstance(start, Clock) and isinstance(end, Clock)):
            first = self._minute(start) if isinstance(start, Clock) else start
            return [(first, (self._minute(end) or DAY_MIN) if isinstance(end, Clock) else end)]
        days = self._each_day(table, start, end)
        if table == "tariffs":
            return [(first, min(last, self._minutes)) for first, last in days]
        return [self._once(table, start, end)]

    def doubt(self, table: str, typed: Window) -> str | None:
        start, end = typed
        if (
            isinstance(start, float)
            and isinstance(end, float)
            and self._look_like_clock(start, end)
        ):
            return (
                f"{start:g} and {end:g} look like clock times, but are read as minutes from the "
                "start of the shift; write a clock time with a colon, as in 12:30"
            )
        windows = self.place(table, typed)
        if not windows or not all(isinstance(time, float | int) for time in windows[0]):
            return None
        first, last = windows[0]
        if first >= self._minutes:
            return f"minute {first:g} is outside the shift, {self}, so this has no effect"
        is_clock = isinstance(start, Clock) and isinstance(end, Clock)
        if is_clock and table != "tariffs" and len(self._each_day(table, start, end)) > 1:
            return (
                f"the shift meets these times more than once; read as minutes {first:g} to "
                f"{last:g} alone. Give any other in minutes"
            )
        return None

    def _minute(self, time: Clock) -> float:
        return (time.minutes - self._start) % DAY_MIN

    def _length(self, table: str, start: Clock, end: Clock) -> float:
        is_all_day = table == "tariffs" or start != end
        return (end.minutes - start.minutes) % DAY_MIN or (DAY_MIN if is_all_day else 0)

    def _each_day(self, table: str, start: Clock, end: Clock) -> list[Window]:
        """The times that the window comes round in the shift, cut off at the shift's start."""
        length = self._length(table, start, end)
        return [(max(at, 0), at + length) for at in self._starts(start) if at >= 0 or at > -length]

    def _starts(self, start: Clock) -> Iterator[float]:
        first = self._minute(start) - DAY_MIN
        while first < self._minutes:
            yield first
            first += DAY_MIN

    def _once(self, table: str, start: Clock, end: Clock) -> Window:
        """The first time that it begins in the shift; or else the one under way at the start."""
        first, days = self._minute(start), self._each_day(table, start, end)
        if first >= self._minutes and days:
            return days[0]
        return first, first + self._length(table, start, end)

    def _look_like_clock(self, start: float, end: float) -> bool:
        """As hours or as a spreadsheet's fractions of a day, 12.30; or with no colon, 1230."""
        if 0 < start < end <= 24:
            return end - start < max(5, self._minutes / 50)
        if not all(time % 1 == 0 and time % 100 < 60 and time <= 2400 for time in (start, end)):
            return False
        first, last = (self._minute(Clock(time // 100 * 60 + time % 100)) for time in (start, end))
        fits_by_clock = first < last <= self._minutes < end
        return start >= 600 and (start >= self._minutes or fits_by_clock)
