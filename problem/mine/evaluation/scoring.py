"""A shift's KPIs and its misses, from its log."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats, Ints
from problem.compiled import compiled, entry_point, spliced
from problem.mine.evaluation import feed as hourly
from problem.mine.evaluation.electricity import note_draw, peak_kw, surcharge
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.tables import OVER, Log, Mine
from problem.mine.evaluation.variants import if_timed, with_timed_rules
from problem.mine.kpis import CHANGED_LISTS, KPIS
from problem.mine.records import NONE, Row, Table, record

# The limits that decoding cannot keep by construction, hourly ones included. Each is met at 0.
CONSTRAINTS = ("shortfall", "off_blend", "unmaintained")
SCORE = record(**dict.fromkeys((*KPIS, CHANGED_LISTS, *CONSTRAINTS), float))

_ROUNDING = 1e-9


class Tallies(NamedTuple):
    """Scratch for scoring."""

    lane_trips: Ints
    last_trips: Ints  # by truck
    switches: Ints  # when piles start and stop drawing
    feed: Floats


def new_tallies(mine: Mine, trips: int, trucks: int) -> Tallies:
    sizes = len(mine.lanes), trucks, 2 * (trips + trucks)
    lane_trips, last_trips, switches = (np.empty(size, np.int64) for size in sizes)
    return Tallies(lane_trips, last_trips, switches, hourly.new_feed(mine))


def score_of(mine: Mine, log: Log) -> Row:
    mine = with_timed_rules(mine, has_them=len(log.duties) > 0)
    score, trucks = np.zeros(1, SCORE), log.trips["truck"].max(initial=NONE) + 1
    _score_one(mine, log, new_tallies(mine, len(log.trips), trucks), trucks, score)
    return score[0]


@entry_point
def _score_one(tables: Mine, log: Log, tallies: Tallies, trucks: int, score: Table) -> None:
    mine = by_reference(tables)
    score_shift(mine, log.trips, tallies, trucks, score[0])
    score_timed_rules(mine, log, tallies, trucks, score[0])


@spliced
def score_shift(mine: Mine, log: Table, tallies: Tallies, trucks: int, score: Row) -> None:
    """Adds to a score that starts at 0. All but what only timed rules bring."""
    last_trips = tallies.last_trips[:trucks]
    litres, switches = _add_trips(mine, log, tallies, last_trips, score)
    _add_trucks(mine, log, last_trips, score)
    _add_deliveries(mine, tallies.lane_trips, score)
    prices = mine.prices[0]
    score.energy_cost = score.energy_kwh * prices.per_kwh + litres * prices.per_litre
    score.co2_kg = score.energy_kwh * prices.kg_per_kwh + litres * prices.kg_per_litre
    score.carbon_cost = score.co2_kg * prices.per_kg  # eq. 2
    score.cost += score.energy_cost + score.carbon_cost  # eq. 3
    score.peak_kw = peak_kw(mine, tallies.switches[:switches])
    if score.trucks == 0:
        score.shortfall = 1.0


@if_timed
def score_timed_rules(mine: Mine, log: Log, tallies: Tallies, trucks: int, score: Row) -> None:
    """After `score_shift`: tariffs, breaks, final charges and hourly limits."""
    money, switches, loads = 0.0, 0, max(len(log.trips), 1)
    hourly.clear(tallies.feed)
    for trip in log.trips:
        hourly.deliver(mine, tallies.feed, mine.lanes[trip.lane], trip.unload_start)
        if trip.charger != NONE:
            money += _surcharge(mine, trip)
            switches = note_draw(mine, trip, tallies.switches, switches)
    for truck in range(min(trucks, len(log.duties))):
        duty, last = log.duties[truck], tallies.last_trips[truck]
        for row in range(len(mine.breaks) if last != NONE else 0):
            score.wait_min -= mine.breaks[row].minutes * (duty.break_starts[row] >= 0)
        if duty.charger != NONE:
            _add_final_charge(mine, log.trips[last], duty, score)
            money += _surcharge(mine, duty)
            switches = note_draw(mine, duty, tallies.switches, switches)
    score.energy_cost += money
    score.cost += money
    score.peak_kw = peak_kw(mine, tallies.switches[:switches])
    for dump in range(len(mine.dumps)):
        required_t = max(mine.dumps[dump].min_t, 1.0) * len(mine.dumps)
        for hour in range(mine.hours):
            score.shortfall += hourly.lacking_t(mine, tallies.feed, dump, hour) / required_t
            score.off_blend += hourly.off_blend(mine, tallies.feed, dump, hour) / loads


@compiled
def _surcharge(mine: Mine, row: Row) -> float:
    charger = mine.chargers[row.charger]
    return surcharge(mine, charger, row.charge_start, row.charge_min, row.charge_kwh)


@compiled
def _add_final_charge(mine: Mine, last: Row, duty: Row, score: Row) -> None:
    """The energy of the drive there is already in the trips'."""
    lane = mine.lanes[last.lane]
    model, detour = mine.truck_types[lane.type], mine.detours[lane.type, duty.charger]
    added_min = duty.charge_start + duty.charge_min - last.unload_start - lane.unload_min
    score.km += detour.km
    score.cost += model.labour_per_min * added_min + model.maintenance_per_km * detour.km
    score.wait_min += added_min - detour.minutes
    score.idle_min -= detour.minutes + duty.charge_min


