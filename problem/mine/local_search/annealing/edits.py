"""A move is one or two edits, each to another truck. They are written, priced, made and undone."""

from problem.compiled import compiled
from problem.mine.evaluation.charge_planning import plan_charging
from problem.mine.evaluation.timetable import STOPS_A_TRIP
from problem.mine.local_search.annealing.state import MINUTES, PLAN, Search
from problem.mine.local_search.annealing.sums import add_run, count_flows, count_stops, place_before
from problem.mine.records import NONE, Row, signed


@compiled
def begin(search: Search, number: int, truck: int, first: int, end: int) -> None:
    """An edit that removes those trips. Others can then be inserted in their place."""
    edit, route = search.state.edits[number], search.timetable.trucks[truck]
    edit.truck, edit.first, edit.end, edit.count = truck, first, end, 0
    edit.maintains_at, edit.moved_break = route.maintains_at, NONE
    edit.charger, edit.top_up = route.charger, route.top_up


@compiled
def insert(search: Search, number: int, like: Row, group: int, dump: int) -> None:
    """A trip from that shovel group to that dump, which charges as another does."""
    edit, inserted = search.state.edits[number], search.state.inserted[number]
    lane = search.mine.lane_of[search.timetable.trucks[edit.truck].type, group, dump]
    if lane == NONE or edit.count >= len(inserted):
        edit.count = len(inserted)  # which no truck has room for
    else:
        inserted[edit.count] = like
        inserted[edit.count].lane = lane
        edit.count += 1


@compiled
def insert_run(search: Search, number: int, truck: int, first: int, end: int) -> None:
    for turn in range(first, end):
        trip = search.timetable.trips[truck, turn]
        lane = search.mine.lanes[trip.lane]
        insert(search, number, trip, signed(lane.group), signed(lane.dump))


@compiled
def replace(search: Search, number: int, truck: int, turn: int, group: int, dump: int) -> None:
    """A whole edit, which puts one trip on another lane."""
    begin(search, number, truck, turn, turn + 1)
    insert(search, number, search.timetable.trips[truck, turn], group, dump)


@compiled
def price(search: Search, edits: int) -> bool:
    """Notes what each adds to the accounts. False if they change nothing, or cannot be made."""
    state, timetable, is_change = search.state, search.timetable, False
    for number in range(edits):
        edit, changes = state.edits[number], state.changes[number]
        route, trips = timetable.trucks[edit.truck], timetable.trips[edit.truck]
        length = route.length + edit.count - (edit.end - edit.first)
        loses_its_stop = 0 < length <= route.begun <= edit.maintains_at
        ends_empty = (
            0 < length <= route.kept and not search.mine.lanes[trips[length - 1].lane].payload_t
        )
        if length >= len(trips) or edit.first < route.begun or loses_its_stop or ends_empty:
            return False
        for account in range(len(changes)):
            changes[account] = 0.0
        # The trip after the edit sets out from somewhere else.
        before = place_before(search, trips, edit.first)
        end = min(edit.end + 1, route.length)
        add_run(search, changes, before, trips[edit.first : end], -1)
        before = add_run(search, changes, before, state.inserted[number, : edit.count], 1)
        add_run(search, changes, before, trips[edit.end : end], 1)
        if not changes[MINUTES] < search.mine.shift_min:  # as where there is no road
            return False
        is_change |= length != route.length or edit.maintains_at != route.maintains_at
        is_change |= edit.moved_break != NONE or edit.top_up != route.top_up
        is_change |= edit.charger != route.charger
        for turn in range(0 if is_change else edit.count):
            new, old = state.inserted[number, turn], trips[edit.first + turn]
            is_change |= new.lane != old.lane or not state.summary[0].keeps_flows
    return is_change


@compiled
def count_edits(search: Search, edits: int, times: int) -> None:
    """Puts the new trips in the flows, in place of the old. With -1, undoes that."""
    state = search.state
    for side in range(0 if state.summary[0].keeps_flows else 2 * edits):
        edit, is_new = state.edits[side // 2], side % 2
        old = search.timetable.trips[edit.truck, edit.first : edit.end]
        trips = state.inserted[side // 2, : edit.count] if is_new else old
        count_flows(search, trips, times if is_new else -times)


@compiled
def make(search: Search, number: int) -> None:
    state, edit = search.state, search.state.edits[number]
    route, trips = search.timetable.trucks[edit.truck], search.timetable.trips[edit.truck]
    count_stops(search, edit.truck, -1)
    saved, state.saved_trucks[number] = state.saved_trips[number], route
    for turn in range(route.begun, route.length):
        saved[turn] = trips[turn]
    for turn in range(edit.count):
        trips[edit.first + turn] = state.inserted[number, turn]
    gained = edit.count - (edit.end - edit.first)
    for turn in range(edit.end, route.length if gained else 0):
        trips[turn + gained] = saved[turn]
    route.length, route.is_changed = route.length + gained, True
    route.maintains_at = max(min(edit.maintains_at, route.length - 1), 0)
    route.charger, route.top_up = edit.charger, edit.top_up
    if edit.moved_break != NONE:
        route.break_at[edit.moved_break] = edit.break_at
    plan_charging(search.mine, route, trips, state.needed_kwh)
    _count_route(search, number, 1)


@compiled
def undo(search: Search, number: int) -> None:
    state, truck = search.state, search.state.edits[number].truck
    count_stops(search, truck, -1)
    route = search.timetable.trucks[truck] = state.saved_trucks[number]
    for turn in range(route.begun, route.length):
        search.timetable.trips[truck, turn] = state.saved_trips[number, turn]
    _count_route(search, number, -1)


@compiled
def reaches_into_window(search: Search, number: int) -> bool:
    """Whether an edit that was made changes a trip that the plan begins within the window."""
    state, timetable, truck = search.state, search.timetable, search.state.edits[number].truck
    route, before = timetable.trucks[truck], state.saved_trucks[number]
    if search.window.end_min == search.window.start_min:
        return False
    reached = timetable.progress[PLAN, truck].stop // STOPS_A_TRIP
    if reached >= min(route.length, before.length):
        return True
    moved = state.edits[number].moved_break
    if moved != NONE and min(route.break_at[moved], before.break_at[moved]) < search.window.end_min:
        return True
    for turn in range(route.begun, reached + 1):
        new, old = timetable.trips[truck, turn], state.saved_trips[number, turn]
        is_recharged = new.charge_min != old.charge_min or new.charger != old.charger
        is_recharged |= new.pause_min != old.pause_min
        maintains = turn == route.maintains_at
        if new.lane != old.lane or is_recharged or maintains != (turn == before.maintains_at):
            return True
    return False


@compiled
def _count_route(search: Search, number: int, times: int) -> None:
    state, truck = search.state, search.state.edits[number].truck
    count_stops(search, truck, 1)
    state.route_min[truck] += times * state.changes[number, MINUTES]
    for account in range(len(state.totals)):
        state.totals[account] += times * state.changes[number, account]
