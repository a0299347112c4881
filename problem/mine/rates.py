"""Every price of the mine: what a unit of each thing that a truck uses adds to each figure."""

from typing import Any, NamedTuple

import numpy as np

from problem.mine.records import Table, record, table
from problem.mine.scenario import Prices, Scenario, TruckType

COST_PARTS = ("energy_cost", "carbon_cost", "labour_cost", "truck_cost", "maintenance_cost")


class Rate(NamedTuple):
    """What one of each adds to a figure."""

    kwh: float = 0.0
    litre: float = 0.0
    km: float = 0.0
    minute: float = 0.0  # paid: from a truck's first activity to its last
    truck: float = 0.0  # that is used
    surcharge: float = 0.0  # the money that tariffs add to the price of what is charged


RATE = record(**dict.fromkeys(Rate._fields, float))


def rates(prices: Prices, truck: TruckType) -> dict[str, Rate]:
    """One truck type's rates, for each KPI that has any and for each of `COST_PARTS`."""
    co2 = Rate(kwh=prices.thermal_share * prices.thermal_kg_per_kwh, litre=prices.diesel_kg_per_l)
    parts = {
        "energy_cost": Rate(kwh=prices.electricity_per_kwh, litre=prices.diesel_per_l, surcharge=1),
        "carbon_cost": Rate(*(kg * prices.carbon_per_kg for kg in co2)),  # eq. 2
        "labour_cost": Rate(minute=truck.labour_per_h / 60),
        "truck_cost": Rate(truck=truck.cost_per_shift),
        "maintenance_cost": Rate(km=truck.maintenance_per_km),
    }
    return parts | {
        "cost": Rate(*map(sum, zip(*parts.values(), strict=True))),  # eq. 3
        "co2_kg": co2,
        "energy_kwh": Rate(kwh=1),
        "km": Rate(km=1),
        "trucks": Rate(truck=1),
    }


def rate_table(scenario: Scenario) -> Table:
    """A row a truck type, with a `RATE` for each figure: `rates[type].cost.kwh`, once compiled."""
    rows = [rates(scenario.prices, truck) for truck in scenario.trucks]
    return table(record(**dict.fromkeys(rows[0], RATE)), rows)


def priced(rate: Table, **amounts: Any) -> Any:
    """What the amounts, named as the fields of `Rate`, add to the figure. Arrays broadcast."""
    return np.asarray(sum(rate[unit] * amount for unit, amount in amounts.items()))