@compiled
def _add_trips(
    mine: Mine, log: Table, tallies: Tallies, last_trips: Ints, score: Row
) -> tuple[float, int]:
    """Counts them by lane and takes their time off the waiting.

    Returns the diesel burnt, and how many switches their charges make.
    """
    lane_trips, switches, changes = tallies.lane_trips, 0, 0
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
            switches = note_draw(mine, trip, tallies.switches, switches)
        previous = last_trips[trip.truck]
        if trip.maintains | (previous == NONE):
            _add_start_or_stop(mine, trip, score)
        changes += (previous != NONE) & (log[previous].shovel != trip.shovel)
        lane_trips[trip.lane] += 1
        last_trips[trip.truck] = row
        all_km += km
        upkeep += km * mine.truck_types[lane.type].maintenance_per_km
        kwh += trip.kwh
        litres += empty.litres + lane.haul.litres
        serving_min += lane.load_min + lane.unload_min
    score.km, score.energy_kwh, score.shovel_changes = all_km, kwh, changes
    score.cost += upkeep
    score.wait_min -= driving_min + serving_min
    score.idle_min -= driving_min + charging_min
    return litres, switches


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
            score.shortfall_t += dump.asked_t - tonnes if tonnes < dump.asked_t - 1e-6 else 0.0
        if dump.is_ore and tonnes:
            blended_t += tonnes * dump.is_blended
            _add_blend(mine, lane_trips, row, tonnes, score)
    if missing_t:
        score.shortfall = missing_t / required_t
    if blended_t:
        score.grade_dev /= blended_t
        score.grade_spread /= blended_t


@compiled
def _add_blend(mine: Mine, lane_trips: Ints, dump: int, tonnes: float, score: Row) -> None:
    for element in range(mine.blends.shape[1]):
        blend, off, spread = mine.blends[dump, element], 0.0, 0.0
        for row in range(mine.dumps[dump].first_lane, mine.dumps[dump].end_lane):
            lane = mine.lanes[row]
            lane_off = lane_trips[row] * lane.payload_t
            lane_off *= mine.off_target[lane.face, dump, element]
            off += lane_off
            spread += abs(lane_off)  # eq. 5
        if blend.is_targeted:
            score.grade_spread += spread
            score.grade_dev += abs(off)
        for side in range(2):
            beyond = (off if side == OVER else -off) / tonnes - blend.most[side]  # eq. 10
            if beyond > _ROUNDING:
                score.off_blend += beyond / (beyond + abs(blend.most[side]))
