"""The part of a plan that can no longer change."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from problem.mine.evaluation.routes import Route, routes_in
from problem.mine.evaluation.tables import Log, Mine
from problem.mine.evaluation.timetable import STOPS_A_TRIP
from problem.mine.records import Table
from problem.mine.solution import Solution

Truck = tuple[int, int]  # its type's row, and its number


class Reached(NamedTuple):
    """A truck's first stop that has not begun, by its number, and whether it has set out for it."""

    stop: int = 0
    has_set_out: bool = False

    @property
    def trips(self) -> int:
        """How many it is committed to. A final charge counts as one."""
        turn, stop = divmod(self.stop, STOPS_A_TRIP)
        return turn + (stop > 0 or self.has_set_out)


@dataclass(frozen=True, eq=False)
class Past:
    """handed_out: the plan that the drivers have.

    solution: that plan, with trucks that were on their way to a closed station sent elsewhere.
    reached: for each of its trucks, in order.
    """

    now_min: float
    handed_out: Solution
    solution: Solution
    reached: list[Reached]

    def with_ways_back(self, mine: Mine) -> Mine:
        """With a lane for each trip that turns back."""
        plain = Solution(self.solution.trips.copy())
        plain.trips["turns_back"] = False
        lanes = plain.to_log(mine).trips["lane"][self.solution.trips["turns_back"]]
        back = mine.lanes[np.unique(lanes)]
        back["haul"] = mine.returns[back["type"], back["dump"], back["face"]]
        back["payload_t"] = back["load_min"] = back["unload_min"] = 0
        return mine._replace(lanes=np.concatenate([mine.lanes, back], dtype=back.dtype))

    def routes_in(self, mine: Mine, log: Log) -> list[Route]:
        """Those of a plan that has this past."""
        routes, reached = routes_in(mine, log), self.reached_by_truck()
        changed = self.changed_lists(Solution.from_log(mine, log))
        for truck, trips in routes:
            truck["length"] = len(trips)
            name = truck_of(mine, truck["type"], truck["unit"])
            truck["kept"], truck["is_changed"] = reached.get(name, Reached()).trips, name in changed
            trips["pause_min"][: truck["kept"]] = 0
        return routes

    def completed(self, solution: Solution) -> Solution:
        """With what a log leaves out: until when the trucks that stood idle did so."""
        before, reached = dict(lists_of(self.solution)), self.reached_by_truck()
        for truck, trips in lists_of(solution):
            if truck in before:
                kept = min(reached[truck].trips, len(before[truck]))
                trips["held_until"][:kept] = before[truck]["held_until"][:kept]
                trips["held_until"][kept : kept + 1] = self.now_min
        return solution

    def changed_lists(self, solution: Solution) -> list[Truck]:
        """The trucks whose shovels, dumps or chargers are not those that were handed out."""
        before, after = (
            {truck: trips[_LISTED].tolist() for truck, trips in lists_of(own)}
            for own in (self.handed_out, solution)
        )
        return sorted(truck for truck in before | after if before.get(truck) != after.get(truck))

    def reached_by_truck(self) -> dict[Truck, Reached]:
        trucks = (truck for truck, _ in lists_of(self.solution))
        return dict(zip(trucks, self.reached, strict=True))

    def to_record(self) -> list[Any]:
        return [self.now_min, self.handed_out.to_bytes(), self.solution.to_bytes(), self.reached]

    @classmethod
    def from_record(cls, record: list[Any]) -> Self:
        now_min, handed_out, solution, reached = record
        plans = Solution.from_bytes(handed_out), Solution.from_bytes(solution)
        return cls(now_min, *plans, list(map(Reached._make, reached)))


_LISTED = ["charger", "shovel", "dump", "turns_back"]


def lists_of(solution: Solution) -> Iterator[tuple[Truck, Table]]:
    """Each truck, with a view of its trips."""
    for trips in np.split(solution.trips, np.flatnonzero(solution.is_first))[1:]:
        yield trips[["type", "truck"]][0].item(), trips


def truck_of(mine: Mine, truck_type: int, unit: int) -> Truck:
    return int(truck_type), int(mine.units["number"][unit])


def unit_of(mine: Mine, truck: Truck) -> int:
    first = int(mine.truck_types["first_unit"][truck[0]])
    return first + int((mine.units["number"][first:] == truck[1]).argmax())
