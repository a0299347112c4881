"""Plays a trial by following the plan's visits, and departing from them only where it must.

A move upsets a few queues, and those delay a few trucks. In a large fleet the rest go on as before.
"""

from problem.compiled import compiled
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import PLAN, TRIAL, WINDOW_START, Board, trucks_on
from problem.mine.local_search.playback import copy_playing, next_arrival, note_visit, serve_next
from problem.mine.local_search.tariff import Tariff
from problem.mine.records import Row, signed


@compiled
def replay(mine: Mine, tariff: Tariff, board: Board, drafts: int) -> None:
    """Leaves the trial as `play` would, but for the times of its stops."""
    _rewind(board, drafts)
    for row in range(board.waiting[PLAN].visits + 1):
        visit = board.visits[row]
        while event_queue.next_key(board.events) < visit.key:
            serve_next(mine, tariff, board, TRIAL, board.visits[-1])
            board.is_upset[board.visits[-1].station] = True
        if row == board.waiting[PLAN].visits:
            break
        if board.is_astray[visit.truck]:
            note_visit(tariff, board, TRIAL, visit, -1)
            board.is_upset[visit.station] = True
        elif board.is_upset[visit.station]:
            _serve_again(mine, tariff, board, visit)
        else:
            board.free_at[TRIAL, visit.server] = visit.start + visit.service_min


@compiled
def _rewind(board: Board, drafts: int) -> None:
    """The stations and the drafted trucks go back to the start of the window."""
    copy_playing(board, PLAN, TRIAL)
    for server in range(board.free_at.shape[1]):
        board.free_at[TRIAL, server] = board.free_at[WINDOW_START, server]
    for station in range(len(board.is_upset)):
        board.is_upset[station] = False
    for truck in range(len(board.is_astray)):
        board.is_astray[truck] = False
    event_queue.clear(board.events)
    for draft in range(trucks_on(board), trucks_on(board) + drafts):
        truck = signed(board.routes[draft].truck)
        board.places[TRIAL, truck] = board.places[WINDOW_START, truck]
        _stray(board, truck)


@compiled
def _serve_again(mine: Mine, tariff: Tariff, board: Board, visit: Row) -> None:
    free_at, station = board.free_at[TRIAL], tariff.stations[visit.station]
    server, start = first_opening(mine, station, free_at, visit.arrival, visit.service_min)
    free_at[server] = start + visit.service_min
    if start != visit.start:
        delay_min = visit.is_on_duty * (start - visit.start)
        board.waiting[TRIAL].minutes += delay_min
        board.waiting[TRIAL].value += delay_min * tariff.minute[board.routes[visit.truck].type]
        place = board.places[TRIAL, visit.truck]
        place.stop, place.left_at = visit.stop + 1, free_at[server]
        _stray(board, signed(visit.truck))


@compiled
def _stray(board: Board, truck: int) -> None:
    board.is_astray[truck] = True
    event_queue.book(board.events, truck, next_arrival(board, TRIAL, truck))
