"""Between the simulator's log of trips and the polish's routes."""

from typing import NamedTuple

import numpy as np

from problem.arrays import Ints
from problem.mine.construction.simulator import Shifts
from problem.mine.construction.state import TRIP
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import (
    CHARGE,
    LOAD,
    ORDER,
    STOPS_A_TRIP,
    UNLOAD,
    Board,
    truck_routes,
)
from problem.mine.records import NONE, Table


class Rota(NamedTuple):
    """Which trips each truck makes, and in what order."""

    truck_types: Ints
    routes: list[Table]

    def trip_min(self, shift_min: float) -> float:
        """The time there is for a round trip, on average."""
        return len(self.routes) * shift_min / max(sum(map(len, self.routes)), 1)


def rota_of(mine: Mine, shift: Shifts) -> Rota:
    """That of one simulated shift. Trips that it left undone go to the trucks that end first."""
    logged = shift.trips
    undone = shift.ordered[0] - np.bincount(logged["lane"], minlength=len(mine.lanes))
    orders = np.zeros(len(logged), ORDER)
    orders["lane"], orders["maintains"] = logged["lane"], logged["maintains"]
    orders["tops_up"] = charges = logged["charger"] != NONE
    first_charger = mine.dumps["first_charger"][logged["origin"][charges]]
    orders["charger"][charges] = logged["charger"][charges] - first_charger
    own_trips = [logged["truck"] == truck for truck in np.unique(logged["truck"])]
    routes = [orders[own] for own in own_trips]
    truck_types = np.array([mine.lanes["type"][route["lane"][0]] for route in routes], np.int64)

    ends = np.array([logged["unload_start"][own].max() for own in own_trips])
    for row in np.repeat(np.arange(len(undone)), undone):
        lane = mine.lanes[row]
        for truck in sorted(np.flatnonzero(truck_types == lane["type"]), key=ends.item)[:1]:
            routes[truck] = np.append(routes[truck], np.array((row, 0, False, False), ORDER))
            ends[truck] += 2 * lane["haul"]["minutes"] + lane["load_min"]
    return Rota(truck_types, routes)


def rota_on(board: Board) -> Rota:
    routes = truck_routes(board)
    orders = [board.orders[truck, :length].copy() for truck, length in enumerate(routes["length"])]
    return Rota(routes["type"].astype(np.int64), orders)


def logged_trips(mine: Mine, board: Board) -> Table:
    """Those of a board that was played to the end."""
    lengths = truck_routes(board)["length"]
    truck, trip = np.nonzero(np.arange(lengths.max()) < lengths[:, None])
    charge, load, unload = (
        board.stops[truck, STOPS_A_TRIP * trip + stop] for stop in (CHARGE, LOAD, UNLOAD)
    )
    owes_stop, charges = board.standings["owes_stop"], charge["station"] != NONE
    trips = np.zeros(len(truck), TRIP)
    trips["truck"], trips["lane"] = truck, board.orders["lane"][truck, trip]
    trips["origin"] = board.standings["origin"][truck, trip]
    trips["maintains"] = owes_stop[truck, trip] & ~owes_stop[truck, trip + 1]
    trips["shovel"], trips["load_start"] = load["server"], load["start"]
    trips["bay"], trips["unload_start"] = unload["server"], unload["start"]
    first_charger = len(mine.shovel_groups) + len(mine.dumps)
    trips["charger"] = np.where(charges, charge["station"] - first_charger, NONE)
    trips["pile"] = np.where(charges, charge["server"], NONE)
    trips["charge_start"], trips["charge_min"] = charges * charge["start"], charge["service_min"]
    return trips
