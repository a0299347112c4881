"""Moves that change when a truck charges, pauses or takes a break."""

from math import inf

from problem.compiled import compiled
from problem.mine.evaluation.tables import AS_NEEDED, IF_FORCED, TO_FULL
from problem.mine.evaluation.variants import if_timed
from problem.mine.local_search.annealing.edits import begin, insert_run, replace
from problem.mine.local_search.annealing.picking import draw, lane_at, some_turn, trip_to_a_charger
from problem.mine.local_search.annealing.state import WINDOW_START, Search
from problem.mine.records import NONE, Table, signed
from problem.rng import uniform

# Running totals of how often each is tried, in hundredths.
_SHIFT_TOP_UP, _RESIZE_TOP_UP, _PASS_A_CHARGER, _FINAL_CHARGE, _MOVE_BREAK = 25, 45, 71, 74, 88
_DOUBLINGS = 7  # from a minute, over which a change of time is drawn
_AFTER_START_MIN = 0.01  # of the window, by more than single precision loses


@if_timed
def change_timing(search: Search, truck: int) -> int:
    """As `propose` does."""
    route, move = search.timetable.trucks[truck], draw(search, 100)
    if route.begun > route.length or not route.length:
        return 0
    if route.begun == route.length:  # it is on its last trip
        return _change_final_charge(search, truck)
    if move >= _MOVE_BREAK:
        return _pause(search, truck)
    if move >= _FINAL_CHARGE:
        return _move_break(search, truck)
    if move >= _PASS_A_CHARGER:
        return _change_final_charge(search, truck)
    if not search.mine.truck_types[route.type].full_kwh:
        return 0
    begin(search, 0, truck, route.begun, route.length)
    insert_run(search, 0, truck, route.begun, route.length)
    trips = search.state.inserted[0, : route.length - route.begun]
    place = first = draw(search, len(trips))
    while not trips[place].charge_min and (place + 1) % len(trips) != first:
        place = (place + 1) % len(trips)
    if move >= _RESIZE_TOP_UP:
        return _pass_a_charger(search, truck, trips, place)
    if move >= _SHIFT_TOP_UP:
        trips[place].top_up = _other_top_up(search, trips[place].charge_min)
    else:
        _shift_top_up(search, trips, place)
    return 1


@compiled
def _change_final_charge(search: Search, truck: int) -> int:
    route, edit = search.timetable.trucks[truck], search.state.edits[0]
    if not search.mine.truck_types[route.type].full_kwh:
        return 0
    begin(search, 0, truck, route.length, route.length)
    edit.top_up, edit.charger = TO_FULL if draw(search, 2) else IF_FORCED, draw(search, 2**8)
    return 1


@compiled
def _pass_a_charger(search: Search, truck: int, trips: Table, replaced: int) -> int:
    """A trip changes places with one that ends by a charger, and a top-up follows it.

    That mostly replaces another, or all the others. Neither half of this would pay by itself.
    """
    mine, edit, place = search.mine, search.state.edits[0], draw(search, len(trips))
    other, other_turn = trip_to_a_charger(search, truck)
    if other_turn == NONE:
        return 0
    given, taken = mine.lanes[trips[place].lane], lane_at(search, other, other_turn)
    is_traded = given.dump != taken.dump
    if is_traded:
        lane = mine.lane_of[given.type, taken.group, taken.dump]
        if lane == NONE:
            return 0
        if other == truck:
            trips[other_turn - edit.first].lane = trips[place].lane
        else:
            replace(search, 1, other, other_turn, signed(given.group), signed(given.dump))
        trips[place].lane = lane
    dropped = draw(search, 4)
    for turn in range(len(trips)):
        if dropped == 1 or (dropped and turn == replaced):
            trips[turn].top_up = IF_FORCED
    top_up, charger = TO_FULL if draw(search, 2) else AS_NEEDED, draw(search, 2**8)
    if place + 1 < len(trips):
        trips[place + 1].top_up, trips[place + 1].charger = top_up, charger
    else:
        edit.top_up, edit.charger = top_up if top_up == TO_FULL else IF_FORCED, charger
    return 1 + (is_traded and other != truck)


@compiled
def _other_top_up(search: Search, charge_min: float) -> int:
    if draw(search, 2):
        return (IF_FORCED, AS_NEEDED, TO_FULL)[draw(search, 3)]
    change = _some_minutes(search) * (1 if draw(search, 2) else -1)
    return min(max(int(charge_min) + change, 1), AS_NEEDED)


@compiled
def _shift_top_up(search: Search, trips: Table, place: int) -> None:
    """To a trip nearby, or to any. Now and then the first stays too."""
    top_up = (trips[place].top_up or AS_NEEDED) if draw(search, 4) else _some_minutes(search)
    if draw(search, 5):
        trips[place].top_up = IF_FORCED
    near = min(max(place + draw(search, 7) - 3, 0), len(trips) - 1)
    trips[near if draw(search, 2) else draw(search, len(trips))].top_up = top_up


@compiled
def _some_minutes(search: Search) -> int:
    return 1 + draw(search, 2 << draw(search, _DOUBLINGS))


@compiled
def _pause(search: Search, truck: int) -> int:
    """Ends or changes one of the route's pauses, or adds one."""
    route, trips = search.timetable.trucks[truck], search.timetable.trips[truck]
    turn = min(some_turn(search, truck, draw(search, 4) > 0), route.length - 1)
    for other in range(route.begun, route.length if draw(search, 2) else 0):
        turn = other if trips[other].pause_min and draw(search, 2) else turn
    begin(search, 0, truck, turn, turn + 1)
    insert_run(search, 0, truck, turn, turn + 1)
    trip, step = search.state.inserted[0, 0], _some_minutes(search)
    step = -step if trip.pause_min and draw(search, 3) else step
    trip.pause_min = min(max(trip.pause_min + step, 0), search.mine.shift_min)
    return 1


@compiled
def _move_break(search: Search, truck: int) -> int:
    """To a time that has not passed, or to when it can wait no longer."""
    route, row = (
        search.timetable.trucks[truck],
        search.timetable.holds[WINDOW_START, truck].next_break,
    )
    if row == len(search.mine.breaks):
        return 0
    row += draw(search, len(search.mine.breaks) - row)
    own, edit = search.mine.breaks[row], search.state.edits[0]
    first = max(own.earliest_min, search.window.start_min + _AFTER_START_MIN)
    begin(search, 0, truck, route.length, route.length)
    edit.moved_break = row
    edit.break_at = (
        first + uniform(search.state.rng) * max(own.latest_min - first, 0.0)
        if draw(search, 8)
        else inf
    )
    return 1
