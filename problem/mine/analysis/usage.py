"""Where a plan's trips go, what reaches each dump, and how hard each station works."""

from typing import Literal, NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.evaluation.timeline import Timeline
from problem.mine.records import column
from problem.mine.relaxation.windows import Window, open_windows
from problem.mine.scenario import Scenario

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
    queue_min: Floats  # the same, summed over trucks
    bottleneck: int  # the busiest station
    match_factor: float


class Facilities:
    """A scenario's stations and grade targets, which are the same for every plan."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.stations = _stations(scenario)
        self.targets = [
            (row, element)
            for row, dump in enumerate(scenario.dumps)
            for element in dump.grade_target
        ]
        self._open_min = column(self.stations, "open_min")
        self._grades = {
            element: np.array([face.grade.get(element, 0) for face in scenario.faces])
            for _, element in self.targets
        }

    def usage(self, times: Timeline) -> Usage:
        roads, stops = len(self.scenario.roads), (times.shovel, times.bay, times.pile)
        tonnes = column(self.scenario.trucks, "payload_t")[times.type]
        dump_t = self._by_dump(times, tonnes)
        busy_min = self._by_station(times, *(stop.minutes for stop in stops))
        busy_share = busy_min / np.where(self._open_min > 0, self._open_min, 1)
        queues = (stop.start - stop.arrival for stop in stops)
        return Usage(
            road_trips=np.bincount(times.road, minlength=roads),
            road_t=_sums(times.road, tonnes, roads),
            dump_t=dump_t,
            blend=self._blend(times, tonnes, dump_t),
            busy_share=busy_share,
            queue_min=self._by_station(times, *queues).clip(min=0),
            bottleneck=int(busy_share.argmax()),
            match_factor=match_factor(times),
        )

    def _blend(self, times: Timeline, tonnes: Floats, dump_t: Floats) -> Floats:
        received_t = np.where(dump_t > 0, dump_t, np.nan)
        blends = {
            element: self._by_dump(times, tonnes * grades[times.face]) / received_t
            for element, grades in self._grades.items()
        }
        return np.array([blends[element][dump] for dump, element in self.targets])

    def _by_dump(self, times: Timeline, values: Floats) -> Floats:
        return _sums(times.trips["dump"], values, len(self.scenario.dumps))

    def _by_station(
        self, times: Timeline, at_shovel: Floats, at_bay: Floats, at_pile: Floats
    ) -> Floats:
        trips, charges = times.trips, times.charges
        sums = [
            _sums(trips["shovel"], at_shovel, len(self.scenario.shovels)),
            self._by_dump(times, at_bay),
            _sums(trips["charger"][charges], at_pile[charges], len(self.scenario.chargers)),
        ]
        return np.concatenate(sums)


def match_factor(times: Timeline) -> float:
    """Trucks x loading time over shovels x cycle time, counting those that work.

    A cycle is loading, driving and unloading, with no queue. Below 1 shovels wait for trucks, and
    above 1 trucks wait for shovels.
    """
    cycles = times.approach.minutes + times.shovel.minutes + times.haul.minutes + times.bay.minutes
    shovels = np.count_nonzero(np.bincount(times.trips["shovel"]))
    return float(times.is_first.sum() * times.shovel.minutes.sum() / (shovels * cycles.sum()))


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
