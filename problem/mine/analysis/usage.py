"""Where a plan's trips go, what reaches each dump, and how hard each station works."""

from typing import Literal, NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.analysis.work import Work, column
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
    blend: Floats  # for each of the site's `targets`
    busy_share: Floats  # for each of the site's `stations`
    queue_min: Floats  # the same, summed over trucks
    bottleneck: int  # the busiest station
    match_factor: float


class Site:
    """What is the same for every plan of a scenario."""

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

    def usage(self, work: Work) -> Usage:
        roads, stops = len(self.scenario.roads), (work.shovel, work.bay, work.pile)
        dump_t = self._by_dump(work, work.tonnes)
        busy_min = self._by_station(work, *(stop.minutes for stop in stops))
        busy_share = busy_min / np.where(self._open_min > 0, self._open_min, 1)
        queues = (stop.start - stop.arrival for stop in stops)
        return Usage(
            road_trips=np.bincount(work.road, minlength=roads),
            road_t=_sums(work.road, work.tonnes, roads),
            dump_t=dump_t,
            blend=self._blend(work, dump_t),
            busy_share=busy_share,
            queue_min=self._by_station(work, *queues).clip(min=0),
            bottleneck=int(busy_share.argmax()),
            match_factor=match_factor(work),
        )

    def _blend(self, work: Work, dump_t: Floats) -> Floats:
        received_t = np.where(dump_t > 0, dump_t, np.nan)
        blends = {
            element: self._by_dump(work, work.tonnes * grades[work.face]) / received_t
            for element, grades in self._grades.items()
        }
        return np.array([blends[element][dump] for dump, element in self.targets])

    def _by_dump(self, work: Work, values: Floats) -> Floats:
        return _sums(work.trips["dump"], values, len(self.scenario.dumps))

    def _by_station(self, work: Work, at_shovel: Floats, at_bay: Floats, at_pile: Floats) -> Floats:
        trips, charges = work.trips, work.charges
        sums = [
            _sums(trips["shovel"], at_shovel, len(self.scenario.shovels)),
            self._by_dump(work, at_bay),
            _sums(trips["charger"][charges], at_pile[charges], len(self.scenario.chargers)),
        ]
        return np.concatenate(sums)


def match_factor(work: Work) -> float:
    """Trucks x loading time over shovels x cycle time, counting those that work.

    A cycle is loading, driving and unloading, with no queue. Below 1 shovels wait for trucks, and
    above 1 trucks wait for shovels.
    """
    cycles = work.approach.minutes + work.load_min + work.haul.minutes + work.unload_min
    shovels = np.count_nonzero(np.bincount(work.trips["shovel"]))
    return float(work.is_first.sum() * work.load_min.sum() / (shovels * cycles.sum()))


def _stations(scenario: Scenario) -> list[Station]:
    def station(kind: StationKind, name: str, place: str, slots: int) -> Station:
        return Station(kind, name, place, slots, slots * _open_min(scenario, name, place))

    return [
        *(station("shovel", shovel.name, shovel.face, 1) for shovel in scenario.shovels),
        *(station("dump", dump.name, dump.name, dump.bays) for dump in scenario.dumps),
        *(station("charger", each.name, each.name, each.piles) for each in scenario.chargers),
    ]


def _open_min(scenario: Scenario, *names: str) -> float:
    """The shift less the downtime at any of these, which may overlap."""
    stops = [(stop.start_min, stop.end_min) for stop in scenario.downtime if stop.where in names]
    open_min = clock = 0.0
    for start, end in [*sorted(stops), (scenario.shift_min, scenario.shift_min)]:
        open_min += max(min(start, scenario.shift_min) - clock, 0)
        clock = max(clock, end)
    return open_min


def _sums(groups: Ints, values: Floats, count: int) -> Floats:
    return np.bincount(groups, values, count).astype(float)
