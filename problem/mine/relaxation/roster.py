"""The time that breaks and their own downtime leave to the trucks of one type.

A truck escapes either by starting late or ending early, so trucks are counted by their spans.
"""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from math import inf
from operator import ge
from typing import NamedTuple

from problem.mine.relaxation.limits import LoadedTrips, Rule
from problem.mine.relaxation.solver import Expression, Program, Variable, total
from problem.mine.relaxation.windows import Window, gaps, minutes_within
from problem.mine.scenario import Break, Scenario, TruckType

EDGE_SHARE = 1 / 8  # of the shift, at either end: where waiting for a turn is counted
MOST_STOPS = 6  # of one truck: its longest

Stops = list[tuple[float, float]]


class Span(NamedTuple):
    """The widest in which a truck owes only these breaks, and sits out only this downtime."""

    window: Window
    breaks: list[Break]
    stops: tuple[Window, ...]

    @property
    def break_min(self) -> float:
        return sum(own.minutes for own in self.breaks)

    @property
    def down_min(self) -> float:
        return minutes_within(self.stops, self.window)

    def free_min(self, within: Window) -> float:
        """The most that the truck can work in that window, wherever it puts its breaks."""
        shared = self.window.within(within)
        free_min = shared.minutes - minutes_within(self.stops, shared)
        for own in self.breaks:
            starts = own.earliest_min, min(own.latest_min, self.window.end_min - own.minutes)
            free_min -= min(Window(at, at + own.minutes).within(shared).minutes for at in starts)
        return free_min


class Roster:
    def __init__(
        self, program: Program, scenario: Scenario, trucks: Variable, downtime: list[Stops]
    ) -> None:
        self._program, self._trucks = program, trucks
        self._shift, self._breaks = Window(0, scenario.shift_min), scenario.breaks
        crews = Counter(_longest(stops, self._shift) for stops in downtime if stops)
        del crews[()]
        self._ever_down = crews.total()
        self._is_plain = not (crews or scenario.breaks)
        self.edge_min = inf if self._is_plain else EDGE_SHARE * scenario.shift_min
        self._spans = [(Span(self._shift, [], ()), trucks)] if self._is_plain else self._crew(())
        self._never_down = total(count for _, count in self._spans)
        for stops, size in crews.items():
            self._spans += (crew := self._crew(stops))
            program.require(total(count for _, count in crew) <= size)
        if not self._is_plain:
            program.require(total(count for _, count in self._spans) == trucks)

        self.free_min = self._total(lambda span: span.free_min(self._shift))
        self.break_min = self._total(lambda span: span.break_min)
        self.down_min = self._total(lambda span: span.down_min)

    def most_free_min(self, within: Window | None = None) -> float:
        """Of any one truck."""
        spans = _spans(self._shift, self._breaks, ())
        return max(span.free_min(within or self._shift) for span in spans)

    def fit(self, working_min: Expression, held_min: Expression, use: float) -> None:
        """Trucks are held at the shift's edges, so only what they lose in between adds to that."""
        middle = _middle(self._shift)
        lost_min = self._total(lambda span: middle.minutes - span.free_min(middle))
        unspent_min = self._shift.minutes * self._trucks - lost_min
        self._program.require(working_min + held_min <= use * unspent_min)
        if not self._is_plain:
            self._program.require(working_min <= use * self.free_min)

    def limit_trucks(self, model: LoadedTrips, truck: TruckType) -> None:
        """Any beyond the count would be never down."""
        extra = model.allow(Rule("count", truck.name), truck.count)
        self._program.require(self._never_down <= truck.count - self._ever_down + extra)

    def _total(self, minutes: Callable[[Span], float]) -> Expression:
        return total(minutes(span) * count for span, count in self._spans if minutes(span))

    def _crew(self, stops: tuple[Window, ...]) -> list[tuple[Span, Variable]]:
        spans = _best_spans(self._shift, self._breaks, stops)
        return [(span, self._program.variable()) for span in spans]


def _longest(stops: Stops, shift: Window) -> tuple[Window, ...]:
    joined = gaps(gaps(stops, shift), shift)
    return tuple(sorted(joined, key=lambda window: -window.minutes)[:MOST_STOPS])


def _middle(shift: Window) -> Window:
    return Window(EDGE_SHARE * shift.end_min, (1 - EDGE_SHARE) * shift.end_min)


@lru_cache(maxsize=256)
def _spans(shift: Window, breaks: tuple[Break, ...], stops: tuple[Window, ...]) -> list[Span]:
    """Starting a moment after earliest_min escapes a break, as does ending before latest_min."""
    starts = {0, *(own.earliest_min for own in breaks), *(own.end_min for own in stops)}
    ends = {inf, *(own.latest_min for own in breaks), *(own.start_min for own in stops)}
    spans = []
    for start in sorted(starts):
        for end in sorted({min(end, shift.end_min) for end in ends}):
            owed = [own for own in breaks if start < own.earliest_min and own.latest_min < end]
            if start < end and all(own.earliest_min + own.minutes <= end for own in owed):
                spans.append(Span(Window(start, end), owed, stops))
    return spans


@lru_cache(maxsize=256)
def _best_spans(shift: Window, breaks: tuple[Break, ...], stops: tuple[Window, ...]) -> list[Span]:
    """Without those that give no more time than another, and have no less to pay or wait for."""

    def merits(span: Span) -> tuple[float, ...]:
        unworked_min = span.break_min + span.down_min
        return span.free_min(shift), span.free_min(_middle(shift)), -unworked_min, -span.down_min

    best: dict[tuple[float, ...], Span] = {}
    for span in sorted(_spans(shift, breaks, stops), key=merits, reverse=True):
        own = merits(span)
        if own[0] > 0 and not any(all(map(ge, other, own)) for other in best):
            best[own] = span
    return list(best.values())
