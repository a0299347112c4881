"""What a plan's cost is made of, and what the same work would cost with diesel trucks."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from problem.mine.analysis.work import Roadbook, Work, column
from problem.mine.scenario import Scenario, TruckType
from problem.mine.solution import Solution


class Account(NamedTuple):
    """The first five add up to the cost."""

    energy: float
    carbon: float
    labour: float
    trucks: float
    maintenance: float
    co2_kg: float


def account(scenario: Scenario, work: Work, kpis: Mapping[str, float]) -> Account:
    running = _running_costs(scenario, work, work)
    return Account(kpis["energy_cost"], kpis["carbon_cost"], *running, kpis["co2_kg"])


def diesel_twins(scenario: Scenario) -> dict[int, int]:
    """For each electric type, the diesel type nearest in payload, as rows of the trucks' table.

    It is empty unless some diesel type has a fuel use, and diesel has a price or emits CO2.
    """
    trucks, prices = scenario.trucks, scenario.prices
    diesels = [row for row, truck in enumerate(trucks) if _burns_fuel(truck)]
    if not diesels or not (prices.diesel_per_l or prices.diesel_kg_per_l):
        return {}
    payloads = column(trucks, "payload_t")
    return {
        row: diesels[np.abs(payloads[diesels] - truck.payload_t).argmin()]
        for row, truck in enumerate(trucks)
        if truck.power == "electric" and truck.count
    }


def diesel_account(roadbook: Roadbook, work: Work, twins: Mapping[int, int]) -> Account | None:
    """The paper's Table 4: the same trucks, drives and hours, with each electric one a diesel.

    None if the plan has no truck with a twin.
    """
    scenario, prices = roadbook.scenario, roadbook.scenario.prices
    kinds = np.array([twins.get(row, row) for row in range(len(scenario.trucks))])
    swapped = kinds[work.trips["type"]]
    if (swapped == work.trips["type"]).all():
        return None
    twin_work = roadbook.work(Solution(work.trips), driven_by=swapped)
    litres = float(twin_work.litres.sum())
    co2_kg = litres * prices.diesel_kg_per_l
    running = _running_costs(scenario, twin_work, timed_as=work)
    return Account(litres * prices.diesel_per_l, co2_kg * prices.carbon_per_kg, *running, co2_kg)


def _running_costs(scenario: Scenario, work: Work, timed_as: Work) -> tuple[float, float, float]:
    """Labour, the trucks' fixed cost, and maintenance."""
    trucks, first = scenario.trucks, work.is_first
    return (
        float(column(trucks, "labour_per_h")[work.kind[first]] @ timed_as.spans_min / 60),
        float(column(trucks, "cost_per_shift")[work.kind[first]].sum()),
        float(column(trucks, "maintenance_per_km")[work.kind] @ work.km),
    )


def _burns_fuel(truck: TruckType) -> bool:
    return truck.power == "diesel" and truck.loaded_per_km + truck.empty_per_km > 0
