"""What the time of charging adds to the cost of energy, or takes off it."""

from bisect import bisect_right
from collections.abc import Iterator

from problem.mine.scenario import Scenario, Tariff
from problem.mine.verifier.tolerances import NOISE
from problem.mine.verifier.verdict import TruckLog


def surcharge(scenario: Scenario, logs: list[TruckLog]) -> float:
    tariffs = sorted(scenario.tariffs, key=lambda tariff: tariff.start_min)
    base_price = scenario.prices.electricity_per_kwh
    return sum(
        kwh * (tariff.electricity_per_kwh - base_price)
        for log in logs
        for tariff, kwh in charged_within(tariffs, log)
    )


def charged_within(tariffs: list[Tariff], log: TruckLog) -> Iterator[tuple[Tariff, float]]:
    for row, start_min, power_kw in log.draws:
        for tariff in in_force(tariffs, start_min, row.end_min):
            minutes = min(row.end_min, tariff.end_min) - max(start_min, tariff.start_min)
            yield tariff, power_kw * minutes / 60
    for row, kwh in log.swaps:
        moment = row.start_min + NOISE
        for tariff in in_force(tariffs, moment, moment):
            yield tariff, kwh


def in_force(tariffs: list[Tariff], start_min: float, end_min: float) -> list[Tariff]:
    """Those that end after `start_min` and start by `end_min`. They are sorted, and disjoint."""
    first = bisect_right(tariffs, start_min, key=lambda tariff: tariff.end_min)
    return tariffs[first : bisect_right(tariffs, end_min, key=lambda tariff: tariff.start_min)]
