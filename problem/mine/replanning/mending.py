"""Routes that fit the rest of the shift roughly, for local search to make exact."""

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats
from problem.mine.evaluation.opening import Opening
from problem.mine.evaluation.routes import ROUTE_TRIP, Route, new_route
from problem.mine.evaluation.tables import Mine
from problem.mine.evaluation.timetable import STOPS_A_TRIP, UNLOAD
from problem.mine.records import NONE, Row
from problem.mine.replanning.closures import clear_from, is_open, open_lanes, stand_ins, trip_min

_LANE_DOUBT = 0.2  # on a stand-in's minutes, so that the loads are spread
_SQUEEZED_SHARE = 0.06  # at most, of the trucks' time left: work that is hoped to fit all the same
_LATE_SHARE = 0.15  # of a truck's time left, by which an estimate of its end may be wrong
_MOST_LOADS = 100  # that are added for a truck


class Draft:
    """One route as it is built up. It starts with the trips that its truck is committed to.

    stretch: the time that trips take, with their queues and stops, over their bare minutes.
    """

    def __init__(
        self, mine: Mine, opening: Opening, route: Route, stretch: float, rng: Generator | None
    ) -> None:
        self._mine, self._stretch, self._rng, self.truck = mine, stretch, rng, route.truck
        progress, self._own = (
            opening.progress[self.truck["unit"]],
            mine.units["own"][self.truck["unit"]],
        )
        turn, stop = divmod(progress["stop"], STOPS_A_TRIP)
        self._idle_min, self.trips = opening.idle_min[self.truck["unit"]], list(route.trips[:turn])
        self._ends = [float(progress["left_at"] + self._idle_min)]
        for trip in route.trips[turn : self.truck["kept"]]:
            self._ends[0] += self._minutes(trip["lane"]) / (2 if stop == UNLOAD else 1)
            self.trips.append(trip)
        windows = mine.downtime[self._own["first_window"] : self._own["end_window"]]
        deadline = windows["start"].min(
            where=windows["end"] >= mine.shift_min, initial=mine.shift_min
        )
        self.deadline = float(deadline) if self.truck["kept"] <= len(route.trips) else 0.0

    @property
    def spare_min(self) -> float:
        return self.deadline - self._ends[-1]

    @property
    def fewest_trips(self) -> int:
        """Those committed, and one more if it owes its maintenance or has to end with a load."""
        kept, model = int(self.truck["kept"]), self._mine.truck_types[self.truck["type"]]
        if not 0 < kept <= len(self.trips):
            return min(kept, len(self.trips))
        is_empty = self._mine.lanes["payload_t"][self.trips[kept - 1]["lane"]] == 0
        return kept + bool(
            is_empty or (model["maintenance_min"] and self.truck["maintains_at"] >= kept)
        )

    def add(self, trip: Row) -> bool:
        """That trip or, if its lane is closed by then, one like it. False if there is none."""
        mine, truck_type, like = self._mine, self.truck["type"], self._mine.lanes[trip["lane"]]
        lane, leaves = mine.lane_of[truck_type, like["group"], like["dump"]], self._ends[-1]
        if leaves < self.deadline:
            leaves = min(clear_from(mine, self._own, leaves, 1), self.deadline)
        arrival = leaves + mine.returns["minutes"][truck_type, self._origin, like["face"]]
        if lane == NONE or arrival == np.inf or not is_open(mine, lane, arrival):
            lanes = stand_ins(
                mine, trip["lane"], open_lanes(mine, truck_type, self._origin, leaves)
            )
            if not len(lanes):
                return False
            doubts = self._rng.lognormal(0, _LANE_DOUBT, len(lanes)) if self._rng else 1
            lane = lanes[(trip_min(mine, self._origin, lanes) * doubts).argmin()]
        self._ends.append(leaves + self._stretch * self._minutes(lane))
        self.trips.append(trip.copy())
        self.trips[-1]["lane"] = lane
        return True

    def drop(self) -> None:
        del self.trips[-1], self._ends[-1]

    def route(self) -> Route:
        """One that has ended is closed, or a trip could be added in the past."""
        if len(self.trips) == self.truck["kept"] and (self._idle_min or self.spare_min <= 0):
            self.truck["kept"] += 1
        self.truck["maintains_at"] = min(self.truck["maintains_at"], len(self.trips) - 1)
        return Route(self.truck, np.array(self.trips, ROUTE_TRIP))

    @property
    def _origin(self) -> int:
        dumps = self._mine.lanes["dump"]
        return int(dumps[self.trips[-1]["lane"]]) if self.trips else len(self._mine.dumps)

    def _minutes(self, lane: int) -> float:
        return float(trip_min(self._mine, self._origin, lane))


def cut_short(mine: Mine, opening: Opening, routes: list[Route]) -> list[Route]:
    """With no more trips than the rules ask for."""
    drafts = [Draft(mine, opening, route, 1.0, None) for route in routes]
    for draft, (truck, trips) in zip(drafts, routes, strict=True):
        for trip in trips[truck["kept"] :] if len(trips) > truck["kept"] else trips[-1:]:
            if len(draft.trips) < draft.fewest_trips:
                draft.add(trip)
        truck["is_changed"] = True
    return _routes(drafts)


