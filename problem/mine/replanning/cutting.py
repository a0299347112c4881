"""Cutting a plan at the time of a replan, and starting each new downtime once it can start."""

from collections.abc import Mapping, Sequence
from math import ceil, inf
from typing import Any

import numpy as np

from problem.arrays import Bools
from problem.mine.evaluation.layout import lay_out
from problem.mine.evaluation.timetable import CHARGE, LOAD, STOPS_A_TRIP, UNLOAD
from problem.mine.legs import ending_kwh, level_leg
from problem.mine.naming import unit_names
from problem.mine.records import Table
from problem.mine.replanning.closures import LONGEST_WAIT_MIN
from problem.mine.replanning.diverting import diverted
from problem.mine.replanning.past import Past, Reached, Truck, lists_of
from problem.mine.replanning.stops import stops_by_truck
from problem.mine.rules import fixed_minutes, usable_chargers
from problem.mine.scenario import Downtime, Scenario
from problem.mine.solution import Solution

_QUEUE_MIN = 3.0  # allowed for at a stop that is yet to come, on top of its planned time
_FURTHER_TRIP = 1.5  # of the longest in its truck's list


def cut(
    scenario: Scenario,
    plan: Solution,
    now_min: float,
    stoppages: Sequence[Downtime] = (),
    loads_done: Mapping[Truck, int] | None = None,
) -> tuple[Past, list[Downtime]]:
    """The past, and the stoppages as the scenario can take them, which may be none.

    A truck that met a stoppage before now has waited there since.
    loads_done: how many loads some trucks have taken, whatever the plan's times say.
    """
    plan, names = plan.with_duties(), _names(scenario)
    trucks, stops = [truck for truck, _ in lists_of(plan)], stops_by_truck(scenario, plan)
    reached = []
    for truck, own in zip(trucks, stops, strict=True):
        until = _driven_until(own, now_min, (loads_done or {}).get(truck))
        for stoppage in stoppages:
            if names.get(stoppage.where) == truck:
                until = min(until, max(_trip_end(own, stoppage.start_min), stoppage.start_min))
        reached.append(_reached(own, until, _is_blocked(scenario, own, stoppages)))
    past = Past(now_min, plan, plan, reached)
    stopped, in_effect = (
        lay_out(scenario.model_copy(update={"downtime": (*scenario.downtime, *added)}))
        for added in (stoppages, _postponed(scenario, stoppages, past))
    )
    past = diverted(scenario, stopped, in_effect, past)
    return past, _postponed(scenario, stoppages, past)


def _postponed(scenario: Scenario, stoppages: Sequence[Downtime], past: Past) -> list[Downtime]:
    names, trucks = _names(scenario), [truck for truck, _ in lists_of(past.solution)]
    stops, postponed = stops_by_truck(scenario, past.solution), []
    for stoppage in stoppages:
        if stoppage.where not in names:
            start = _station_free_at(scenario, stoppage, past, stops)
        elif names[stoppage.where] in trucks:
            row = trucks.index(names[stoppage.where])
            start = _truck_free_at(scenario, stoppage, past, row, stops[row])
        else:
            start = stoppage.start_min
        start = stoppage.start_min if start <= stoppage.start_min else ceil(100 * start) / 100
        if start < stoppage.end_min:
            postponed.append(stoppage.model_copy(update={"start_min": start}))
    return postponed


def _names(scenario: Scenario) -> dict[str, Truck]:
    """Those that a downtime can mean. A station's name comes first."""
    stations = scenario.faces, scenario.shovels, scenario.dumps, scenario.chargers
    taken = {own.name for table in stations for own in table}
    return {name: truck for name, truck in trucks_by_name(scenario).items() if name not in taken}


def trucks_by_name(scenario: Scenario) -> dict[str, Truck]:
    names = unit_names([vars(truck) for truck in scenario.trucks])
    return {name: (row, at) for row, own in enumerate(names) for at, name in enumerate(own, 1)}


def _driven_until(stops: Table, now_min: float, loads: int | None) -> float:
    """The time in the plan that the truck has got to."""
    if loads is None or loads == np.count_nonzero(stops["start"][stops["kind"] == LOAD] < now_min):
        return now_min
    return float(stops["end"][stops["kind"] == UNLOAD][loads - 1]) if loads else 0.0


def _trip_end(stops: Table, time: float) -> float:
    """Of the last trip that the truck has set out on by then."""
    begun = np.isin(
        stops["number"] // STOPS_A_TRIP, stops["number"][stops["leaves"] < time] // STOPS_A_TRIP
    )
    return float(stops["end"].max(where=begun, initial=0))


