"""Plays the routes from the start of the window, first come, first served."""

from problem.compiled import compiled
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.stations import first_opening
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import LOAD, PLAN, STOPS_A_TRIP, WINDOW_START, Board, trucks_on
from problem.mine.local_search.tariff import Tariff
from problem.mine.records import NONE, Row


@compiled
def play(mine: Mine, tariff: Tariff, board: Board, until: float) -> None:
    """Serves every stop that the plan reaches by then, and lists those visits."""
    copy_playing(board, WINDOW_START, PLAN)
    for truck in range(trucks_on(board)):
        event_queue.enter(board.events, truck, next_arrival(board, PLAN, truck))
    event_queue.arrange(board.events)

    visits, end = 0, event_queue.key_of(0, until)
    while event_queue.next_key(board.events) < end:
        serve_next(mine, tariff, board, PLAN, board.visits[visits])
        visits += 1
    board.waiting[PLAN].visits, board.visits[visits].key = visits, end


@compiled
def serve_next(mine: Mine, tariff: Tariff, board: Board, playing: int, visit: Row) -> None:
    """Serves the next truck on the events, and describes that in `visit`."""
    truck, free_at = event_queue.next_truck(board.events), board.free_at[playing]
    place = board.places[playing, truck]
    stop = board.stops[board.routes[truck].row, place.stop]
    arrival, station = place.left_at + stop.travel_min, tariff.stations[stop.station]
    server, start = first_opening(mine, station, free_at, arrival, stop.service_min)
    visit.key, visit.truck, visit.stop = event_queue.next_key(board.events), truck, place.stop
    visit.station, visit.server, visit.service_min = stop.station, server, stop.service_min
    visit.arrival, visit.start, visit.is_on_duty = arrival, start, place.stop != LOAD
    note_visit(tariff, board, playing, visit, 1)
    stop.server, stop.start = server, start
    place.left_at = free_at[server] = start + stop.service_min
    place.stop += 1
    event_queue.book(board.events, truck, next_arrival(board, playing, truck))


@compiled
def note_visit(tariff: Tariff, board: Board, playing: int, visit: Row, times: int) -> None:
    """Adds its waiting and its service to the playing's, or with `times` -1 takes them off."""
    waiting = board.waiting[playing]
    wait_min = times * visit.is_on_duty * (visit.start - visit.arrival)
    waiting.minutes += wait_min
    waiting.value += wait_min * tariff.minute[board.routes[visit.truck].type]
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
    return event_queue.NEVER if is_done else place.left_at + board.stops[row, place.stop].travel_min
