"""What a plan's cost is made of, and what the same work would cost with diesel trucks."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from problem.mine.evaluation.timeline import Timeline, timeline
from problem.mine.rates import COST_PARTS, priced, rate_table
from problem.mine.records import column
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


def account(scenario: Scenario, times: Timeline, kpis: Mapping[str, float]) -> Account:
    """A timeline does not follow the batteries, so what depends on energy is the KPIs'."""
    energy, carbon, co2_kg = kpis["energy_cost"], kpis["carbon_cost"], kpis["co2_kg"]
    return _account(scenario, times, times)._replace(energy=energy, carbon=carbon, co2_kg=co2_kg)


def diesel_twins(scenario: Scenario) -> dict[int, int]:
    """For each electric type, the diesel type nearest in payload, as rows of the trucks' table.

    It is empty unless some diesel type has a fuel use, and diesel has a price or emits CO2.
    """
    trucks, rates = scenario.trucks, rate_table(scenario)
    diesels = [row for row, truck in enumerate(trucks) if _burns_fuel(truck)]
    if not diesels or not (rates["cost"]["litre"].any() or rates["co2_kg"]["litre"].any()):
        return {}
    payloads = column(trucks, "payload_t")
    return {
        row: diesels[np.abs(payloads[diesels] - truck.payload_t).argmin()]
        for row, truck in enumerate(trucks)
        if truck.power == "electric" and truck.count
    }


def diesel_account(scenario: Scenario, times: Timeline, twins: Mapping[int, int]) -> Account | None:
    """The paper's Table 4: the same trucks, drives and hours, with each electric one a diesel.

    None if the plan has no truck with a twin.
    """
    swapped = np.array([twins.get(row, row) for row in range(len(scenario.trucks))])[times.type]
    if (swapped == times.type).all():
        return None
    solution = Solution(times.trips, times.ends.duties)
    return _account(scenario, timeline(scenario, solution, swapped), timed_as=times)


def _account(scenario: Scenario, times: Timeline, timed_as: Timeline) -> Account:
    rates = rate_table(scenario)[times.type]
    km, _, _, litres = 2 * np.array(times.detour) + times.approach + times.haul
    km[times.is_first] += times.ends.detour.km
    litres[times.is_first] += times.ends.detour.litres

    def figure(name: str) -> float:
        paid = priced(rates[name][times.is_first], minute=timed_as.spans_min, truck=1)
        return float(priced(rates[name], km=km, litre=litres).sum() + paid.sum())

    return Account(*map(figure, (*COST_PARTS, "co2_kg")))


def _burns_fuel(truck: TruckType) -> bool:
    return truck.power == "diesel" and truck.loaded_per_km + truck.empty_per_km > 0
