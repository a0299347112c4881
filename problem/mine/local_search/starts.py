"""Where an attempt's first routes come from. Moves seldom change a fleet, so starts choose it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.optimize import linear_sum_assignment

from problem.mine.construction.genome import POLICY, POLICY_SPANS
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.routes import Route, new_route, routes_in
from problem.mine.local_search.goals import Goal
from problem.mine.records import Table
from problem.mine.relaxation import Caution, Flows, circuits_for, flows_for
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
_MOST_CIRCUIT_LANES = 300


class Parents(NamedTuple):
    """The logs of an island's candidates, best for the goal first."""

    improved: list[Table]
    bred: list[Table]


class Start(NamedTuple):
    routes: list[Route]
    kept_share: float = 0.0  # of the shift, from its beginning
    solves: float = 0.0  # of the relaxation, counting a thorough one as several


class Starts:
    def __init__(self, scenario: Scenario) -> None:
        longer = scenario.model_copy(update={"shift_min": _SHIFTS_ALLOWED * scenario.shift_min})
        self._scenario, self._simulator = scenario, Simulator(longer)
        self._mine = self._simulator.mine

    def relaxation(self, goal: Goal, parents: Parents, rng: Generator) -> Start:
        is_first, is_thorough = not parents.improved, rng.random() < 0.15
        caution = Caution(
            use=0.97 if is_first else 1 - min(rng.exponential(0.012), 0.2),
            queues=1.5 if is_first else rng.choice([0.3, 1, 1, 2]),
            noise=0 if is_first else rng.choice([0, 0.005, 0.02]),
        )
        flows = flows_for(self._scenario, goal.weights, goal.limits, caution, rng, is_thorough)
        return Start(self._dispatched(flows) if flows else [], solves=6 if is_thorough else 1)

    def fixed_circuits(self, goal: Goal, parents: Parents, rng: Generator) -> Start:
        if len(self._mine.lanes) > _MOST_CIRCUIT_LANES:
            return Start([])
        flows = circuits_for(self._scenario, goal.weights, goal.limits, rng)
        routes = [
            new_route(self._mine.lanes["type"][lane], lanes)
            for lane, name in enumerate(lane_names(self._simulator))
            if flows and name in flows.circuits
            for lanes in np.array_split(np.full(flows.trips[name], lane), flows.circuits[name])
        ]
        return Start(routes, kept_share=0.8, solves=8)

    def incumbent(self, goal: Goal, parents: Parents, rng: Generator) -> Start:
        """The best plan so far, opened again from some time on."""
        kept_share = max(rng.uniform(-0.4, 0.9), 0)
        return (
            Start(routes_in(self._mine, parents.improved[0]), kept_share)
            if parents.improved
            else Start([])
        )

    def recombination(self, goal: Goal, parents: Parents, rng: Generator) -> Start:
        """Some trucks of the best plan take the lists of those most like them in another."""
        others = [*parents.improved[1:], *parents.bred]
        if not (parents.improved and others):
            return Start([])
        routes = routes_in(self._mine, parents.improved[0])
        donors = routes_in(self._mine, others[rng.integers(max(len(parents.improved) - 1, 1))])
        own_t, donors_t = (
            np.array([self._dump_t(route) for route in own]) for own in (routes, donors)
        )
        unlikeness = np.abs(own_t[:, None] - donors_t).sum(axis=2)
        share = rng.uniform(0.2, 0.6)
        for taker, donor in zip(*linear_sum_assignment(unlikeness), strict=True):
            if rng.random() < share and routes[taker].truck["type"] == donors[donor].truck["type"]:
                routes[taker] = donors[donor]
        return Start(routes)

    def bred(self, goal: Goal, parents: Parents, rng: Generator) -> Start:
        """What GWO, NSGA-II or the hybrid has made of the genes."""
        return Start(routes_in(self._mine, parents.bred[0]) if parents.bred else [])

    def _dispatched(self, flows: Flows) -> list[Route]:
        """In a longer shift, so that no load is left out."""
        genome, policy = self._simulator.genome, np.zeros(1, POLICY)
        lane_t, trucks = laid_out(self._simulator, flows)
        for name, value in _POLICY.items():
            policy[name] = value
        no_bias = np.full((1, len(self._mine.shovel_groups) + len(POLICY_SPANS)), 0.5)
        orders = genome.decode(genome.encode(lane_t[None], trucks[None], no_bias))
        dump_t = np.bincount(self._mine.lanes["dump"], lane_t, len(self._mine.dumps)).astype(float)
        shifts = self._simulator.follow(orders._replace(policy=policy, dump_t=dump_t[None]))
        return routes_in(self._mine, shifts.trips)

    def _dump_t(self, route: Route) -> Table:
        """By type and dump."""
        lanes, dumps = self._mine.lanes[route.trips["lane"]], len(self._mine.dumps)
        places = lanes["type"] * dumps + lanes["dump"]
        return np.bincount(places, lanes["payload_t"], dumps * len(self._mine.truck_types))


# Each kind of start, under the name that its plans are credited to, and how often it is tried.
STARTS: dict[str, tuple[Callable[[Starts, Goal, Parents, Generator], Start], float]] = {
    "relaxation": (Starts.relaxation, 0.5),
    "incumbent": (Starts.incumbent, 0.22),
    "recombination": (Starts.recombination, 0.14),
    "bred": (Starts.bred, 0.1),
    "fixed circuits": (Starts.fixed_circuits, 0.04),
}
