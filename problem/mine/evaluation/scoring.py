"""A shift's KPIs and its misses, from the log of its trips."""

import numpy as np

from problem.arrays import Ints
from problem.compiled import compiled, entry_point, spliced
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.tables import Mine
from problem.mine.kpis import KPIS
from problem.mine.records import NONE, Row, Table, record

# The limits that decoding cannot keep by construction. Each is met at 0.
CONSTRAINTS = ("shortfall", "off_blend", "unmaintained")
SCORE = record(**dict.fromkeys(KPIS + CONSTRAINTS, float))

_ROUNDING = 1e-9


def score_of(mine: Mine, log: Table) -> Row:
    """Of trips in which each truck's are in order."""
    score, last_trips = np.zeros(1, SCORE), np.empty(log["truck"].max() + 1, np.int64)
    _score_one(mine, log, np.empty(len(mine.lanes), np.int64), last_trips, score)
    return score[0]


@entry_point
def _score_one(mine: Mine, log: Table, lane_trips: Ints, last_trips: Ints, score: Table) -> None:
    score_shift(by_reference(mine), log, lane_trips, last_trips, score[0])


@spliced
def score_shift(mine: Mine, log: Table, lane_trips: Ints, last_trips: Ints, score: Row) -> None:
    """Adds to a score that starts at 0. It fills the two arrays, by lane and by truck."""
    litres = _add_trips(mine, log, lane_trips, last_trips, score)
    _add_trucks(mine, log, last_trips, score)
    _add_deliveries(mine, lane_trips, score)
    prices = mine.prices[0]
    score.energy_cost = score.energy_kwh * prices.per_kwh + litres * prices.per_litre
    score.co2_kg = score.energy_kwh * prices.kg_per_kwh + litres * prices.kg_per_litre
    score.carbon_cost = score.co2_kg * prices.per_kg  # eq. 2
    score.cost += score.energy_cost + score.carbon_cost  # eq. 3
    if score.trucks == 0:
        score.shortfall = 1.0


@compiled
def _add_trips(mine: Mine, log: Table, lane_trips: Ints, last_trips: Ints, score: Row) -> float:
    """Counts the trips by lane and takes their time off the waiting. Returns the diesel burnt."""
    for row in range(len(mine.lanes)):
        lane_trips[row] = 0
    for truck in range(len(last_trips)):
        last_trips[truck] = NONE
    litres = kwh = all_km = upkeep = driving_min = serving_min = charging_min = 0.0
    for row in range(len(log)):
        trip = log[row]
        if not trip.is_delivered:
            continue
        lane = mine.lanes[trip.lane]
        empty = mine.returns[lane.type, trip.origin, lane.face]
        km = empty.km + lane.haul.km
        driving_min += empty.minutes + lane.haul.minutes
        if trip.charger != NONE:
            detour = mine.detours[lane.type, trip.charger]
            km += 2 * detour.km
            driving_min += 2 * detour.minutes
            charging_min += trip.charge_min
        if trip.maintains | (last_trips[trip.truck] == NONE):
            _add_start_or_stop(mine, trip, score)
        lane_trips[trip.lane] += 1
        last_trips[trip.truck] = row
        all_km += km
        upkeep += km * mine.truck_types[lane.type].maintenance_per_km
        kwh += trip.kwh
        litres += empty.litres + lane.haul.litres
        serving_min += lane.load_min + lane.unload_min
    score.km, score.energy_kwh = all_km, kwh
    score.cost += upkeep
    score.wait_min -= driving_min + serving_min
    score.idle_min -= driving_min + charging_min
    return litres


@compiled
def _add_start_or_stop(mine: Mine, trip: Row, score: Row) -> None:
    """For a truck's first trip, or the one with its maintenance."""
    lane = mine.lanes[trip.lane]
    model, is_first = mine.truck_types[lane.type], trip.origin == len(mine.dumps)
    stop_min = model.maintenance_min if trip.maintains else 0.0
    score.idle_min -= stop_min
    score.unmaintained += (is_first and model.maintenance_min > 0) - (stop_min > 0)
    if is_first:
        # It leaves the depot just in time, so its first queue is no part of its span.
        start = trip.load_start - mine.returns[lane.type, trip.origin, lane.face].minutes - stop_min
        score.cost += model.cost_per_shift - model.labour_per_min * start
        score.wait_min -= start


@compiled
def _add_trucks(mine: Mine, log: Table, last_trips: Ints, score: Row) -> None:
    for row in last_trips:
        if row != NONE:
            lane = mine.lanes[log[row].lane]
            end = log[row].unload_start + lane.unload_min
            score.trucks += 1
            score.cost += mine.truck_types[lane.type].labour_per_min * end
            score.wait_min += end
            score.idle_min += mine.shift_min  # eq. 4
            score.makespan_min = max(score.makespan_min, end)
    score.unmaintained /= max(len(last_trips), 1)


@compiled
def _add_deliveries(mine: Mine, lane_trips: Ints, score: Row) -> None:
    blended_t = missing_t = required_t = 0.0
    for row in range(len(mine.dumps)):
        dump, tonnes = mine.dumps[row], 0.0
        for lane in range(dump.first_lane, dump.end_lane):
            lane_t = lane_trips[lane] * mine.lanes[lane].payload_t
            tonnes += lane_t
            score.tonne_km += lane_t * mine.lanes[lane].haul.km
        score.tonnes += tonnes
        score.ore_t += tonnes if dump.is_ore else 0.0
        score.waste_t += 0.0 if dump.is_ore else tonnes
        required_t += dump.min_t
        if tonnes < dump.min_t - 1e-6:
            missing_t += dump.min_t - tonnes  # eq. 6
        if dump.is_blended and tonnes:
            blended_t += tonnes
            _add_blend(mine, lane_trips, row, tonnes, score)
    if missing_t:
        score.shortfall = missing_t / required_t
    if blended_t:
        score.grade_dev /= blended_t
        score.grade_spread /= blended_t


@compiled
def _add_blend(mine: Mine, lane_trips: Ints, dump: int, tonnes: float, score: Row) -> None:
    for element in range(mine.tolerance.shape[1]):
        off = 0.0
        for row in range(mine.dumps[dump].first_lane, mine.dumps[dump].end_lane):
            lane = mine.lanes[row]
            lane_off = lane_trips[row] * lane.payload_t
            lane_off *= mine.off_target[lane.face, dump, element]
            off += lane_off
            score.grade_spread += abs(lane_off)  # eq. 5
        score.grade_dev += abs(off)
        beyond = abs(off) / tonnes - mine.tolerance[dump, element]  # eq. 10
        if beyond > _ROUNDING:
            score.off_blend += beyond / (abs(off) / tonnes)
