"""How the shift stands when a search takes it over part of the way through."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats
from problem.mine.evaluation.timetable import Timetable
from problem.mine.records import Table


class Opening(NamedTuple):
    """One version of a timetable, with a row for each of the mine's units, not its routes."""

    now_min: float
    progress: Table
    idle_min: Floats  # from a truck's last stop until now, which only counts if it drives on
    holds: Table
    break_starts: Floats
    free_at: Floats
    served_min: Floats
    feed: Floats
    visits: Table  # those made so far, in order of time

    def put_into(self, timetable: Timetable, version: int) -> None:
        units = timetable.trucks["unit"]
        progress, routes = timetable.progress[version], timetable.trucks
        progress[:] = self.progress[units]
        for field in ("left_at", "queue_min"):
            progress[field] += self.idle_min[units] * (routes["kept"] <= routes["length"])
        timetable.holds[version] = self.holds[units]
        timetable.break_starts[:] = self.break_starts[units]
        timetable.free_at[version] = self.free_at
        timetable.served_min[version] = self.served_min
        timetable.feed[version] = self.feed

    def with_past_visits(self, timetable: Timetable) -> Timetable:
        """So that its log covers the whole shift."""
        visits, truck_of = self.visits.copy(), np.zeros(len(self.progress), int)
        truck_of[timetable.trucks["unit"]] = np.arange(len(timetable.trucks))
        visits["truck"] = truck_of[visits["truck"]]
        return timetable._replace(visits=np.concatenate([visits, timetable.visits]))