class Mender:
    def __init__(self, mine: Mine, opening: Opening, stretch: float, rng: Generator) -> None:
        self._mine, self._opening, self._stretch, self._rng = mine, opening, stretch, rng

    def mended(self, routes: list[Route], wanted_t: Floats, most_trucks: float) -> list[Route]:
        """Closed lanes give way to open ones, and loads that are late or lacking go to others.

        Lists that have changed already take them first, then the rest, and then further trucks.
        """
        drafts, now_min = list(map(self._cleared, routes)), self._opening.now_min
        loads, must_fit = self._lacking(drafts, wanted_t), self._mine.dumps["min_t"].any()
        for draft in sorted(drafts, key=lambda own: not own.truck["is_changed"]):
            _fill(draft, loads)
        squeezed_min = sum(max(draft.deadline - now_min, 0) for draft in drafts)
        squeezed_min *= must_fit * self._rng.uniform(0, _SQUEEZED_SHARE)
        for route in self._free_trucks(drafts):
            if self._minutes(loads) > squeezed_min and len(drafts) < most_trucks:
                _fill(draft := self._cleared(route), loads)
                drafts += [draft] if draft.trips else []
        working = [draft for draft in drafts if draft.deadline > now_min]
        for load in loads if must_fit and working else ():
            draft = max(working, key=lambda own: own.spare_min)
            draft.truck["is_changed"] |= draft.add(load)
        return _routes(drafts)

    def _cleared(self, route: Route) -> Draft:
        """Of closed lanes and, if it has to change, of trips that would end too late."""
        draft, (truck, trips) = (
            Draft(self._mine, self._opening, route, self._stretch, self._rng),
            route,
        )
        for trip in trips[truck["kept"] :]:
            truck["is_changed"] |= not draft.add(trip) or draft.trips[-1]["lane"] != trip["lane"]
        if len(draft.trips) < draft.fewest_trips:
            draft.add(trips[-1])
        truck["is_changed"] |= len(draft.trips) != truck["length"]
        left_min = max(draft.deadline - self._opening.now_min, 0)
        while len(draft.trips) > draft.fewest_trips and draft.spare_min < (
            0 if truck["is_changed"] else -_LATE_SHARE * left_min
        ):
            truck["is_changed"] = True
            draft.drop()
        return draft

    def _lacking(self, drafts: list[Draft], wanted_t: Floats) -> list[Row]:
        """Trips like those that the plan has for each dump, in a random order."""
        mine, lacking = self._mine, list[int]()
        lanes = np.array([trip["lane"] for draft in drafts for trip in draft.trips], int)
        lanes = lanes[mine.lanes["payload_t"][lanes] > 0]
        for row, dump in enumerate(mine.dumps):
            own = lanes[mine.lanes["dump"][lanes] == row]
            if len(like := own if len(own) else np.arange(dump["first_lane"], dump["end_lane"])):
                drawn = self._rng.choice(like, _MOST_LOADS * len(mine.units))
                so_far_t = np.cumsum(
                    [mine.lanes["payload_t"][own].sum(), *mine.lanes["payload_t"][drawn]]
                )
                lacking += drawn[so_far_t[:-1] < wanted_t[row]].tolist()
        return list(new_route(0, self._rng.permutation(lacking)).trips)

    def _minutes(self, trips: list[Row]) -> float:
        lanes = np.array([trip["lane"] for trip in trips], int)
        return self._stretch * float(
            trip_min(self._mine, self._mine.lanes["dump"][lanes], lanes).sum()
        )

    def _free_trucks(self, drafts: list[Draft]) -> list[Route]:
        """Type by type, in a random order of types."""
        used, free = {draft.truck["unit"] for draft in drafts}, []
        for row in self._rng.permutation(len(self._mine.truck_types)):
            first, count = self._mine.truck_types[["first_unit", "available"]][row].item()
            units = sorted(set(range(first, first + count)) - used)
            free += [unused_route(self._mine, row, unit) for unit in units]
        return free


def unused_route(mine: Mine, truck_type: int, unit: int) -> Route:
    route = new_route(truck_type, np.zeros(0))
    route.truck["unit"], route.truck["break_at"] = unit, mine.units["break_at"][unit]
    return route


def _fill(draft: Draft, loads: list[Row]) -> None:
    """Takes from the loads as many as it has time for. One for a closed dump is let go."""
    while loads and draft.spare_min > 0:
        if draft.add(loads[-1]):
            if draft.spare_min < 0:
                draft.drop()
                return
            draft.truck["is_changed"] = True
        loads.pop()


def _routes(drafts: list[Draft]) -> list[Route]:
    """None, if some truck cannot end its shift by the rules."""
    if any(len(draft.trips) < draft.fewest_trips for draft in drafts):
        return []
    return [draft.route() for draft in drafts if draft.trips]
