"""Plays the routes from the start of the window, first come, first served."""

from problem.compiled import compiled
from problem.mine.engine import agenda
from problem.mine.engine.mine import Mine
from problem.mine.engine.records import NONE
from problem.mine.engine.stations import first_opening
from problem.mine.polish.board import LOAD, STOPS_A_TRIP, WINDOW_START, Board
from problem.mine.polish.tariff import Tariff


@compiled
def play(mine: Mine, tariff: Tariff, board: Board, playing: int, until: float) -> None:
    """Serves every stop that is reached by then."""
    copy_playing(board, WINDOW_START, playing)
    places, free_at, waiting = board.places[playing], board.free_at[playing], board.waiting[playing]
    for truck in range(len(places)):
        agenda.enter(board.agenda, truck, _next_arrival(board, playing, truck))
    agenda.arrange(board.agenda)

    while agenda.next_time(board.agenda) < until:
        truck = agenda.next_truck(board.agenda)
        route, place = board.routes[truck], places[truck]
        stop = board.stops[route.row, place.stop]
        arrival, station = place.left_at + stop.travel_min, tariff.stations[stop.station]
        stop.server, stop.start = first_opening(mine, station, free_at, arrival, stop.service_min)
        # A truck leaves the depot just in time for its first load.
        wait = stop.start - arrival if place.stop != LOAD else 0.0
        waiting.minutes += wait
        waiting.value += wait * tariff.minute[route.kind]
        board.served_min[playing, stop.station] += stop.service_min
        place.left_at = free_at[stop.server] = stop.start + stop.service_min
        place.stop += 1
        agenda.book(board.agenda, truck, _next_arrival(board, playing, truck))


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
def _next_arrival(board: Board, playing: int, truck: int) -> float:
    """Also moves the truck past a charging stop that it does not make."""
    row, place = board.routes[truck].row, board.places[playing, truck]
    place.stop += board.stops[row, place.stop].station == NONE
    is_done = place.stop == STOPS_A_TRIP * board.routes[row].length
    return agenda.NEVER if is_done else place.left_at + board.stops[row, place.stop].travel_min
