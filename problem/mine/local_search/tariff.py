"""One KPI as a price on everything that a truck can do.

Prices are scaled so that a minute of a truck's shift is worth about 1, whatever the KPI. The
search's temperatures and penalties then mean the same in every mine.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.evaluation.tables import STATION, Mine
from problem.mine.kpis import MAXIMISED
from problem.mine.rates import RATE
from problem.mine.records import Table, record

# The KPIs that are a sum over trips and trucks.
PRICEABLE = (
    *("cost", "energy_cost", "carbon_cost", "co2_kg", "energy_kwh"),
    *("km", "tonne_km", "tonnes", "ore_t", "waste_t"),
)

# From an origin to a lane's face, and on to the end of unloading, with no queue and no charging.
ROUND = record(value=float, minutes=float, empty_min=float, empty_kwh=float)


class Tariff(NamedTuple):
    rounds: Table  # by origin and lane; one from the depot bears the costs of using a truck
    detour: Floats  # by type and charger, there and back
    minute: Floats  # by type
    kwh: float
    stations: Table  # shovel groups, then dumps, then chargers
    first_lane: Ints  # by type, into `lanes_by_kind`
    lanes_by_type: Ints


class _Rates(NamedTuple):
    """Per unit, and by type where that matters."""

    kwh: float
    litre: float
    km: Floats
    minute: Floats
    truck: Floats
    load: Floats  # by lane


def tariff_for(mine: Mine, kpi: str, typical: Mapping[str, float]) -> Tariff:
    """`typical` are the KPIs of any fair plan, which set the scale."""
    scale = typical["trucks"] * mine.shift_min / (abs(typical[kpi]) or 1)
    rates = _rates(mine, kpi, -scale if kpi in MAXIMISED else scale)
    lanes, truck_types = mine.lanes, np.arange(len(mine.truck_types))
    stations = [
        own[list(STATION.names or ())] for own in (mine.shovel_groups, mine.dumps, mine.chargers)
    ]
    return Tariff(
        rounds=_rounds(mine, rates),
        detour=2 * _priced(mine.detours, truck_types[:, None], rates),
        minute=rates.minute,
        kwh=float(rates.kwh),
        stations=np.concatenate([own.astype(STATION) for own in stations]),
        first_lane=np.append(0, np.bincount(lanes["type"], minlength=len(truck_types)).cumsum()),
        lanes_by_type=np.argsort(lanes["type"], kind="stable"),
    )


def _rates(mine: Mine, kpi: str, scale: float) -> _Rates:
    lanes, is_ore = mine.lanes, mine.dumps["is_ore"][mine.lanes["dump"]]
    per_tonne = {"tonne_km": lanes["haul"]["km"], "tonnes": 1, "ore_t": is_ore, "waste_t": ~is_ore}
    rate = np.zeros(len(mine.rates), RATE) if kpi in per_tonne else mine.rates[kpi]
    return _Rates(
        kwh=scale * rate["kwh"][0],
        litre=scale * rate["litre"][0],
        km=scale * rate["km"],
        minute=scale * rate["minute"],
        truck=scale * rate["truck"],
        load=scale * per_tonne.get(kpi, 0) * lanes["payload_t"],
    )


def _rounds(mine: Mine, rates: _Rates) -> Table:
    lanes, truck_type = mine.lanes, mine.lanes["type"]
    empty = mine.returns[truck_type, :, lanes["face"]].T
    served_min = lanes["load_min"] + lanes["unload_min"]
    loaded = (
        _priced(lanes["haul"], truck_type, rates)
        + rates.minute[truck_type] * served_min
        + rates.load
    )
    rounds = np.empty(empty.shape, ROUND)
    rounds["value"] = _priced(empty, truck_type, rates) + loaded
    rounds["value"][-1] += (rates.truck + rates.minute * mine.truck_types["maintenance_min"])[
        truck_type
    ]
    rounds["minutes"] = empty["minutes"] + lanes["haul"]["minutes"] + served_min
    rounds["empty_min"], rounds["empty_kwh"] = empty["minutes"], empty["kwh"]
    return rounds


def _priced(legs: Table, truck_type: Ints, rates: _Rates) -> Floats:
    minutes = np.where(np.isfinite(legs["minutes"]), legs["minutes"], 0)
    fuel = rates.kwh * legs["kwh"] + rates.litre * legs["litres"]
    return np.asarray(fuel + rates.km[truck_type] * legs["km"] + rates.minute[truck_type] * minutes)
