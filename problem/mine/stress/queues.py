"""When each task starts, with trucks served first come, first served."""

from math import inf

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.scenario import Scenario
from problem.mine.stress.tasks import Work
from problem.mine.verifier.tolerances import DRIFT_MIN

_OPEN_ROAD = 0  # the station of tasks that need none


class Queues:
    """A station is one shovel, a dump with its bays, or a charger with its piles."""

    def __init__(self, scenario: Scenario, work: Work) -> None:
        self._work = work
        servers = {("", ""): 1}
        servers |= {("load", shovel.name): 1 for shovel in scenario.shovels}
        servers |= {("unload", dump.name): dump.bays for dump in scenario.dumps}
        servers |= {("charge", charger.name): charger.piles for charger in scenario.chargers}
        numbers = {station: number for number, station in enumerate(servers)}
        self._stations = np.array(
            [
                numbers.get((row.activity, row.slot if row.activity == "load" else row.origin), 0)
                for row in (task.row for task in work.tasks)
            ]
        )
        counts = np.minimum(list(servers.values()), len(work.trucks))
        self._first_free = np.where(np.arange(counts.max()) < counts[:, None], 0.0, inf)
        self._downtime = _downtime(scenario, list(servers))

    def starts(self, minutes: Floats) -> Floats:
        """In each pass, every replay starts the next task of its truck that is ready first."""
        work, replays = self._work, np.arange(minutes.shape[1])
        not_before = work.column("not_before")
        # A truck that has finished is never ready again.
        next_not_before = np.append(not_before[1:], inf)
        next_not_before[work.last] = inf
        next_task = np.tile(work.first, (len(replays), 1))
        ready = not_before[next_task]
        free = np.tile(self._first_free, (len(replays), 1, 1))
        starts = np.empty_like(minutes)
        for _ in work.tasks:
            truck = ready.argmin(axis=1)
            task = next_task[replays, truck]
            station = self._stations[task]
            server = free[replays, station].argmin(axis=1)
            start = np.maximum(ready[replays, truck], free[replays, station, server])
            starts[task, replays] = start = self._clear_of_downtime(start, task, station)
            end = start + minutes[task, replays]
            free[replays, station, server] = np.where(station == _OPEN_ROAD, 0, end)
            ready[replays, truck] = np.maximum(end, next_not_before[task])
            next_task[replays, truck] += 1
        return starts

    def _clear_of_downtime(self, start: Floats, task: Ints, station: Ints) -> Floats:
        """Nobody knows how long a task will take before it starts, so its planned length counts."""
        for stops in self._downtime:
            down, up = stops[station].T
            overlaps = (start < up - DRIFT_MIN) & (
                start + self._work.minutes[task] > down + DRIFT_MIN
            )
            start = np.where(overlaps, up, start)
        return start


def _downtime(scenario: Scenario, stations: list[tuple[str, str]]) -> Floats:
    """The start and end of each station's first stop, then of its second, and so on."""
    faces = {("load", shovel.name): shovel.face for shovel in scenario.shovels}
    stops = [
        sorted(
            (stop.start_min, stop.end_min)
            for stop in scenario.downtime
            if stop.where in (station[1], faces.get(station))
        )
        for station in stations
    ]
    table = np.full((max(map(len, stops)), len(stations), 2), inf)
    for station, own in enumerate(stops):
        table[: len(own), station] = np.reshape(own, (-1, 2))
    return table
