"""Delta evaluation of the queues: follow the plan's visits, and depart from them only if need be.

A move upsets a few queues, and those delay a few trucks. In a large fleet the rest go on as before.
"""

from problem.compiled import compiled
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.timed_rules import drive_any
from problem.mine.evaluation.timetable import (
    copy_version,
    head_for_next_stop,
    move_on,
    serve_next,
)
from problem.mine.evaluation.variants import if_timed
from problem.mine.local_search.annealing.state import PLAN, TRIAL, WINDOW_START, Search
from problem.mine.records import signed


def _drive_again(search: Search, edits: int, visits: int) -> None:
    """Timed rules tie the stations together, so that a move may upset them all."""
    copy_version(search.mine, search.timetable, WINDOW_START, TRIAL)
    drive_any(search.mine, search.timetable, TRIAL, search.window.end_min)


def _follow_visits(search: Search, edits: int, visits: int) -> None:
    mine, state, timetable = search.mine, search.state, search.timetable
    _rewind(search, edits)
    free_at, spare = timetable.free_at[TRIAL], timetable.visits[-1]
    for row in range(visits + 1):
        visit = timetable.visits[row]
        while event_queue.next_key(timetable.events) < visit.key:
            serve_next(mine, timetable, TRIAL, spare)
            state.is_upset[spare.before.station] = True
        if row == visits:
            break
        stop, server, start = visit.before, signed(visit.server), visit.start
        if state.is_astray[visit.truck]:
            timetable.served_min[TRIAL, stop.station] -= stop.service_min
            state.is_upset[stop.station] = True
            continue
        if state.is_upset[stop.station]:
            station = mine.stations[stop.station]
            server, start = first_opening(mine, station, free_at, stop.arrival, stop.service_min)
            if start != visit.start:
                timetable.progress[TRIAL, visit.truck], state.is_astray[visit.truck] = stop, True
                move_on(mine, timetable, TRIAL, signed(visit.truck), start)
        free_at[server] = start + stop.service_min


# Leaves the trial as driving the window would. The plan made that many visits in it.
replay = if_timed(_drive_again, otherwise=_follow_visits, inline=True)


@compiled
def _rewind(search: Search, edits: int) -> None:
    """The stations and the edited trucks go back to the start of the window."""
    state, timetable = search.state, search.timetable
    copy_version(search.mine, timetable, PLAN, TRIAL)
    for server in range(timetable.free_at.shape[1]):
        timetable.free_at[TRIAL, server] = timetable.free_at[WINDOW_START, server]
    for station in range(len(state.is_upset)):
        state.is_upset[station] = False
    for truck in range(len(state.is_astray)):
        state.is_astray[truck] = False
    event_queue.clear(timetable.events)
    for number in range(edits):
        truck = state.edits[number].truck
        timetable.progress[TRIAL, truck] = timetable.progress[WINDOW_START, truck]
        state.is_astray[truck] = True
        arrival = head_for_next_stop(search.mine, timetable, TRIAL, truck)
        event_queue.book(timetable.events, truck, arrival)
