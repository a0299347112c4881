"""What becomes of the trucks that are on their way to a station which has closed."""

from dataclasses import replace

import numpy as np

from problem.mine.evaluation.tables import Mine
from problem.mine.evaluation.timetable import LOAD, STOPS_A_TRIP
from problem.mine.records import Row
from problem.mine.replanning.closures import (
    is_open,
    loads_soon,
    open_lanes,
    stand_ins,
    trip_min,
)
from problem.mine.replanning.past import Past, Reached
from problem.mine.replanning.stops import stops_by_truck
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution


def diverted(scenario: Scenario, stopped: Mine, in_effect: Mine, past: Past) -> Past:
    """Each takes another shovel or dump if it can, and otherwise drives back empty.

    scenario, stopped: the mine without the new downtime, and with it.
    in_effect: with the downtime put off until the loads under way are done.
    """
    solution = Solution(past.solution.trips.copy(), past.solution.duties)
    log, reached = solution.to_log(past.with_ways_back(stopped)).trips, list(past.reached)
    for truck, stops in enumerate(stops_by_truck(scenario, solution)):
        is_committed = stops["number"] < STOPS_A_TRIP * reached[truck].trips
        coming = stops[is_committed & (stops["number"] >= reached[truck].stop)]
        for load in coming[coming["kind"] == LOAD]:
            diversion = _Diversion(stopped, solution, log[load["trip"]], load, past.now_min)
            is_on_the_way = reached[truck].has_set_out and coming["kind"][0] == LOAD
            reached[truck] = diversion.made(reached[truck], is_on_the_way, in_effect)
            if solution.trips["turns_back"][load["trip"]]:
                diversion.wait_for_breaks(scenario, solution.duties["breaks"][truck])
        if reached[truck].stop % STOPS_A_TRIP == LOAD + 1:
            # It may be on the way back already, from an earlier replan.
            turns_back = solution.trips["turns_back"][coming["trip"][0]]
            reached[truck] = Reached(reached[truck].stop + 1) if turns_back else reached[truck]
    _reconnect(scenario, solution)
    return replace(past, solution=solution, reached=reached)


def _reconnect(scenario: Scenario, solution: Solution) -> None:
    """With no road from a truck's new dump to its next face, it repeats the trip before."""
    roads, trips = {(road.face, road.dump) for road in scenario.roads}, solution.trips
    for at in np.flatnonzero(~solution.is_first):
        trip, before = trips[at], trips[at - 1]
        way = scenario.shovels[trip["shovel"]].face, scenario.dumps[before["dump"]].name
        if way not in roads:
            trip["shovel"], trip["dump"], trip["bay"] = before["shovel"], before["dump"], 1


class _Diversion:
    """Of a trip that a truck is committed to, and has yet to load for. It changes the solution."""

    def __init__(self, mine: Mine, solution: Solution, logged: Row, load: Row, now_min: float):
        self._mine, self._load, self._now_min = mine, load, now_min
        self._trip, self._origin = solution.trips[load["trip"]], int(logged["origin"])
        self._lane, self._arrival = int(logged["lane"]), max(float(load["arrival"]), now_min)

    def made(self, reached: Reached, is_on_the_way: bool, in_effect: Mine) -> Reached:
        mine, lane, number = self._mine, self._mine.lanes[self._lane], int(self._load["number"])
        if self._trip["turns_back"]:
            return Reached(number + 2)
        if number == LOAD:  # any wait would move the start of its shift, which is past
            return self._turn_back(self._when_down(in_effect, float(self._load["start"])), reached)
        its_turn = max(self._arrival, float(self._load["start"]))
        if is_open(mine, self._lane, its_turn):
            return reached
        leaves = its_turn - mine.returns["minutes"][lane["type"], self._origin, lane["face"]]
        lanes = open_lanes(mine, lane["type"], self._origin, leaves)
        if is_on_the_way:
            lanes = lanes[mine.lanes["face"][lanes] == lane["face"]]
        if len(lanes := stand_ins(mine, self._lane, lanes)):
            # The shortest, since any charge before it was planned for another trip.
            self._take(int(lanes[trip_min(mine, self._origin, lanes).argmin()]))
        elif is_on_the_way and not loads_soon(mine, lane, its_turn):
            return self._turn_back(self._when_down(in_effect, self._arrival), reached)
        return reached

    def wait_for_breaks(self, scenario: Scenario, starts: Row) -> None:
        trip = self._trip
        for start, own in zip(starts, scenario.breaks, strict=False):
            late = start + own.minutes - trip["load_start"]
            if start < max(self._now_min, trip["load_start"]) and late > 0:
                trip["load_start"] += late
                trip["unload_start"] += late

    def _when_down(self, mine: Mine, ready: float) -> float:
        """It may only leave while a shovel is down, which may be just after it is ready to."""
        group = mine.shovel_groups[mine.lanes["group"][self._lane]]
        starts = [
            start
            for server in mine.servers[group["first_server"] : group["end_server"]]
            for start, end in mine.downtime[server["first_window"] : server["end_window"]].tolist()
            if end > ready
        ]
        return max(ready, min(starts, default=ready))

    def _turn_back(self, leaves: float, reached: Reached) -> Reached:
        """To the nearest dump that has a charger, or to the one that it was bound for."""
        mine, lane = self._mine, self._mine.lanes[self._lane]
        lanes = mine.lane_of[lane["type"], lane["group"]]
        is_safe = mine.dumps["end_charger"] > mine.dumps["first_charger"]
        is_safe |= (lanes == self._lane) | (mine.truck_types["full_kwh"][lane["type"]] == 0)
        back_min = mine.returns["minutes"][lane["type"], :-1, lane["face"]]
        dump = int(np.where(is_safe & (lanes >= 0), back_min, np.inf).argmin())
        arrival = leaves + back_min[dump]
        next_min = trip_min(mine, dump, open_lanes(mine, lane["type"], dump, arrival))
        if (
            arrival + next_min.min(initial=np.inf) > mine.shift_min
            and not reached.stop % STOPS_A_TRIP
        ):
            return Reached(reached.stop)  # a shift ends with a load, so this drive is left out
        trip = self._trip
        trip["turns_back"], trip["dump"], trip["bay"] = True, dump, 1
        trip["load_start"], trip["unload_start"] = leaves, arrival
        return Reached(int(self._load["number"]) + 2)

    def _take(self, row: int) -> None:
        lane = self._mine.lanes[row]
        server = self._mine.shovel_groups["first_server"][lane["group"]]
        self._trip["shovel"], self._trip["dump"] = self._mine.shovel_rows[server], lane["dump"]
        self._trip["bay"] = 1
