import numpy as np
import pytest

from problem.mine.evaluation.layout import lay_out
from problem.mine.evaluation.routes import new_route, routes_in
from problem.mine.evaluation.tables import AS_NEEDED
from tests.problem.mine.construction.mines import BATTERY, pit
from tests.problem.mine.evaluation.shifts import broken_rules, charged, dispatched, driven

CHARGER = {"name": "C", "dump": "Dump", "km": 0.5, "piles": 1, "power_kw": 120}


def shuttle(loads, chargers=(CHARGER,), tops_up=(), **battery):
    """It has 30 kWh to use. A haul takes 8, a return 4, and each way to the charger 1."""
    mine = lay_out(pit(truck=BATTERY | battery, chargers=chargers))
    route = new_route(0, np.zeros(loads))
    route.trips["top_up"][list(tops_up)] = AS_NEEDED
    routes = charged(mine, [route])
    return routes.trucks["charging"][0], routes.trips["charge_min"][0, :loads].tolist()


def test_a_route_within_the_battery_does_not_charge_even_where_it_may():
    truck, minutes = shuttle(2, tops_up=[1])
    assert (minutes, truck["detour_km"], truck["lacking_kwh"]) == ([0, 0], 0, 0)


@pytest.mark.parametrize(("tops_up", "expected"), [([], [0, 0, 2]), ([1], [0, 2, 0])])
def test_a_truck_charges_what_it_lacks_when_forced_to_or_where_it_may(tops_up, expected):
    truck, minutes = shuttle(3, tops_up=tops_up)
    assert minutes == pytest.approx(expected)
    totals = truck[["charge_min", "detour_km", "detour_min", "extra_kwh", "lacking_kwh"]]
    assert totals.tolist() == pytest.approx((2, 1, 2, 2, 0))


def test_a_charge_stops_at_a_full_battery():
    assert shuttle(6)[1] == pytest.approx([0, 0, 10.5, 0, 10.5, 0])


def test_without_a_charger_the_missing_energy_is_counted():
    truck, minutes = shuttle(4, chargers=())
    assert (any(minutes), truck["lacking_kwh"]) == (False, pytest.approx(14))


@pytest.mark.parametrize("seed", range(40))
def test_a_route_lacks_energy_exactly_when_the_verifier_finds_it_under_the_reserve(seed):
    scenario, mine, log = dispatched(seed)
    listed = routes_in(mine, log)
    assert sum(len(route.trips) for route in listed) == len(log.trips)
    assert not charged(mine, listed).trucks["charging"]["lacking_kwh"].any()
    for route in listed:  # which may now be too far between chargers
        route.trips["lane"] = route.trips["lane"][0]
    routes = charged(mine, listed)
    if np.isfinite(routes.trucks["charging"]["lacking_kwh"]).all():
        is_flat = "reserve" in broken_rules(scenario, mine, driven(mine, routes))
        assert routes.trucks["charging"]["lacking_kwh"].any() == is_flat
