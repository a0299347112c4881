"""Where an attempt's first routes come from. Moves seldom change a fleet, so starts choose it."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.optimize import linear_sum_assignment

from problem.errors import InputError
from problem.mine.construction.genome import POLICY, POLICY_SPANS
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.routes import Route, new_route, routes_in
from problem.mine.evaluation.scoring import score_of
from problem.mine.evaluation.tables import Log
from problem.mine.local_search.effort import breadth
from problem.mine.local_search.goals import Goal
from problem.mine.local_search.memory import Memory
from problem.mine.records import Table
from problem.mine.relaxation import Caution, Flows, circuits_for, flows_for, suits_circuits
from problem.mine.scenario import Scenario
from problem.mine.warm_start import laid_out, lane_names

_SHIFTS_ALLOWED = 1.25
# It drives little and does not mind queues, which are easier for local search to remove.
_POLICY = {
    "time_focus": 0.3,
    "wait_weight": 0.7,
    "clash_weight": 0.3,
    "pace_weight": 60,
    "long_first": 1,
    "pull_min": 10,
    "stray_min": 5,
    "start_focus": 1,
    "charge_to": 1,
    "charge_margin": 1,
    "maintenance_spread": 0.2,
}
RELAXATION, CIRCUITS, LAST_TRIPS = "relaxation", "fixed circuits", "last trips"
_FIRST_STARTS = {0: [RELAXATION], 1: [CIRCUITS, RELAXATION]}  # by the attempts begun
_FIRST_SPARE, _MOST_SPARE = 0.025, 0.25  # of the trucks' time; the first, at usual breadth
_BEST_FLEET_CHANCE, _THOROUGH_CHANCE, _BENT_CHANCE = 0.45, 0.15, 0.7
_KEPT_FLEET_CHANCE = 0.5  # after an overrun
_LEAST_LOSS = 0.008  # of the trucks' time, between flows and a plan made from them
# Beside a cliff, a truck more is sure to gain a little. Some attempts ask for more than that.
_AMBITIOUS_CHANCE, _AMBITION = 0.5, 0.015
_CIRCUITS_ROOM, _FEW_CHANGES = 0.02, 0.1
_TRIPS_REFINED = (1.5, 6)  # of each truck


class Brief(NamedTuple):
    """improved, bred: the logs of the island's candidates, best for the goal first."""

    goal: Goal
    improved: list[Log]
    bred: list[Log]
    memory: Memory
    rng: Generator
    room: float | None = None  # the best plan's gap to the bound, if that is its goal and known


class Start(NamedTuple):
    routes: list[Route]  # none if this kind of start does not apply
    kept_share: float = 0.0  # of what is left of the shift
    work: float = 0.0  # in nominal microseconds
    queues: float = 1.0  # that its routes are expected to meet, against the usual estimate
    is_best_plan: bool = False
    rolls: bool = True  # whether a window rolls through the rest of the shift, or takes it all in


