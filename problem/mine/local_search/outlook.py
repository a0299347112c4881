"""How good a plan looks from the end of the window: exact up to there, and estimated beyond.

Playing to the end of the shift would tell less. Almost any early change reshuffles all the later
queues, and that noise would drown what the change itself gains.
"""

from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import Board
from problem.mine.local_search.tariff import Tariff
from problem.mine.local_search.windows import Deadline, Window
from problem.mine.records import Row, Table

_WAIT_PRICE = 0.1  # of a minute, besides its wages
# A station that is busy for a share u of the time left keeps about u^3 trucks waiting, times:
_QUEUES_PRICED, _QUEUES_EXPECTED = 0.5, 0.2
_MOST_USE = 1.3
_ANY_OVERRUN_MIN = 0.5  # or one of a few seconds would never be worth mending
ROUNDING_MIN = 1e-9
_TRUCKS_HELD_UP = 4  # by a station that overruns
_LAST_QUEUE_PRICE = 0.4  # of a minute's overrun


@compiled
def outlook(mine: Mine, tariff: Tariff, board: Board, playing: int, window: Window) -> float:
    """Also notes the overruns that it expects."""
    value = board.waiting[playing].value + _WAIT_PRICE * board.waiting[playing].minutes
    queue_min, penalty = _strain(tariff.stations, board, playing, window)
    places, onward_min = board.places[playing], 0.0
    for truck in range(len(places)):
        row = board.routes[truck].row
        value += board.standings[row, board.routes[row].length].value
        onward_min += board.stops[row, places[truck].stop].onward_min
    least_onward_min = len(places) * window.beyond_min / 2 + 1
    stretch = 1 + _QUEUES_EXPECTED * queue_min / max(onward_min, least_onward_min)

    fleets = board.fleets[playing]
    for truck_type in range(len(fleets)):
        fleets[truck_type].overrun_min = 0.0
    for truck in range(len(places)):
        route, place = board.routes[truck], places[truck]
        end = place.left_at + stretch * board.stops[route.row, place.stop].onward_min
        board.overrun_min[playing, truck] = end - mine.shift_min
        fleets[route.type].overrun_min += end - mine.shift_min
        penalty += truck_penalty(end - mine.shift_min, window)
    for truck_type in range(len(fleets)):
        penalty += fleet_penalty(fleets[truck_type].overrun_min, fleets[truck_type].trucks, window)
    queue_value = _QUEUES_PRICED * queue_min * (window.mean_wage + _WAIT_PRICE)
    return float(value + queue_value + window.overrun_price * penalty)


@compiled
def truck_penalty(overrun_min: float, window: Window) -> float:
    """It grows no faster than the overrun itself."""
    if not window.beyond_min:
        return overrun_min + _ANY_OVERRUN_MIN if overrun_min > ROUNDING_MIN else 0.0
    late_min = overrun_min + window.truck.early_min
    return (
        late_min if late_min >= window.truck.softness_min else _penalty(overrun_min, window.truck)
    )


@compiled
def fleet_penalty(overrun_min: float, trucks: int, window: Window) -> float:
    if not (trucks and window.beyond_min):
        return 0.0
    return trucks * _penalty(overrun_min / trucks, window.fleet)


@compiled
def _strain(stations: Table, board: Board, playing: int, window: Window) -> tuple[float, float]:
    """The queueing that the work left at the stations threatens, and their penalty."""
    queue_min = penalty = 0.0
    for row in range(len(window.room_min) if window.beyond_min else 0):
        penalty += _LAST_QUEUE_PRICE * _last_queue_min(stations[row], board.last_visits[row])
        work_min = board.work_min[row] - board.served_min[playing, row]
        if work_min > 0.01:
            room_min = window.room_min[row]
            for server in range(stations[row].first_server, stations[row].end_server):
                room_min -= max(board.free_at[playing, server] - window.end, 0.0)
            penalty += _TRUCKS_HELD_UP * _penalty(work_min - room_min, window.station)
            use = min(work_min / max(room_min, 1.0), _MOST_USE)
            queue_min += window.beyond_min * use * use * use
    return queue_min, penalty


@compiled
def _last_queue_min(station: Row, last_visits: Row) -> float:
    """The waiting if those came all at once, as they nearly must for the routes to end together.

    A last trip needs no return, so unless this is priced too many routes end at one far dump.
    """
    servers = station.end_server - station.first_server
    return float(last_visits.minutes * (last_visits.count - 1) / (2 * servers))


@compiled
def _penalty(overrun_min: float, deadline: Deadline) -> float:
    """A parabola, whose slope reaches 1 at `softness_min` past the deadline."""
    above = overrun_min + deadline.early_min + deadline.softness_min
    return above * above / (4 * deadline.softness_min) if above > 0 else 0.0
