"""Spells a route's orders out as stops, with as little charging as will do."""

from math import inf

from problem.compiled import compiled
from problem.mine.construction.charging import ROUNDING_KWH, SHORTEST_CHARGE_MIN
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import CHARGE, LOAD, STOPS_A_TRIP, UNLOAD, Board
from problem.mine.local_search.tariff import Tariff
from problem.mine.records import NONE, Row, signed

_TO_CHARGER, _TO_END = range(2)


@compiled
def build(mine: Mine, tariff: Tariff, board: Board, row: int) -> bool:
    """Works out the trips that are not settled. False if a road or a battery forbids them."""
    route = board.routes[row]
    if mine.truck_types[route.type].full_kwh:
        _find_needs(mine, tariff, board, row)
    for trip in range(route.settled, route.length):
        if not _spell_trip(mine, tariff, board, row, trip):
            return False
    add_up_onward(board, row)
    return not (route.length and board.standings[row, route.length].owes_stop)


@compiled
def add_up_onward(board: Board, row: int) -> None:
    route, stops = board.routes[row], board.stops[row]
    end, onward_min = STOPS_A_TRIP * route.length, 0.0
    stops[end].station = stops[end].onward_min = 0
    for stop in range(end - 1, STOPS_A_TRIP * max(route.settled - 1, 0) - 1, -1):
        onward_min += stops[stop].travel_min + stops[stop].service_min
        stops[stop].onward_min = onward_min


@compiled
def origin_of(mine: Mine, board: Board, row: int, trip: int) -> int:
    return signed(mine.lanes[board.orders[row, trip - 1].lane].dump) if trip else len(mine.dumps)


@compiled
def _charger_for(mine: Mine, origin: int, order: Row) -> int:
    if origin == len(mine.dumps):
        return NONE
    first, end = signed(mine.dumps[origin].first_charger), signed(mine.dumps[origin].end_charger)
    if end - first <= 1:
        return first if end > first else NONE
    return first + signed(order.charger) % (end - first)


@compiled
def _find_needs(mine: Mine, tariff: Tariff, board: Board, row: int) -> None:
    """The charge to set out with on each trip, if the truck is not to charge just then."""
    route = board.routes[row]
    to_charger = to_end = 0.0
    for trip in range(route.length - 1, route.settled - 1, -1):
        order, origin = board.orders[row, trip], origin_of(mine, board, row, trip)
        haul_kwh = mine.lanes[order.lane].haul.kwh
        empty_kwh = tariff.rounds[origin, order.lane].empty_kwh
        to_charger = max(max(to_charger + haul_kwh, 0.0) + empty_kwh, 0.0)
        to_end = max(max(to_end + haul_kwh, 0.0) + empty_kwh, 0.0)
        board.needed_kwh[trip, _TO_CHARGER], board.needed_kwh[trip, _TO_END] = to_charger, to_end
        charger = _charger_for(mine, origin, order)
        if charger != NONE:
            to_charger = min(to_charger, mine.detours[route.type, charger].kwh)


@compiled
def _spell_trip(mine: Mine, tariff: Tariff, board: Board, row: int, trip: int) -> bool:
    route, order = board.routes[row], board.orders[row, trip]
    before, after = board.standings[row, trip], board.standings[row, trip + 1]
    lane, model = mine.lanes[order.lane], mine.truck_types[route.type]
    round_trip = tariff.rounds[before.origin, order.lane]
    first = STOPS_A_TRIP * trip
    charge = board.stops[row, first + CHARGE]
    load, unload = board.stops[row, first + LOAD], board.stops[row, first + UNLOAD]

    after.origin, after.battery = lane.dump, before.battery
    after.value = before.value + round_trip.value
    charge.station, charge.travel_min, charge.service_min = NONE, 0.0, 0.0
    if model.full_kwh:
        wanted_kwh = board.needed_kwh[trip, _TO_END if order.tops_up else _TO_CHARGER]
        if before.battery < wanted_kwh - ROUNDING_KWH:
            _add_charge(mine, tariff, board, row, trip)
        at_face = min(after.battery - round_trip.empty_kwh, model.full_kwh)
        at_dump = min(at_face - lane.haul.kwh, model.full_kwh)
        if min(at_face, at_dump) < -2 * ROUNDING_KWH:
            return False
        spilled_kwh = after.battery - round_trip.empty_kwh - lane.haul.kwh - at_dump
        after.battery, after.value = at_dump, after.value + tariff.kwh * spilled_kwh

    maintains = before.owes_stop and (order.maintains or trip == route.length - 1)
    after.owes_stop = before.owes_stop and not maintains
    load.station, load.service_min = lane.group, lane.load_min
    load.travel_min = charge.travel_min + round_trip.empty_min + maintains * model.maintenance_min
    unload.station, unload.service_min = len(mine.shovel_groups) + lane.dump, lane.unload_min
    unload.travel_min = lane.haul.minutes
    return bool(round_trip.empty_min < inf)


@compiled
def _add_charge(mine: Mine, tariff: Tariff, board: Board, row: int, trip: int) -> None:
    """For the rest of the route, or to full, if there is a charger that can add anything."""
    truck_type, after = board.routes[row].type, board.standings[row, trip + 1]
    charger = _charger_for(mine, signed(board.standings[row, trip].origin), board.orders[row, trip])
    if charger == NONE:
        return
    detour, kwh_per_min = mine.detours[truck_type, charger], mine.chargers[charger].kwh_per_min
    arriving_kwh = after.battery - detour.kwh
    least_kwh = arriving_kwh + SHORTEST_CHARGE_MIN * kwh_per_min
    wanted_kwh = max(board.needed_kwh[trip, _TO_END] + detour.kwh, least_kwh)
    leaving_kwh = min(wanted_kwh, mine.truck_types[truck_type].full_kwh)
    gains = leaving_kwh - detour.kwh > after.battery and leaving_kwh >= least_kwh
    if gains and arriving_kwh >= -ROUNDING_KWH:
        charge = board.stops[row, STOPS_A_TRIP * trip + CHARGE]
        charge.station = len(mine.shovel_groups) + len(mine.dumps) + charger
        charge.travel_min = detour.minutes
        charge.service_min = (leaving_kwh - arriving_kwh) / kwh_per_min
        after.battery = leaving_kwh - detour.kwh
        after.value += (
            tariff.detour[truck_type, charger] + tariff.minute[truck_type] * charge.service_min
        )
