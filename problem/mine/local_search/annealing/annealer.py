"""The annealing loop.

Most moves are poor, so each is judged in steps of rising cost: by its changed trips and the limits,
then with its charging planned, and only then with the window's queues played again.
"""

from functools import partial
from math import inf, log

from problem.compiled import compiled, entry_point, spliced
from problem.mine import evaluation
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.tables import ROUNDING_MIN
from problem.mine.evaluation.timed_rules import drive_any
from problem.mine.evaluation.timetable import STOPS_A_TRIP, copy_version
from problem.mine.local_search.annealing import edits as editing
from problem.mine.local_search.annealing.moves import propose
from problem.mine.local_search.annealing.objective import (
    broken,
    estimated_change,
    penalised,
)
from problem.mine.local_search.annealing.replay import replay
from problem.mine.local_search.annealing.state import (
    FIRST_LIMIT,
    OBJECTIVE,
    PLAN,
    TRIAL,
    WINDOW_START,
    Search,
)
from problem.mine.local_search.annealing.sums import add_up_routes
from problem.mine.local_search.annealing.timed_objective import gain_in_misses, note_settled_misses
from problem.rng import uniform

# The most that a move is likely to gain in what a step of judging leaves out.
_GAIN_BY_ORDER_MIN, _GAIN_BY_FLOWS_MIN, _GAIN_IN_QUEUES_MIN = 4.0, 10.0, 5.0
_EXCESS_PRICE = 1000.0  # on a limit, in choosing the best plan met


@partial(entry_point, borrows_from=[evaluation])
def anneal(tables: Search, moves: int, hot: float, cold: float) -> float:
    """Tries that many moves. Leaves the plan driven to the window's end, and returns its value."""
    search = Search(
        by_reference(tables.mine),
        by_reference(tables.costs),
        by_reference(tables.window),
        by_reference(tables.timetable),
        by_reference(tables.limits),
        by_reference(tables.state),
    )
    timetable, temperature, cooling = search.timetable, hot, (cold / hot) ** (1 / max(moves, 1))
    version, visits, value, tried, is_retimed = WINDOW_START, 0, inf, 0, True
    while True:
        # The first turn drives up to the window. In the loop, the driving is compiled only once.
        if is_retimed:
            until = search.window.start_min if version == WINDOW_START else search.window.end_min
            copy_version(search.mine, timetable, WINDOW_START, version)
            visits = drive_any(search.mine, timetable, version, until)
        if version == WINDOW_START:
            _open_window(search)
            version = PLAN
            continue
        value = penalised(search, version, version)
        _keep_if_best(search)
        is_taken = False
        while tried < moves and not is_taken:
            tried, temperature = tried + 1, temperature * cooling
            allowed = -temperature * log(1 - uniform(search.state.rng))
            is_taken, is_retimed = _try_a_move(search, visits, value, allowed)
        if not is_taken:
            return value


@spliced
def _open_window(search: Search) -> None:
    """A trip that a truck has set out on no longer changes, nor does a route that has ended."""
    timetable, window = search.timetable, search.window
    for truck in range(len(timetable.trucks)):
        turn, route = (
            timetable.progress[WINDOW_START, truck].stop // STOPS_A_TRIP,
            timetable.trucks[truck],
        )
        route.begun = max(turn + 1 if window.start_min > window.now_min else 0, route.kept)
    add_up_routes(search)
    note_settled_misses(search)


@spliced
def _try_a_move(search: Search, visits: int, value: float, allowed: float) -> tuple[bool, bool]:
    """Whether it was taken, having added at most `allowed`, and whether it changed the window."""
    edits, totals = propose(search), search.limits.totals[0]
    if not editing.price(search, edits):
        return False, False
    penalty, deviation_t, is_retimed = broken(search), totals.deviation_t, False
    editing.count_edits(search, edits, 1)
    change = estimated_change(search, edits, totals.deviation_t - deviation_t)
    gain = _GAIN_BY_ORDER_MIN if search.state.summary[0].keeps_flows else _GAIN_BY_FLOWS_MIN
    gain = gain * max(search.window.overrun_price, 1.0) + gain_in_misses(search)
    is_flat = search.state.summary[0].lacking_kwh > ROUNDING_MIN  # then any move may mend that
    if change + broken(search) - penalty - gain <= allowed or is_flat:
        for number in range(edits):
            editing.make(search, number)
            is_retimed |= editing.reaches_into_window(search, number)
        if _is_accepted(search, edits if is_retimed else 0, visits, value + allowed):
            return True, is_retimed
        for number in range(edits):
            editing.undo(search, number)
    editing.count_edits(search, edits, -1)
    return False, False


@spliced
def _is_accepted(search: Search, retimed: int, visits: int, most: float) -> bool:
    """First with the queues as they were and then, if any edits are `retimed`, as they will be."""
    gain = _GAIN_IN_QUEUES_MIN * max(search.window.overrun_price, 1.0) + gain_in_misses(search)
    gain *= retimed > 0
    for version in range(PLAN, TRIAL + (retimed > 0)):
        if version == TRIAL:
            search.state.summary[0].replays += 1
            replay(search, retimed, visits)
            gain = 0.0
        if penalised(search, version, TRIAL) - gain > most:
            return False
    return True


@compiled
def _keep_if_best(search: Search) -> None:
    state, timetable = search.state, search.timetable
    if search.window.beyond_min or state.misses[WINDOW_START].seen or state.misses[PLAN].seen:
        return
    value = state.amounts[PLAN, OBJECTIVE]
    for account in range(FIRST_LIMIT, len(state.totals)):
        value += _EXCESS_PRICE * max(state.amounts[PLAN, account], 0.0)
    if value >= state.summary[0].best - ROUNDING_MIN or broken(search):
        return
    for end_min in state.end_min[PLAN]:
        if end_min > search.mine.shift_min + ROUNDING_MIN:
            return
    state.summary[0].best = value
    for truck in range(len(timetable.trucks)):
        state.best_trucks[truck] = timetable.trucks[truck]
        for turn in range(timetable.trucks[truck].length):
            state.best_trips[truck, turn] = timetable.trips[truck, turn]
