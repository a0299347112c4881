"""What is allowed in a scenario, but is seldom what its author meant."""

from collections.abc import Iterator

from problem.mine.io.checks import Conflict
from problem.mine.kpis import MAXIMISED
from problem.mine.scenario import Scenario

_BY_PRICE = {"cost", "energy_cost"}
_BY_ENERGY = {*_BY_PRICE, "energy_kwh", "co2_kg", "carbon_cost"}


def advice(mine: Scenario) -> Iterator[Conflict]:
    if MAXIMISED.isdisjoint(mine.objectives):
        yield from _no_demand(mine)
        yield from _free_hauling(mine)
    yield from _keys_without_effect(mine)


def _no_demand(mine: Scenario) -> Iterator[Conflict]:
    if not any(dump.min_t or dump.hourly_min_t for dump in mine.dumps):
        yield Conflict(
            ("dumps",),
            "nothing asks for tonnes, so the best plans haul next to nothing; give a dump a "
            "min_t, or make tonnes an objective",
        )


def _free_hauling(mine: Scenario) -> Iterator[Conflict]:
    """A 0 that was typed is meant."""
    for index, truck in enumerate(mine.trucks):
        if not truck.count or _BY_ENERGY.isdisjoint(mine.objectives):
            continue
        price = "diesel_per_l" if truck.power == "diesel" else "electricity_per_kwh"
        is_priced = price in mine.prices.model_fields_set or (truck.battery_kwh and mine.tariffs)
        if "loaded_per_km" not in truck.model_fields_set:
            missing = "loaded_per_km"
        elif truck.loaded_per_km and not is_priced and _BY_PRICE & {*mine.objectives}:
            missing = f"{price} among the prices"
        else:
            continue
        yield Conflict(
            ("trucks", index, "name"),
            f"with no {missing}, the energy for hauling is free; give one, or 0 if that is meant",
        )


def _keys_without_effect(mine: Scenario) -> Iterator[Conflict]:
    for index, charger in enumerate(mine.chargers):
        if charger.power_kw and charger.power_kw > mine.grid_kw:
            message = f"a pile draws more than grid_kw, {mine.grid_kw:g}, so none can charge here"
            yield Conflict(("chargers", index, "power_kw"), message)
        if charger.swap_min and charger.connect_min:
            message = "it has no effect at a swap station; count that time in swap_min"
            yield Conflict(("chargers", index, "connect_min"), message)
    for index, truck in enumerate(mine.trucks):
        if truck.end_kwh and truck.end_kwh < truck.reserve_kwh:
            message = f"it has no effect, as reserve_kwh is higher, at {truck.reserve_kwh:g}"
            yield Conflict(("trucks", index, "end_kwh"), message)
    for index, dump in enumerate(mine.dumps):
        if dump.hourly_blend and not (dump.grade_tolerance or dump.grade_min or dump.grade_max):
            message = "it has no effect without a grade_tolerance, grade_min or grade_max"
            yield Conflict(("dumps", index, "hourly_blend"), message)
