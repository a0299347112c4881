"""Where a plan's trips go, what reaches each dump, and how hard each station works."""

from typing import Literal, NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.evaluation.timeline import Stops, Timeline, calendar_of
from problem.mine.records import column
from problem.mine.relaxation.windows import Window, open_windows
from problem.mine.rules import grade_limits
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

StationKind = Literal["shovel", "dump", "charger"]


class Station(NamedTuple):
    """A shovel, a dump's bays or a charger's piles. `open_min` sums over those, less downtime."""

    kind: StationKind
    name: str
    place: str
    slots: int
    open_min: float


class Usage(NamedTuple):
    """The `blend` of a dump that gets nothing is NaN."""

    road_trips: Ints
    road_t: Floats
    dump_t: Floats
    blend: Floats  # for each of the facilities' `targets`
    busy_share: Floats  # for each of the facilities' `stations`
    queue_min: Floats  # the same, summed over trucks, less their breaks and own downtime
    bottleneck: int  # the busiest station
    match_factor: float


class Facilities:
    """A scenario's stations and grade targets, which are the same for every plan.

    `targets` are the dumps' rows and elements that have a target or a limit.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.stations = _stations(scenario)
        self.targets = [
            (row, element)
            for row, dump in enumerate(scenario.dumps)
            for element in dict.fromkeys([*dump.grade_target, *grade_limits(dump)])
        ]
        self._open_min = column(self.stations, "open_min")
        self.face_grades = {
            element: np.array([face.grade.get(element, 0) for face in scenario.faces])
            for _, element in self.targets
        }

    def usage(self, times: Timeline) -> Usage:
        roads, (stations, trucks, stops) = len(self.scenario.roads), self._visits(times)
        tonnes = Solution(times.trips).tonnes_by_trip(self.scenario)
        dump_t = self._by_dump(times, tonnes)
        busy_min = _sums(stations, stops.minutes, len(self.stations))
        busy_share = busy_min / np.where(self._open_min > 0, self._open_min, 1)
        queues = stops.start - stops.arrival - _off_duty_min(self.scenario, times, trucks, stops)
        return Usage(
            road_trips=np.bincount(times.road[tonnes > 0], minlength=roads),
            road_t=_sums(times.road, tonnes, roads),
            dump_t=dump_t,
            blend=self._blend(times, tonnes, dump_t),
            busy_share=busy_share,
            queue_min=_sums(stations, queues, len(self.stations)).clip(min=0),
            bottleneck=int(busy_share.argmax()),
            match_factor=match_factor(times),
        )

    def _blend(self, times: Timeline, tonnes: Floats, dump_t: Floats) -> Floats:
        received_t = np.where(dump_t > 0, dump_t, np.nan)
        blends = {
            element: self._by_dump(times, tonnes * grades[times.face]) / received_t
            for element, grades in self.face_grades.items()
        }
        return np.array([blends[element][dump] for dump, element in self.targets])

    def _by_dump(self, times: Timeline, values: Floats) -> Floats:
        return _sums(times.trips["dump"], values, len(self.scenario.dumps))

    def _visits(self, times: Timeline) -> tuple[Ints, Ints, Stops]:
        """Every load, unload and charge: at which of the `stations`, by which truck, and when."""
        trips, ends, truck = times.trips, times.ends, times.is_first.cumsum() - 1
        first_dump = len(self.scenario.shovels)
        chargers = np.r_[trips["charger"], ends.duties["charger"]] + len(self.scenario.dumps)
        stations = np.r_[trips["shovel"], first_dump + trips["dump"], first_dump + chargers]
        trucks = np.r_[truck, truck, truck, truck[times.is_first]]
        stops = np.hstack((times.shovel, times.bay, times.pile, ends.pile))
        is_made = np.r_[np.ones(2 * len(trips), bool), times.charges, ends.charges]
        return stations[is_made], trucks[is_made], Stops(*stops[:, is_made])


def match_factor(times: Timeline) -> float:
    """Trucks x loading time over shovels x cycle time, counting those that work.

    A cycle is loading, driving and unloading, with no queue. Below 1 shovels wait for trucks, and
    above 1 trucks wait for shovels.
    """
    cycles = times.approach.minutes + times.shovel.minutes + times.haul.minutes + times.bay.minutes
    shovels = np.count_nonzero(np.bincount(times.trips["shovel"]))
    return float(times.is_first.sum() * times.shovel.minutes.sum() / (shovels * cycles.sum()))


def _off_duty_min(scenario: Scenario, times: Timeline, trucks: Ints, stops: Stops) -> Floats:
    """How much of each wait is a break, or the truck's own downtime."""
    shift_min = scenario.shift_min
    calendar = calendar_of(scenario, times.trips[times.is_first], times.ends.duties)
    # With the trucks' shifts laid end to end, one running total serves them all.
    spans = sorted(
        [truck * shift_min + min(edge, shift_min) for edge in span] for *span, truck in calendar
    )
    edges = np.maximum.accumulate(np.ravel([[0, 0], *spans]))  # overlaps count once
    so_far = np.cumsum(np.diff(edges, prepend=0) * (np.arange(len(edges)) % 2))
    before, after = np.interp(trucks * shift_min + [stops.arrival, stops.start], edges, so_far)
    return np.asarray(after - before)


def _stations(scenario: Scenario) -> list[Station]:
    def station(kind: StationKind, name: str, place: str, slots: int) -> Station:
        windows = open_windows(scenario, (name, place), Window(0, scenario.shift_min))
        return Station(kind, name, place, slots, slots * sum(own.minutes for own in windows))

    return [
        *(station("shovel", shovel.name, shovel.face, 1) for shovel in scenario.shovels),
        *(station("dump", dump.name, dump.name, dump.bays) for dump in scenario.dumps),
        *(station("charger", each.name, each.name, each.piles) for each in scenario.chargers),
    ]


def _sums(groups: Ints, values: Floats, count: int) -> Floats:
    return np.bincount(groups, values, count).astype(float)
