"""Turns the simulator's score and log into a plan that stands without it."""

import numpy as np

from problem.arrays import Floats
from problem.mine.construction.simulator import Shifts, Simulator
from problem.mine.evaluation.layout import chargers_by_dump
from problem.mine.kpis import KPIS
from problem.mine.plan import Plan
from problem.mine.records import NONE, Table
from problem.mine.shovels import shovel_groups
from problem.mine.trips import PLAN_TRIP

_DECIMALS = 6


def to_plan(simulator: Simulator, shifts: Shifts) -> Plan:
    """That of the last of the shifts."""
    kpis = {name: float(rounded(shifts.scores[name])[-1]) for name in KPIS}
    return Plan(simulator.scenario, in_scenario_terms(simulator, shifts.trips), kpis)


def rounded(kpis: Floats) -> Floats:
    """Sums taken in another order differ in their last bits, which must not tell plans apart."""
    return kpis.round(_DECIMALS) + 0.0  # adding 0.0 turns -0.0 into 0.0


def in_scenario_terms(simulator: Simulator, logged: Table) -> Table:
    mine, scenario = simulator.mine, simulator.scenario
    logged = logged[np.argsort(logged["truck"], kind="stable")]
    lanes = mine.lanes[logged["lane"]]
    shovel_row = {shovel.name: row for row, shovel in enumerate(scenario.shovels)}
    shovels = [shovel_row[s.name] for group in shovel_groups(scenario).values() for s in group]
    chargers = [scenario.chargers.index(charger) for charger in chargers_by_dump(scenario)]
    charges = logged["charger"] != NONE
    charger = logged["charger"][charges]

    trips = np.zeros(len(logged), PLAN_TRIP)
    for field in ("charge_start", "charge_min", "maintains", "load_start", "unload_start"):
        trips[field] = logged[field]
    trips["type"], trips["dump"], trips["charger"] = lanes["type"], lanes["dump"], NONE
    for truck_type in np.unique(lanes["type"]):
        own = lanes["type"] == truck_type
        trips["truck"][own] = 1 + np.unique(logged["truck"][own], return_inverse=True)[1]
    trips["shovel"] = np.take(shovels, logged["shovel"])
    trips["bay"] = 1 + logged["bay"] - mine.dumps["first_server"][lanes["dump"]]
    trips["charger"][charges] = np.take(chargers, charger)
    trips["pile"][charges] = 1 + logged["pile"][charges] - mine.chargers["first_server"][charger]
    return trips
