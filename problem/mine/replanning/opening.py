"""The past as the timetable that local search goes on from."""

from typing import Any, cast

import numpy as np

from problem.mine.evaluation.electricity import surcharge
from problem.mine.evaluation.feed import FIRST_ELEMENT, TONNES, hour_of, new_feed
from problem.mine.evaluation.opening import Opening
from problem.mine.evaluation.tables import Mine
from problem.mine.evaluation.timetable import BEFORE_SEARCH, CHARGE, HOLD, LOAD, PROGRESS, VISIT
from problem.mine.records import Row, Table
from problem.mine.replanning.past import Past, Reached
from problem.mine.replanning.stops import stops_by_truck
from problem.mine.scenario import Scenario

# The compiled rules, as the plain Python that they are written in.
_hour_of, _surcharge_of = (cast(Any, rule).py_func for rule in (hour_of, surcharge))


def opening_of(scenario: Scenario, mine: Mine, past: Past) -> Opening:
    units, log = len(mine.units), past.solution.to_log(mine)
    opening = Opening(
        now_min=past.now_min,
        progress=np.zeros(units, PROGRESS),
        idle_min=np.zeros(units),
        holds=np.zeros(units, HOLD),
        break_starts=np.full((units, len(mine.breaks)), np.nan),
        free_at=np.full(len(mine.servers), past.now_min),
        served_min=np.zeros(len(mine.stations)),
        feed=new_feed(mine),
        visits=np.zeros(0, VISIT),
    )
    opening.progress["left_at"] = opening.progress["held_min"] = past.now_min
    opening.holds["next_break"] = np.append(mine.breaks["earliest_min"] < past.now_min, 0).argmin()
    visits = [opening.visits]
    trucks = zip(stops_by_truck(scenario, past.solution), past.reached, log.duties, strict=True)
    for stops, reached, duty in trucks:
        if len(served := stops[stops["number"] < reached.stop]):
            visits.append(_visits(mine, opening, served, log.trips, duty))
            _note_progress(mine, opening, stops, reached, duty)
    made = np.concatenate(visits, dtype=VISIT)
    minutes = made["before"]["service_min"]
    np.maximum.at(opening.free_at, made["server"], (made["start"] + minutes) * (minutes > 0))
    np.add.at(opening.served_min, made["before"]["station"], minutes)
    return opening._replace(visits=made[made["start"].argsort(kind="stable")])


def _visits(mine: Mine, opening: Opening, served: Table, trips: Table, duty: Row) -> Table:
    """What they deliver, and what tariffs add to them, goes into the opening."""
    visits = np.zeros(len(served), VISIT)
    visits["key"], visits["truck"], visits["start"] = BEFORE_SEARCH, duty["unit"], served["start"]
    before = visits["before"]
    before["stop"], before["service_min"] = served["number"], served["end"] - served["start"]
    for at, (kind, row, end) in enumerate(served[["kind", "trip", "end"]].tolist()):
        trip, lane = trips[row], mine.lanes[trips["lane"][row]]
        if kind == CHARGE:
            charge = duty if at and served["trip"][at - 1] == row else trip
            station = len(mine.shovel_groups) + len(mine.dumps) + charge["charger"]
            server = charge["pile"]
            opening.holds["surcharge"][duty["unit"]] += _surcharge(mine, charge)
        elif kind == LOAD:
            station, server = lane["group"], trip["shovel"]
        else:
            station, server = len(mine.shovel_groups) + lane["dump"], trip["bay"]
            if mine.hours:
                fed = opening.feed[lane["dump"], min(_hour_of(end), mine.hours - 1)]
                fed[TONNES] += lane["payload_t"]
                fed[FIRST_ELEMENT:] += (
                    lane["payload_t"] * mine.off_target[lane["face"], lane["dump"]]
                )
        before["station"][at], visits["server"][at] = station, server
    return visits


def _surcharge(mine: Mine, charge: Row) -> float:
    tables = mine._replace(tariffs=mine.tariffs.view(np.recarray))
    charger = mine.chargers.view(np.recarray)[charge["charger"]]
    figures = charge["charge_start"], charge["charge_min"], charge["charge_kwh"]
    return float(_surcharge_of(tables, charger, *figures))


def _note_progress(mine: Mine, opening: Opening, stops: Table, reached: Reached, duty: Row) -> None:
    """All the time that a truck has neither driven nor been served counts as queueing."""
    unit, is_served = duty["unit"], stops["number"] < reached.stop
    progress, hold, served, coming = (
        opening.progress[unit],
        opening.holds[unit],
        stops[is_served],
        stops[~is_served],
    )
    starts = duty["break_starts"][: len(mine.breaks)]
    is_taken = starts < max(served["start"][-1], coming["start"].min(initial=opening.now_min))
    is_passed = is_taken | (mine.breaks["earliest_min"] < served["leaves"][0])
    opening.break_starts[unit, is_taken] = starts[is_taken]
    hold["next_break"] = np.append(is_passed, False).argmin()
    hold["break_min"] = mine.breaks["minutes"][is_taken].sum()
    ready_at = (starts + mine.breaks["minutes"]).max(where=is_taken, initial=opening.now_min)

    left_at = coming["leaves"][0] if reached.has_set_out else served["end"][-1]
    working_min = (served["arrival"] - served["leaves"] + served["end"] - served["start"]).sum()
    progress["stop"], progress["left_at"] = reached.stop, left_at
    progress["held_min"] = served["leaves"][0]
    progress["queue_min"] = left_at - served["leaves"][0] - working_min
    if reached.has_set_out:
        hold["ready_at"] = ready_at
    else:
        opening.idle_min[unit] = max(ready_at - left_at, 0)