class Starts:
    def __init__(self, scenario: Scenario) -> None:
        longer = scenario.model_copy(update={"shift_min": _SHIFTS_ALLOWED * scenario.shift_min})
        self._scenario, self._simulator = scenario, Simulator(longer)
        self._mine = self._simulator.mine

    def in_turn(self, brief: Brief, left_out: str) -> Iterator[tuple[str, Start]]:
        """Each kind by name, in a random order. An island's first attempts have a kind set."""
        if left_out and left_out not in STARTS:
            raise InputError(f"without_move {left_out!r} is not one of {', '.join(STARTS)}")
        names, is_best = [name for name in STARTS if name != left_out], brief.goal.is_for_best
        odds = np.array(
            [STARTS[own].odds_for_best if is_best else STARTS[own].odds_elsewhere for own in names]
        )
        order = brief.rng.choice(names, len(odds), replace=False, p=odds / odds.sum())
        first = [own for own in _FIRST_STARTS.get(brief.memory.begun, ()) if own in names]
        for name in dict.fromkeys([*first, *order.tolist()]):
            yield name, STARTS[name].make(self, brief)

    def relaxation(self, brief: Brief) -> Start:
        goal, rng, memory = brief.goal, brief.rng, brief.memory
        is_thorough = memory.begun > 0 and goal.is_for_best and rng.random() < _THOROUGH_CHANCE
        caution = self._caution(memory, rng)
        is_ambitious = not goal.is_for_best and rng.random() < _AMBITIOUS_CHANCE
        gain = _LEAST_LOSS + _AMBITION * is_ambitious
        to_beat = goal.to_beat - gain * goal.typical["fleet_min"]
        flows = flows_for(
            self._scenario, goal.weights, goal.limits, caution, rng, is_thorough, to_beat
        )
        routes = self._dispatched(flows) if flows.trips else []
        if not memory.begun or (memory.spare > _LEAST_LOSS and rng.random() < _KEPT_FLEET_CHANCE):
            for route in routes:  # or moves would undo the caution, by emptying a truck
                route.truck["kept"] = 1
        return Start(
            routes,
            work=flows.work,
            queues=1 if goal.limits_queues else min(caution.queues, 1),
        )

    def fixed_circuits(self, brief: Brief) -> Start:
        """For a best plan that is far from its bound, and elsewhere if they have done well."""
        goal, memory = brief.goal, brief.memory
        if goal.is_for_best:
            is_wanted = memory.tries_circuits and (
                brief.room is None or brief.room > _CIRCUITS_ROOM
            )
        else:
            is_wanted = goal.typical["shovel_changes"] < _FEW_CHANGES * goal.typical["trips"]
        if not (is_wanted and self._suits_circuits):
            return Start([])
        flows = circuits_for(self._scenario, goal.weights, goal.limits, brief.rng, goal.to_beat)
        memory.tries_circuits = bool(flows.circuits)
        routes = [
            new_route(self._mine.lanes["type"][lane], lanes)
            for lane, name in enumerate(lane_names(self._simulator))
            if name in flows.circuits
            for lanes in np.array_split(np.full(flows.trips[name], lane), flows.circuits[name])
        ]
        return last_trips_of(routes, brief.rng)._replace(work=flows.work, queues=0)

    def incumbent(self, brief: Brief) -> Start:
        """The best plan, or a better one that breaks the limits, reopened from some time on."""
        goal, logs, rng = brief.goal, brief.improved, brief.rng
        if rng.random() < _BENT_CHANCE and not goal.limits_queues:  # that takes more trucks
            logs = sorted(logs, key=lambda log: goal.value(score_of(self._mine, log)))
        kept_share = max(rng.uniform(-0.5, 0.9), 0)
        return Start(self._routes_in_first(logs), kept_share, is_best_plan=True)

    def last_trips(self, brief: Brief) -> Start:
        """The best plan so far, to have the end of its shift refined."""
        routes = self._routes_in_first(brief.improved)
        return last_trips_of(routes, brief.rng)._replace(is_best_plan=True)

    def recombination(self, brief: Brief) -> Start:
        """Some trucks of the best plan take the lists of those most like them in another."""
        others, rng = brief.improved[1:] or brief.bred, brief.rng
        if not (brief.improved and others):
            return Start([])
        routes = self._routes_in_first(brief.improved)
        donors = routes_in(self._mine, others[rng.integers(len(others))])
        own_t, donors_t = (
            np.array([self._dump_t(route) for route in own]) for own in (routes, donors)
        )
        unlikeness = np.abs(own_t[:, None] - donors_t).sum(axis=2)
        share = rng.uniform(0.2, 0.6)
        for taker, donor in zip(*linear_sum_assignment(unlikeness), strict=True):
            if rng.random() < share and routes[taker].truck["type"] == donors[donor].truck["type"]:
                donors[donor].truck["unit"] = routes[taker].truck["unit"]
                routes[taker] = donors[donor]
        return Start(routes)

    def bred(self, brief: Brief) -> Start:
        """What GWO, NSGA-II or the hybrid has made of the genes."""
        return Start(self._routes_in_first(brief.bred))

    def _caution(self, memory: Memory, rng: Generator) -> Caution:
        """A first plan had better be sure than good. So had all in a broad mine, which gets few."""
        spare, is_broad = _FIRST_SPARE * breadth(self._mine), rng.random() < breadth(self._mine) - 1
        if not memory.begun:
            return Caution(use=1 - spare * breadth(self._mine) ** 0.5, queues=1.5)
        if is_broad:
            spare = spare * rng.uniform(0.85, 1.05) + memory.spare
            return Caution(use=1 - min(spare, _MOST_SPARE), queues=1.5)
        return Caution(
            use=1 - min(rng.exponential(0.01) + memory.spare * rng.uniform(0.5, 1.5), _MOST_SPARE),
            queues=rng.choice([0.1, 0.6, 1, 1, 1.5, 2]),
            noise=rng.choice([0, 0.005, 0.02]),
            fleet=rng.geometric(_BEST_FLEET_CHANCE) - 1,
        )

    @cached_property
    def _suits_circuits(self) -> bool:
        return suits_circuits(self._scenario)

    def _routes_in_first(self, logs: list[Log]) -> list[Route]:
        return routes_in(self._mine, logs[0]) if logs else []

    def _dispatched(self, flows: Flows) -> list[Route]:
        """In a longer shift, so that no load is left out."""
        genome, policy = self._simulator.genome, np.zeros(1, POLICY)
        lane_t, trucks = laid_out(self._simulator, flows)
        for name, value in _POLICY.items():
            policy[name] = value
        no_bias = np.full((1, len(self._mine.shovel_groups) + len(POLICY_SPANS)), 0.5)
        orders = genome.decode(genome.encode(lane_t[None], trucks[None], no_bias))
        dump_t = np.bincount(self._mine.lanes["dump"], lane_t, len(self._mine.dumps)).astype(float)
        shifts = self._simulator.dispatch(orders._replace(policy=policy, dump_t=dump_t[None]))
        return routes_in(self._mine, shifts.log)

    def _dump_t(self, route: Route) -> Table:
        """By type and dump."""
        lanes, dumps = self._mine.lanes[route.trips["lane"]], len(self._mine.dumps)
        places = lanes["type"] * dumps + lanes["dump"]
        return np.bincount(places, lanes["payload_t"], dumps * len(self._mine.truck_types))


def last_trips_of(routes: list[Route], rng: Generator, left_share: float = 1.0) -> Start:
    """left_share: how much of the shift is yet to come."""
    trips = sum(len(route.trips) for route in routes)
    opened = rng.uniform(*_TRIPS_REFINED) * len(routes) / max(trips, 1) / left_share
    return Start(routes, max(1 - opened, 0), rolls=False)


class Kind(NamedTuple):
    """The best plan of all is worth refining. The rest are soon replaced."""

    make: Callable[[Starts, Brief], Start]
    odds_for_best: float
    odds_elsewhere: float


# Under the names that their plans are credited to.
STARTS = {
    RELAXATION: Kind(Starts.relaxation, 0.38, 0.68),
    "incumbent": Kind(Starts.incumbent, 0.22, 0.14),
    LAST_TRIPS: Kind(Starts.last_trips, 0.2, 0.05),
    "recombination": Kind(Starts.recombination, 0.13, 0.08),
    "bred": Kind(Starts.bred, 0.07, 0.05),
    CIRCUITS: Kind(Starts.fixed_circuits, 0.15, 0.15),
}
