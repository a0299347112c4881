"""The KPIs, from what the replay established."""

from collections.abc import Iterator
from itertools import pairwise

from problem.mine.kpis import KPIS
from problem.mine.scenario import Prices, Scenario
from problem.mine.verifier.dumps import shortfall
from problem.mine.verifier.grid import peak_kw
from problem.mine.verifier.limits import by_place, tonnes
from problem.mine.verifier.tariffs import surcharge
from problem.mine.verifier.verdict import Load, TruckLog


def compute_kpis(scenario: Scenario, logs: list[TruckLog]) -> dict[str, float]:
    prices = scenario.prices
    kwh = sum(log.kwh for log in logs)
    litres = sum(log.litres for log in logs)
    deliveries = [load for log in logs for load in log.deliveries]
    for_tariffs = surcharge(scenario, logs)
    kpis = {
        "cost": cost(prices, logs) + for_tariffs,
        "wait_min": wait_min(logs),
        "grade_dev": grade_dev(scenario, deliveries),
        "trucks": len(logs),
        "km": sum(log.km for log in logs),
        "tonnes": tonnes(deliveries),
        "ore_t": tonnes(load for load in deliveries if load.material == "ore"),
        "waste_t": tonnes(load for load in deliveries if load.material == "waste"),
        "tonne_km": sum(log.loaded_km * log.type.payload_t for log in logs),
        "makespan_min": max((load.row.end_min for load in deliveries), default=0),
        "energy_kwh": kwh,
        "energy_cost": energy_cost(prices, kwh, litres) + for_tariffs,
        "co2_kg": co2_kg(prices, kwh, litres),
        "carbon_cost": carbon_cost(prices, kwh, litres),
        "grade_spread": grade_spread(scenario, deliveries),
        "idle_min": idle_min(scenario, logs),
        "peak_kw": peak_kw(logs),
        "shovel_changes": shovel_changes(logs),
        "shortfall_t": shortfall_t(scenario, deliveries),
    }
    return {name: float(kpis[name]) for name in KPIS}


def energy_cost(prices: Prices, kwh: float, litres: float) -> float:
    return kwh * prices.electricity_per_kwh + litres * prices.diesel_per_l


def co2_kg(prices: Prices, kwh: float, litres: float) -> float:
    return kwh * prices.thermal_share * prices.thermal_kg_per_kwh + litres * prices.diesel_kg_per_l


def carbon_cost(prices: Prices, kwh: float, litres: float) -> float:
    """Eq. 2: thermal share x carbon price x emission factor x energy, and diesel's carbon."""
    return co2_kg(prices, kwh, litres) * prices.carbon_per_kg


def cost(prices: Prices, logs: list[TruckLog]) -> float:
    """Eq. 3: energy, carbon and labour, and each truck's fixed cost and maintenance by the km."""
    return sum(
        energy_cost(prices, log.kwh, log.litres)
        + carbon_cost(prices, log.kwh, log.litres)
        + log.type.labour_per_h * (log.rows[-1].end_min - log.rows[0].start_min) / 60
        + log.type.cost_per_shift
        + log.type.maintenance_per_km * log.km
        for log in logs
    )


def wait_min(logs: list[TruckLog]) -> float:
    """Eq. 4 as its prose means it: queueing, charging and maintenance."""
    return sum(log.queueing_min + log.charging_min + log.maintenance_min for log in logs)


def idle_min(scenario: Scenario, logs: list[TruckLog]) -> float:
    """Eq. 4 as printed: the shift, less driving, charging and maintenance."""
    return sum(
        scenario.shift_min - log.driving_min - log.charging_min - log.maintenance_min
        for log in logs
    )


def shovel_changes(logs: list[TruckLog]) -> int:
    return sum(
        load.row.slot != before.row.slot for log in logs for before, load in pairwise(log.loads)
    )


def shortfall_t(scenario: Scenario, deliveries: list[Load]) -> float:
    received = by_place(deliveries)
    return sum(shortfall(dump.min_t, received[dump.name]) for dump in scenario.dumps)


def grade_dev(scenario: Scenario, deliveries: list[Load]) -> float:
    """Eq. 5 by the blend: rich and poor loads at one dump offset each other."""
    return sum(abs(sum(blend)) for blend in deviations(scenario, deliveries))


def grade_spread(scenario: Scenario, deliveries: list[Load]) -> float:
    """Eq. 5 as printed: every load's deviation counts."""
    return sum(sum(map(abs, blend)) for blend in deviations(scenario, deliveries))


def deviations(scenario: Scenario, deliveries: list[Load]) -> Iterator[list[float]]:
    """For each dump and element, each load's deviation over all tonnes that have a target."""
    received = by_place(deliveries)
    targeted_t = sum(tonnes(received[dump.name]) for dump in scenario.dumps if dump.grade_target)
    for dump in scenario.dumps:
        loads = received[dump.name]
        for element, target in dump.grade_target.items():
            yield [load.tonnes * (load.grade(element) - target) / targeted_t for load in loads]
