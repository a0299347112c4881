"""What is asked of the part of the shift that lies beyond a window.

Trucks and stations should be on course to end a little early, since the last loads cannot all be
served at once. The less of the shift is left, the more sharply that is priced.
"""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.tariff import Tariff
from problem.mine.local_search.timetable import Rota


class Deadline(NamedTuple):
    """A penalty is 0 until `softness_min` before it, and then grows ever faster."""

    early_min: float  # before the end of the shift
    softness_min: float


class Window(NamedTuple):
    end: float
    beyond_min: float
    overrun_price: float
    mean_wage: float
    truck: Deadline  # lenient, as later moves can share one truck's overrun out
    fleet: Deadline  # for its trucks' mean
    station: Deadline
    room_min: Floats  # by shovel group and dump: its servers' time beyond the window


def window_until(mine: Mine, tariff: Tariff, rota: Rota, end: float) -> Window:
    beyond_min, trip_min = float(max(mine.shift_min - end, 0)), rota.trip_min(mine.shift_min)
    return Window(
        end=float(end),
        beyond_min=beyond_min,
        overrun_price=1.0,
        mean_wage=float(tariff.minute[rota.truck_types].mean()),
        truck=Deadline(-0.1 * beyond_min, 0.15 * beyond_min),
        fleet=Deadline(min(0.4 * trip_min, 0.3 * beyond_min), 0.015 * beyond_min + 2),
        station=Deadline(min(0.3 * trip_min, 0.2 * beyond_min), 0.08 * beyond_min + 2),
        room_min=_room_min(mine, tariff, end),
    )


def _room_min(mine: Mine, tariff: Tariff, start: float) -> Floats:
    """Less downtime, and at a shovel group less the time to deliver its last load."""
    stations, lanes = tariff.stations[: len(mine.shovel_groups) + len(mine.dumps)], mine.lanes
    delivery_min = np.zeros(len(stations))
    delivery_min[lanes["group"]] = np.inf
    np.minimum.at(delivery_min, lanes["group"], lanes["haul"]["minutes"] + lanes["unload_min"])
    ends = np.minimum(mine.downtime["end"], mine.shift_min)
    lost_min = np.append(0, (ends - np.maximum(mine.downtime["start"], start)).clip(0).cumsum())
    first_window = mine.servers["first_window"][stations["first_server"]]
    end_window = mine.servers["end_window"][stations["end_server"] - 1]
    servers = stations["end_server"] - stations["first_server"]
    open_min = servers * (mine.shift_min - delivery_min - start)
    return np.asarray(open_min - lost_min[end_window] + lost_min[first_window])
