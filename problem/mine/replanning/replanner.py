"""Local search for the rest of a shift: the usual attempts, from starts that keep the past."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import inf

import numpy as np

from problem.local_search import Task
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.routes import Route, new_routes, routes_in
from problem.mine.evaluation.tables import Log
from problem.mine.evaluation.timetable import STOPS_A_TRIP
from problem.mine.kpis import CHANGED_LISTS, Limit
from problem.mine.local_search.improver import Improver
from problem.mine.local_search.starts import LAST_TRIPS, Brief, Start, last_trips_of
from problem.mine.records import Row
from problem.mine.replanning.closures import trip_min
from problem.mine.replanning.mending import Mender, cut_short
from problem.mine.replanning.opening import opening_of
from problem.mine.replanning.past import Past
from problem.mine.replanning.stops import stops_by_truck
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

OLD_PLAN, OLD_FRONT, AFRESH, INCUMBENT = "old plan", "old front", "afresh", "incumbent"
_ODDS = {OLD_PLAN: 0.32, OLD_FRONT: 0.12, AFRESH: 0.06, INCUMBENT: 0.35, LAST_TRIPS: 0.15}
_STRETCH_DOUBT = (0.97, 1.03)
_WIDE_DOUBT = (1.0, 1.8)  # while no plan will do, since a draft cannot see all the waiting ahead
_FIRST_STRETCH = 1.12  # a first plan had better be sure than good
_FEWER_TRUCKS_CHANCE = 0.85
_MENDING_US = 60  # nominal, for each trip


class Replanner(Improver):
    """others: the old run's other plans, whose trips from now on may suit better."""

    def __init__(
        self,
        simulator: Simulator,
        objectives: Sequence[str],
        limits: Sequence[Limit],
        scenario: Scenario,
        past: Past,
        others: Sequence[Solution] = (),
    ) -> None:
        super().__init__(simulator, objectives, limits, past.with_ways_back(simulator.mine))
        self._scenario, self._past, self._others = scenario, past, others
        self._opening = self._start = opening_of(scenario, self.mine, past)
        self._now_min, self._old_log = past.now_min, past.solution.to_log(self.mine)

    def compile(self) -> None:
        self.driven(self.old_routes())

    def old_routes(self) -> list[Route]:
        return self._past.routes_in(self.mine, self._old_log)

    def stopping_routes(self) -> list[Route]:
        """With no more trips than the rules ask for."""
        return cut_short(self.mine, self._start, self.old_routes())

    def driven(self, routes: list[Route]) -> Solution:
        """With their charging planned, whether or not they keep the limits."""
        log = self.log_of(new_routes(self.mine, routes), self._old_log)
        return self._past.completed(Solution.from_log(self.mine, log))

    def _starts_in_turn(self, brief: Brief, task: Task) -> Iterator[tuple[str, Start]]:
        names = brief.rng.choice(list(_ODDS), len(_ODDS), replace=False, p=list(_ODDS.values()))
        # Until it has tried to do without the trucks that it added, refining is no use.
        is_early = brief.memory.begun < 1 + self._has_added_trucks(brief)
        for name in [OLD_PLAN, OLD_FRONT, AFRESH] if is_early else names.tolist():
            if name == AFRESH:
                routes = [
                    Route(truck, trips[: truck["kept"]]) for truck, trips in self.old_routes()
                ]
                yield name, self._mended(routes, brief)
            elif name == OLD_PLAN:
                yield name, self._mended(self.old_routes(), brief)
            elif name == OLD_FRONT and self._others:
                other = self._others[int(brief.rng.integers(len(self._others)))]
                yield name, self._mended(self._with_tails_of(other), brief)
            elif name != OLD_FRONT and brief.improved:
                yield name, self._refined(name, brief)

    def _refined(self, name: str, brief: Brief) -> Start:
        routes, rng = self._past.routes_in(self.mine, brief.improved[0]), brief.rng
        if brief.goal.to_beat == inf or self._objectives == ("tonnes",):
            return self._mended(routes, brief)
        for truck, trips in routes:
            truck["kept"] += truck["kept"] == len(trips) and self._start.idle_min[truck["unit"]] > 0
        if name == LAST_TRIPS:
            left_share = 1 - self._now_min / self.mine.shift_min
            return last_trips_of(routes, rng, left_share)._replace(is_best_plan=True)
        return Start(routes, max(rng.uniform(-0.5, 0.9), 0), is_best_plan=True)

    def _mended(self, routes: list[Route], brief: Brief) -> Start:
        fleets = [own.value for own in brief.goal.limits if own.kpi == "trucks" and own.is_most]
        if self._has_added_trucks(brief) and brief.rng.random() < _FEWER_TRUCKS_CHANCE:
            fleets.append(brief.goal.typical["trucks"] - 1)
        wanted_t, payload_t = self.mine.dumps["min_t"], self.mine.lanes["payload_t"].max()
        if brief.memory.targets and brief.memory.targets.are_ceilings:
            wanted_t = self.mine.dumps["max_t"] - payload_t / 2
        doubts = _STRETCH_DOUBT if brief.goal.to_beat < inf else _WIDE_DOUBT
        doubt = brief.rng.uniform(*doubts) if brief.memory.begun else _FIRST_STRETCH
        mender = Mender(self.mine, self._start, self._stretch * doubt, brief.rng)
        mended = mender.mended(routes, wanted_t, min(fleets, default=inf))
        return Start(mended, work=_MENDING_US * len(self._old_log.trips))

    def _has_added_trucks(self, brief: Brief) -> bool:
        """The best plan so far. Moves seldom take a truck out again, so a start has to."""
        return brief.goal.to_beat < inf and brief.goal.typical["trucks"] > len(self._past.reached)

    def _with_tails_of(self, other: Solution) -> list[Route]:
        """Each truck goes on as one of its type does in the other plan."""
        log = other.to_log(self._simulator.mine)
        is_coming = (log.trips["load_start"] > self._now_min) & ~other.trips["turns_back"]
        tails = routes_in(self.mine, Log(log.trips[is_coming]))
        routes = []
        for truck, trips in self.old_routes():
            like = [at for at, tail in enumerate(tails) if tail.truck["type"] == truck["type"]]
            if like and truck["kept"] <= len(trips):
                trips = np.concatenate(
                    [trips[: truck["kept"]], tails.pop(like[0]).trips], dtype=trips.dtype
                )
                truck["is_changed"] = True
            routes.append(Route(truck, trips))
        return routes

    @cached_property
    def _stretch(self) -> float:
        """As the old plan had it, for the trips that are yet to come."""
        log, planned_min, bare_min = self._old_log.trips, 0.0, 0.0
        stops = stops_by_truck(self._scenario, self._past.handed_out)
        for own, reached in zip(stops, self._past.reached, strict=True):
            if len(coming := own[own["number"] >= STOPS_A_TRIP * reached.trips]):
                planned_min += coming["end"][-1] - coming["leaves"][0]
                trips = log[np.unique(coming["trip"])]
                bare_min += trip_min(self.mine, trips["origin"], trips["lane"]).sum()
        return float(np.clip(planned_min / bare_min, 1, 2)) if bare_min else 1.0

    def _log(self, task: Task, row: int) -> Log:
        return super()._log(task, row) if task.solutions[row] else self._old_log

    def _score(self, log: Log) -> Row:
        score = super()._score(log)
        score[CHANGED_LISTS] = len(self._past.changed_lists(Solution.from_log(self.mine, log)))
        if log is self._old_log:  # which takes no notice of the new downtime
            score["shortfall"] = 1
        return score