def _reached(stops: Table, until: float, is_blocked: Bools) -> Reached:
    has_begun = (stops["start"] < until) | ((stops["kind"] == UNLOAD) & (stops["end"] <= until))
    has_begun[0] = stops["leaves"][0] < until  # a truck reaches its first load just in time
    served = int(np.append(has_begun & ~is_blocked, False).argmin())
    stop = int(stops["number"][served - 1]) + 1 if served else 0
    if served == len(stops):
        return Reached(stop)
    return Reached(stop, bool(stops["leaves"][served] < until or stops["kind"][served] == UNLOAD))


def _is_blocked(scenario: Scenario, stops: Table, stoppages: Sequence[Downtime]) -> Bools:
    is_blocked = np.zeros(len(stops), bool)
    for stoppage in stoppages:
        is_within = (stoppage.start_min <= stops["start"]) & (stops["start"] < stoppage.end_min)
        is_met = _are_at(scenario, stops, stoppage) & is_within
        is_blocked |= is_met & ~_must_be_served(scenario, stops, stoppage)
    return is_blocked


def _are_at(scenario: Scenario, stops: Table, stoppage: Downtime) -> Bools:
    tables: dict[int, Sequence[Any]]
    tables = {CHARGE: scenario.chargers, LOAD: scenario.shovels, UNLOAD: scenario.dumps}
    are_at = np.zeros(len(stops), bool)
    for kind, table in tables.items():
        for row, own in enumerate(table):
            if stoppage.where in (own.name, getattr(own, "face", None)):
                are_at |= (stops["kind"] == kind) & (stops["place"] == row)
    return are_at


def _must_be_served(scenario: Scenario, stops: Table, stoppage: Downtime) -> Bools:
    """No road leads on from a dump with a load, or from a charger without a charge."""
    return np.asarray((stops["kind"] != LOAD) & lasts_the_shift(scenario, stoppage))


def lasts_the_shift(scenario: Scenario, stoppage: Downtime) -> bool:
    return stoppage.end_min > scenario.shift_min - LONGEST_WAIT_MIN


def _committed_end(stops: Table, reached: Reached, now_min: float, counts: Bools | bool) -> float:
    """When the stops that count will be over, of those that the truck is committed to."""
    is_coming = stops["number"] >= reached.stop
    late_min = now_min - stops["start"].min(where=is_coming, initial=inf)
    ends = stops["end"] + is_coming * (max(late_min, 0) + _QUEUE_MIN)
    is_committed = stops["number"] < STOPS_A_TRIP * reached.trips
    return float(ends.max(where=is_committed & counts, initial=0))


def _station_free_at(
    scenario: Scenario, stoppage: Downtime, past: Past, stops: list[Table]
) -> float:
    ends = [0.0]
    for own, reached in zip(stops, past.reached, strict=True):
        is_job = _are_at(scenario, own, stoppage) & ~past.solution.trips["turns_back"][own["trip"]]
        is_under_way = (own["number"] < reached.stop) & (own["start"] < stoppage.start_min)
        counts = is_job & (is_under_way | _must_be_served(scenario, own, stoppage))
        ends.append(_committed_end(own, reached, past.now_min, counts))
    return max(ends)


def _truck_free_at(
    scenario: Scenario, stoppage: Downtime, past: Past, row: int, stops: Table
) -> float:
    """It delivers its load. If it will not be back, it also does what the rules ask of a shift."""
    reached, trips = (
        past.reached[row],
        past.solution.trips[stops["trip"][0] : stops["trip"][-1] + 1],
    )
    end = _committed_end(stops, reached, past.now_min, True)
    if not (0 < reached.trips <= len(trips) and lasts_the_shift(scenario, stoppage)):
        return end
    model, owed_min = scenario.trucks[trips["type"][0]], 0.0
    if trips["maintains"][reached.trips :].any() or trips["turns_back"][reached.trips - 1]:
        loads = stops[stops["kind"] == LOAD]
        longest_min = (stops["end"][stops["kind"] == UNLOAD] - loads["leaves"]).max()
        owed_min += _FURTHER_TRIP * longest_min + model.maintenance_min
    if ending_kwh(model):
        owed_min += _QUEUE_MIN + max(
            (
                level_leg(model, own.km).minutes
                + fixed_minutes(own)
                + 60 * ending_kwh(model) / (own.power_kw or inf)
                for own in usable_chargers(scenario)
            ),
            default=0,
        )
    return max(end, past.now_min) + owed_min if owed_min else end
