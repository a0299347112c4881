"""A shift's KPIs and its misses, from the log of its trips."""

from problem.compiled import compiled, spliced
from problem.mine.construction.state import State
from problem.mine.evaluation.tables import Mine
from problem.mine.kpis import KPIS
from problem.mine.records import NONE, Row, record

# The limits that decoding cannot keep by construction. Each is met at 0.
CONSTRAINTS = ("shortfall", "off_blend", "unmaintained")
SCORE = record(**dict.fromkeys(KPIS + CONSTRAINTS, float))

_ROUNDING = 1e-9


@spliced
def score_shift(mine: Mine, state: State, trucks: int, trips: int, score: Row) -> None:
    """Adds to a score that starts at 0."""
    litres = _add_trips(mine, state, trips, score)
    _add_trucks(mine, state, trucks, score)
    _add_deliveries(mine, state, score)
    prices = mine.prices[0]
    score.energy_cost = score.energy_kwh * prices.per_kwh + litres * prices.per_litre
    score.co2_kg = score.energy_kwh * prices.kg_per_kwh + litres * prices.kg_per_litre
    score.carbon_cost = score.co2_kg * prices.per_kg  # eq. 2
    score.cost += score.energy_cost + score.carbon_cost  # eq. 3
    if score.trucks == 0:
        score.shortfall = 1.0


@compiled
def _add_trips(mine: Mine, state: State, trips: int, score: Row) -> float:
    """Counts the trips by lane and takes their time off the waiting. Returns the diesel burnt."""
    for row in range(len(mine.lanes)):
        state.lane_trips[row] = 0
    litres = kwh = all_km = upkeep = driving_min = serving_min = charging_min = 0.0
    for row in range(trips):
        trip = state.trips[row]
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
        state.lane_trips[trip.lane] += 1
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
def _add_trucks(mine: Mine, state: State, trucks: int, score: Row) -> None:
    for number in range(trucks):
        truck = state.trucks[number]
        if truck.last_trip == NONE:
            continue
        model = mine.truck_types[truck.type]
        first, last = state.trips[number], state.trips[truck.last_trip]
        # It leaves the depot just in time, so its first queue is no part of its span.
        drive_min = mine.returns[truck.type, first.origin, mine.lanes[first.lane].face].minutes
        start = first.load_start - drive_min - (model.maintenance_min if first.maintains else 0.0)
        end = last.unload_start + mine.lanes[last.lane].unload_min
        score.trucks += 1
        score.cost += model.cost_per_shift + model.labour_per_min * (end - start)
        score.wait_min += end - start
        stop_min = model.maintenance_min if truck.stops_at == NONE else 0.0
        score.idle_min += mine.shift_min - stop_min  # eq. 4
        score.makespan_min = max(score.makespan_min, end)
        score.unmaintained += (truck.stops_at != NONE) / trucks


@compiled
def _add_deliveries(mine: Mine, state: State, score: Row) -> None:
    blended_t = missing_t = required_t = 0.0
    for row in range(len(mine.dumps)):
        dump, tonnes = mine.dumps[row], 0.0
        for lane in range(dump.first_lane, dump.end_lane):
            lane_t = state.lane_trips[lane] * mine.lanes[lane].payload_t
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
            _add_blend(mine, state, row, tonnes, score)
    if missing_t:
        score.shortfall = missing_t / required_t
    if blended_t:
        score.grade_dev /= blended_t
        score.grade_spread /= blended_t


@compiled
def _add_blend(mine: Mine, state: State, dump: int, tonnes: float, score: Row) -> None:
    for element in range(mine.tolerance.shape[1]):
        off = 0.0
        for row in range(mine.dumps[dump].first_lane, mine.dumps[dump].end_lane):
            lane = mine.lanes[row]
            lane_off = state.lane_trips[row] * lane.payload_t
            lane_off *= mine.off_target[lane.face, dump, element]
            off += lane_off
            score.grade_spread += abs(lane_off)  # eq. 5
        score.grade_dev += abs(off)
        beyond = abs(off) / tonnes - mine.tolerance[dump, element]  # eq. 10
        if beyond > _ROUNDING:
            score.off_blend += beyond / (abs(off) / tonnes)
