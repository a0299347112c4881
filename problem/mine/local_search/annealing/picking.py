"""Draws the trucks, trips and lanes that a move works on."""

from math import inf

from problem.compiled import compiled
from problem.mine.evaluation.routes import origin_of
from problem.mine.evaluation.timetable import STOPS_A_TRIP
from problem.mine.local_search.annealing.state import OBJECTIVE, PLAN, Search
from problem.mine.records import NONE, Row, signed
from problem.rng import below

TRIES_FOR_A_MATCH = 5


@compiled
def draw(search: Search, limit: int) -> int:
    return below(limit, search.state.rng)


@compiled
def origin(search: Search, truck: int, turn: int) -> int:
    return origin_of(search.mine, search.timetable.trips[truck], turn)


@compiled
def lane_at(search: Search, truck: int, turn: int) -> Row:
    return search.mine.lanes[search.timetable.trips[truck, turn].lane]


@compiled
def some_truck(search: Search) -> int:
    """In the last window it is one that is late, the more often the dearer that is."""
    trucks = len(search.timetable.trucks)
    truck = draw(search, trucks)
    if not search.window.beyond_min and draw(search, 50) < 10 + search.window.overrun_price:
        for step in range(trucks):
            other = (truck + step) % trucks
            if _is_late(search, other):
                return other
    return truck


@compiled
def _is_late(search: Search, truck: int) -> bool:
    return bool(search.state.end_min[PLAN, truck] > search.window.truck.at_min)


@compiled
def _early_truck(search: Search) -> int:
    """The first to end, of an eighth of the trucks, that can still take on work."""
    trucks, earliest, least = search.timetable.trucks, 0, inf
    for _ in range(len(trucks) // 8 + 2):
        truck = draw(search, len(trucks))
        end_min = search.state.end_min[PLAN, truck]
        if 0 < end_min < least and trucks[truck].begun <= trucks[truck].length:
            earliest, least = truck, end_min
    return earliest


@compiled
def some_turn(search: Search, truck: int, in_window: bool) -> int:
    """That of a trip which may still change, or the end of the route."""
    route, window = search.timetable.trucks[truck], search.window
    last = route.length
    if in_window and window.end_min > window.start_min:
        last = min((search.timetable.progress[PLAN, truck].stop + 1) // STOPS_A_TRIP, last)
    first = min(route.begun, route.length)
    return int(first + draw(search, max(last - first, 0) + 1))


@compiled
def partner(search: Search, truck: int, turn: int) -> tuple[int, int]:
    """A truck and a turn. Mostly it is of the same type, and sets out from the same place.

    A late truck's is often an early one, of which a large fleet has too few to meet by chance.
    """
    if _is_late(search, truck) and draw(search, 2):
        other = _early_truck(search)
        return other, some_turn(search, other, False)
    trucks, place = search.timetable.trucks, origin(search, truck, turn)
    if turn < trucks[truck].length and not draw(search, 4):
        place = _dump_near(search, lane_at(search, truck, turn))
    may_differ, in_window = not draw(search, 3), draw(search, 2) > 0
    other, other_turn = truck, turn
    for _ in range(3 * len(search.mine.dumps)):
        drawn = draw(search, len(trucks))
        if may_differ or trucks[drawn].type == trucks[truck].type:
            other, other_turn = drawn, some_turn(search, drawn, in_window)
            if origin(search, other, other_turn) == place:
                break
    return other, other_turn


@compiled
def turn_from(search: Search, truck: int, place: int) -> int:
    """Some turn, and one that sets out from that origin if the tries find one."""
    turn = 0
    for _ in range(TRIES_FOR_A_MATCH):
        turn = some_turn(search, truck, draw(search, 2) > 0)
        if origin(search, truck, turn) == place:
            break
    return turn


@compiled
def trip_to_a_charger(search: Search, truck: int) -> tuple[int, int]:
    """A truck, often that one, and the turn of a trip that may change, or NONE."""
    trucks, tries = search.timetable.trucks, 2 * TRIES_FOR_A_MATCH
    for tried in range(draw(search, tries // 2), tries):
        other = truck if tried < tries // 2 else draw(search, len(trucks))
        turn = some_turn(search, other, False)
        if turn < trucks[other].length:
            dump = search.mine.dumps[lane_at(search, other, turn).dump]
            if dump.end_charger > dump.first_charger:
                return other, turn
    return truck, signed(NONE)


@compiled
def some_lane(search: Search, truck_type: int) -> Row:
    """Mostly one that some trip is on already, and else any of that type."""
    state, truck = search.state, draw(search, len(search.timetable.trucks))
    length = search.timetable.trucks[truck].length
    if length and draw(search, 4):
        return lane_at(search, truck, draw(search, length))
    first, end = state.first_lane[truck_type], state.first_lane[truck_type + 1]
    return search.mine.lanes[state.lanes_by_type[first + draw(search, end - first)]]


@compiled
def group_near(search: Search, truck: int, turn: int) -> int:
    """Of a quarter of the shovel groups, the cheapest other one for that trip."""
    mine, costs = search.mine, search.costs
    old, place = lane_at(search, truck, turn), origin(search, truck, turn)
    nearest, least = signed(old.group), inf
    for _ in range(len(mine.shovel_groups) // 4 + 1):
        group = draw(search, len(mine.shovel_groups))
        lane = mine.lane_of[old.type, group, old.dump]
        if lane != NONE and group != old.group:
            empty = costs.empty[old.type, place, mine.lanes[lane].face, OBJECTIVE]
            if empty + costs.loaded[lane, OBJECTIVE] < least:
                nearest, least = group, empty + costs.loaded[lane, OBJECTIVE]
    return nearest


@compiled
def _dump_near(search: Search, lane: Row) -> int:
    """The nearest to the lane's face, of a third of the dumps."""
    legs, dumps = search.mine.returns[lane.type, :, lane.face], len(search.mine.dumps)
    nearest = draw(search, dumps)
    for _ in range(dumps // 3):
        dump = draw(search, dumps)
        nearest = dump if legs[dump].minutes < legs[nearest].minutes else nearest
    return nearest
