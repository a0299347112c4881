"""Plays the routes from the start of the window, first come, first served."""

from problem.compiled import compiled
from problem.mine.engine import agenda
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import NONE, Row
from problem.mine.engine.stations import first_opening
from problem.mine.polish.board import LOAD, PLAN, STOPS_A_TRIP, WINDOW_START, Board, trucks_on
from problem.mine.polish.tariff import Tariff


@compiled
def play(mine: Mine, tariff: Tariff, board: Board, until: float) -> None:
    """Serves every stop that the plan reaches by then, and lists those visits."""
    copy_playing(board, WINDOW_START, PLAN)
    for truck in range(trucks_on(board)):
        agenda.enter(board.agenda, truck, next_arrival(board, PLAN, truck))
    agenda.arrange(board.agenda)

    visits, end = 0, agenda.key_of(0, until)
    while agenda.next_key(board.agenda) < end:
        serve_next(mine, tariff, board, PLAN, board.visits[visits])
        visits += 1
    board.waiting[PLAN].visits, board.visits[visits].key = visits, end


@compiled
def serve_next(mine: Mine, tariff: Tariff, board: Board, playing: int, visit: Row) -> None:
    """Serves the next truck on the agenda, and describes that in `visit`."""
    truck, free_at = agenda.next_truck(board.agenda), board.free_at[playing]
    place = board.places[playing, truck]
    stop = board.stops[board.routes[truck].row, place.stop]
    arrival, station = place.left_at + stop.travel_min, tariff.stations[stop.station]
    server, start = first_opening(mine, station, free_at, arrival, stop.service_min)
    visit.key, visit.truck, visit.stop = agenda.next_key(board.agenda), truck, place.stop
    visit.station, visit.server, visit.service_min = stop.station, server, stop.service_min
    visit.arrival, visit.start, visit.is_on_duty = arrival, start, place.stop != LOAD
    note_visit(tariff, board, playing, visit, 1)
    stop.server, stop.start = server, start
    place.left_at = free_at[server] = start + stop.service_min
    place.stop += 1
    agenda.book(board.agenda, truck, next_arrival(board, playing, truck))


@compiled
def note_visit(tariff: Tariff, board: Board, playing: int, visit: Row, times: int) -> None:
    """Adds its waiting and its service to the playing's, or with `times` -1 takes them off."""
    waiting = board.waiting[playing]
    wait_min = times * visit.is_on_duty * (visit.start - visit.arrival)
    waiting.minutes += wait_min
    waiting.value += wait_min * tariff.minute[board.routes[visit.truck].kind]
    board.served_min[playing, visit.station] += times * visit.service_min


@compiled
def copy_playing(board: Board, source: int, target: int) -> None:
    for truck in range(board.places.shape[1]):
        board.places[target, truck] = board.places[source, truck]
    for server in range(board.free_at.shape[1]):
        board.free_at[target, server] = board.free_at[source, server]
    for station in range(board.served_min.shape[1]):
        board.served_min[target, station] = board.served_min[source, station]
    board.waiting[target] = board.waiting[source]


@compiled
def next_arrival(board: Board, playing: int, truck: int) -> float:
    """Also moves the truck past a charging stop that it does not make."""
    row, place = board.routes[truck].row, board.places[playing, truck]
    place.stop += board.stops[row, place.stop].station == NONE
    is_done = place.stop == STOPS_A_TRIP * board.routes[row].length
    return agenda.NEVER if is_done else place.left_at + board.stops[row, place.stop].travel_min
