"""The random mines under the rules of a working mine, at values that a real one would have."""

from itertools import pairwise
from random import Random
from typing import Any

from benchmarks.random_mines import feasible_mine
from problem.mine.relaxation.limits import Margins
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import rough_flows
from problem.mine.relaxation.solver import Expression
from problem.mine.scenario import Scenario

CHANCE = 0.65  # of each rule, where the mine has a place for it
USE = 0.85  # of the time of trucks and stations, within which the flows must fit
FEWEST_HOURLY_LOADS = 5  # at a dump that is held to limits by the hour

Draft = dict[str, Any]


def working_mine(seed: int) -> Scenario:
    """`feasible_mine(seed)` with a random mix of the rules, drawn until 15% of its time is free."""
    rng, plain = Random(f"working {seed}"), feasible_mine(seed)
    while True:
        draft = plain.model_dump() | {"name": f"working-{seed}"}
        for add_rule in RULES:
            if rng.random() < CHANCE:
                add_rule(rng, draft)
        mine = Scenario.model_validate(draft)
        model = Relaxation(mine, Margins(USE), for_search=True)
        if rough_flows(model, Expression()).solution is not None:
            return mine


def _end_charge(rng: Random, mine: Draft) -> None:
    for truck in mine["trucks"]:
        if start_kwh := truck["start_kwh"] or truck["battery_kwh"]:
            truck["end_kwh"] = round(rng.uniform(0.8, 1) * start_kwh)


def _swap_station(rng: Random, mine: Draft) -> None:
    """It replaces a charger, unless that is the only one."""
    old, *others = rng.sample(mine["chargers"], len(mine["chargers"]))
    lanes = {"piles": rng.randint(1, 2), "power_kw": None, "swap_min": rng.randint(4, 8)}
    mine["chargers"] = [*(others or [old]), old | lanes | {"name": f"{old['dump']}-swap"}]
    if others:
        mine["downtime"] = [stop for stop in mine["downtime"] if stop["where"] != old["name"]]


def _connection_time(rng: Random, mine: Draft) -> None:
    minutes = rng.randint(1, 4)
    for charger in mine["chargers"]:
        charger["connect_min"] = minutes if charger["power_kw"] else 0


def _grid_limit(rng: Random, mine: Draft) -> None:
    piles = [own["power_kw"] or 0 for own in mine["chargers"] for _ in range(own["piles"])]
    mine["grid_kw"] = max(round(rng.uniform(0.35, 0.65) * sum(piles), -2), *piles)


def _tariffs(rng: Random, mine: Draft) -> None:
    """A peak, a trough and the base price take turns, and change on the hour."""
    shift_min, base = int(mine["shift_min"]), mine["prices"]["electricity_per_kwh"]
    changes = sorted(rng.sample(range(60, shift_min, 60), rng.randint(2, 4)))
    factors = rng.sample([rng.uniform(0.5, 0.7), 1, rng.uniform(1.4, 2)], 3)
    mine["tariffs"] = [
        {"start_min": start, "end_min": end, "electricity_per_kwh": round(factor * base, 2)}
        for (start, end), factor in zip(
            pairwise([0, *changes, shift_min]), 2 * factors, strict=False
        )
        if factor != 1
    ]


def _breaks(rng: Random, mine: Draft) -> None:
    """Spread evenly over the shift. A meal has the time for trucks to take it in turns."""
    names = rng.choice([["Meal"], ["Rest", "Meal"], ["Rest", "Meal", "Tea"]])
    mine["breaks"] = []
    for number, name in enumerate(names, start=1):
        minutes = rng.choice([20, 30, 40] if name == "Meal" else [10, 15])
        width = rng.choice([width for width in (30, 60, 90, 120) if width >= 2 * minutes])
        earliest = round(number * mine["shift_min"] / (len(names) + 1) - width / 2, -1)
        window = {"earliest_min": earliest, "latest_min": earliest + width}
        mine["breaks"].append({"name": name, "minutes": minutes, **window})


def _busy_ore_dumps(mine: Draft) -> list[Draft]:
    load_t = max(truck["payload_t"] for truck in mine["trucks"])
    least_t = FEWEST_HOURLY_LOADS * load_t * mine["shift_min"] / 60
    return [own for own in mine["dumps"] if own["material"] == "ore" and own["min_t"] >= least_t]


def _hourly_feed(rng: Random, mine: Draft) -> None:
    for dump in _busy_ore_dumps(mine):
        mean_t = 60 * dump["min_t"] / mine["shift_min"]
        dump["hourly_min_t"] = round(rng.uniform(0.5, 0.75) * mean_t, -1)
        dump["hourly_max_t"] = round(rng.uniform(1.3, 1.6) * mean_t, -1)


def _hourly_blend(_: Random, mine: Draft) -> None:
    for dump in _busy_ore_dumps(mine):
        dump["hourly_blend"] = True


def _one_sided_grades(rng: Random, mine: Draft) -> None:
    """In place of one tolerance: a least on iron, or a most on an impurity."""
    for dump in mine["dumps"]:
        if dump["grade_tolerance"]:
            element = rng.choice(list(dump["grade_tolerance"]))
            key, side = ("grade_min", -1) if element == "fe" else ("grade_max", 1)
            off = rng.uniform(0.4, 1) * dump["grade_tolerance"].pop(element)
            dump[key] = {element: round(dump["grade_target"][element] + side * off, 1)}


def _small_shovels(rng: Random, mine: Draft) -> None:
    *smaller, _ = sorted(mine["trucks"], key=lambda truck: truck["payload_t"])
    for shovel in rng.sample(mine["shovels"], rng.randint(1, 2)):
        shovel["trucks"] = [truck["name"] for truck in smaller]


def _trucks_down(rng: Random, mine: Draft) -> None:
    for hundred, truck in enumerate(mine["trucks"], start=1):
        truck["units"] = [str(100 * hundred + number + 1) for number in range(truck["count"])]
    names = [name for truck in mine["trucks"] for name in truck["units"]]
    for name in rng.sample(names, rng.randint(2, 3)):
        minutes = rng.choice([60, 90, 120])
        start_min = round(rng.uniform(0, mine["shift_min"] - minutes), -1)
        stop = {"where": name, "start_min": start_min, "end_min": start_min + minutes}
        mine["downtime"] = [*mine["downtime"], stop]


RULES = (
    *(_end_charge, _swap_station, _connection_time, _grid_limit, _tariffs, _breaks),
    *(_hourly_feed, _hourly_blend, _one_sided_grades, _small_shovels, _trucks_down),
)
