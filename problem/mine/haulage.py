"""A mine as a problem that any algorithm can search."""

from collections.abc import Sequence
from itertools import cycle, islice

import numpy as np

from problem.arrays import Floats, Ints
from problem.errors import InputError, suggestion
from problem.mine.engine.layout import chargers_by_dump, shovel_groups
from problem.mine.engine.records import NONE, Table
from problem.mine.engine.scoring import CONSTRAINTS
from problem.mine.engine.simulator import Simulator
from problem.mine.flow import Flows, trade_offs
from problem.mine.kpis import KPIS, MAXIMISED
from problem.mine.plan import PLAN_TRIP, Plan
from problem.mine.scenario import Scenario

# Sums taken in another order differ in their last bits, which must not make plans look distinct.
_DECIMALS = 6


class MineProblem:
    """Variables in [0, 1] that set quotas and a dispatch policy, scored by simulating the shift."""

    def __init__(self, scenario: Scenario, objectives: Sequence[str] | None = None) -> None:
        self.scenario = scenario
        self.objective_names = _checked(scenario.objectives if objectives is None else objectives)
        self.maximised = np.array([name in MAXIMISED for name in self.objective_names])
        self.n_objectives = len(self.objective_names)
        self._simulator = Simulator(scenario)
        self.lower = np.zeros(self._simulator.genome.size)
        self.upper = np.ones(self._simulator.genome.size)

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        """The objectives, with maximised ones negated, and the constraints."""
        scores, _ = self._simulator.run(self._genes(X))
        values = _rounded(np.column_stack([scores[name] for name in self.objective_names]))
        constraints = np.column_stack([scores[name] for name in CONSTRAINTS])
        return np.where(self.maximised, -values, values), constraints

    def prepare(self) -> None:
        """Compiles the simulator, so that other processes find it in the cache."""
        self.evaluate(self.lower[None])

    def warm_start(self, count: int, rng: np.random.Generator) -> Floats:
        """The relaxation's trade-offs in turn, each time under another dispatch policy."""
        orders = [self._orders(flows) for flows in trade_offs(self.scenario, self.objective_names)]
        genes = [
            self._simulator.genome.encode(*order, rng) for order in islice(cycle(orders), count)
        ]
        return np.reshape(genes, (-1, len(self.lower)))

    def plan(self, variables: Floats) -> Plan:
        """The plan that one candidate stands for."""
        scores, trips = self._simulator.run(self._genes(np.atleast_2d(variables)))
        kpis = {name: float(_rounded(scores[name])[0]) for name in KPIS}
        return Plan(self.scenario, self._in_scenario_terms(trips), kpis)

    def _genes(self, X: Floats) -> Floats:
        genes = np.asarray(X, dtype=float)
        if genes.ndim != 2 or genes.shape[1] != len(self.lower):
            raise InputError(f"X has shape {genes.shape}, not rows of {len(self.lower)} variables")
        if np.isnan(genes).any():
            raise InputError("X holds NaN; every variable must be a number from 0 to 1")
        return genes.clip(0, 1)

    def _orders(self, flows: Flows) -> tuple[Ints, Ints]:
        shovels = [group[0] for group in shovel_groups(self.scenario)]
        dumps, trucks = self.scenario.dumps, self.scenario.trucks
        trips = [
            flows.trips.get((shovels[loader].name, dumps[dump].name, trucks[kind].name), 0)
            for loader, dump, kind in self._simulator.mine.lanes[
                ["loader", "dump", "kind"]
            ].tolist()
        ]
        return np.array(trips), np.array([flows.trucks.get(truck.name, 0) for truck in trucks])

    def _in_scenario_terms(self, logged: Table) -> Table:
        mine, scenario = self._simulator.mine, self.scenario
        logged = logged[np.argsort(logged["truck"], kind="stable")]
        lanes = mine.lanes[logged["lane"]]
        shovel_row = {shovel.name: row for row, shovel in enumerate(scenario.shovels)}
        shovels = [shovel_row[s.name] for group in shovel_groups(scenario) for s in group]
        chargers = [scenario.chargers.index(charger) for charger in chargers_by_dump(scenario)]
        charges = logged["charger"] != NONE
        charger = logged["charger"][charges]

        trips = np.zeros(len(logged), PLAN_TRIP)
        for field in ("charge_start", "charge_min", "maintains", "load_start", "unload_start"):
            trips[field] = logged[field]
        trips["type"], trips["dump"], trips["charger"] = lanes["kind"], lanes["dump"], NONE
        for kind in np.unique(lanes["kind"]):
            own = lanes["kind"] == kind
            trips["truck"][own] = 1 + np.unique(logged["truck"][own], return_inverse=True)[1]
        trips["shovel"] = np.take(shovels, logged["shovel"])
        trips["bay"] = 1 + logged["bay"] - mine.dumps["first_server"][lanes["dump"]]
        trips["charger"][charges] = np.take(chargers, charger)
        trips["pile"][charges] = (
            1 + logged["pile"][charges] - mine.chargers["first_server"][charger]
        )
        return trips


def _checked(objectives: Sequence[str]) -> tuple[str, ...]:
    if not objectives:
        raise InputError("objectives is empty; name at least one KPI, such as cost")
    for position, name in enumerate(objectives):
        if name not in KPIS:
            raise InputError(f"objectives: {name!r} is not a KPI; {suggestion(name, KPIS)}")
        if name in objectives[:position]:
            raise InputError(f"objectives: {name!r} is named twice")
    return tuple(objectives)


def _rounded(values: Floats) -> Floats:
    return values.round(_DECIMALS) + 0.0  # adding 0.0 turns -0.0 into 0.0
