"""The steps of one pass through the shift.

Routes are first annealed with their queues only estimated. Then a window rolls through the shift:
its queues are played and annealed, its first trips are settled, and it moves on. The last window
runs to the end, and must bring every truck in on time.
"""

from typing import NamedTuple

import numpy as np

from problem.arrays import Floats
from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.annealing.state import Deadline, Rooms, Window
from problem.mine.local_search.effort import breadth
from problem.mine.queueing import QUEUE_TRUCKS

WINDOW, STRIDE = 3.5, 0.45  # in mean round trips
FEW_TRUCKS, LEAST_SCALE = 18, 0.65  # more cannot be settled in as long a window, so it shrinks
LAST_SHARE = 0.1  # of the shift, that the last window takes in at least
# Of a pass's moves. The windows before the last share what routing and closing leave.
ROUTING_SHARE, CLOSING_SHARE, REFINING_SHARE = 0.15, 0.15, 0.3
ROUTING_STEPS, CLOSING_STEPS = 8, 24
ROUTING_HOT, HOT, COLD = 0.5, 0.25, 0.08  # temperatures, in minutes of a truck
FLEET_SOFTNESS, STATION_SOFTNESS = 0.02, 0.08  # of the time beyond the window
TRUCK_LATE, TRUCK_SOFTNESS = 0.04, 0.05  # likewise
HOURLY_TRIP_MIN = (
    32  # the least that a trip counts as under hourly limits, so a window holds an hour
)


class Step(NamedTuple):
    start_min: float
    end_min: float
    share: float  # of the moves that a pass through the whole shift has
    hot: float
    cold: float

    @property
    def is_closing(self) -> bool:
        return self.end_min == NEVER


def closing_steps(start_min: float, share: float) -> list[Step]:
    heats = np.geomspace(HOT, COLD, CLOSING_STEPS).tolist()
    return [Step(start_min, NEVER, share / CLOSING_STEPS, heat, heat) for heat in heats]


def steps_from(
    mine: Mine, trucks: int, start_min: float, trip_min: float, rolls: bool
) -> list[Step]:
    """What lies before the start is kept. Unless it `rolls`, one window takes in all the rest."""
    if not rolls:
        return closing_steps(start_min, REFINING_SHARE)
    shift_min = mine.shift_min
    if mine.hours:
        trip_min = max(trip_min, HOURLY_TRIP_MIN)
    scale_min = trip_min * min(max((FEW_TRUCKS / trucks) ** 0.5, LEAST_SCALE), 1)
    last_min = max(shift_min - max(WINDOW * scale_min, LAST_SHARE * shift_min), start_min)
    routing = ROUTING_SHARE * breadth(mine) * (1 - start_min / shift_min) / ROUTING_STEPS
    each = (1 - ROUTING_SHARE - CLOSING_SHARE) * STRIDE * scale_min / shift_min
    starts = np.arange(start_min, last_min, STRIDE * scale_min).tolist()
    heats = np.geomspace(ROUTING_HOT, COLD, ROUTING_STEPS).tolist()
    return [
        *(Step(start_min, start_min, routing, heat, heat) for heat in heats),
        *(Step(start, start + WINDOW * scale_min, each, HOT, COLD) for start in starts),
        *closing_steps(last_min, CLOSING_SHARE),
    ]


def window_of(
    mine: Mine,
    step: Step,
    rooms: Rooms,
    now_min: float,
    deadline_min: float,
    overrun_price: float,
    miss_price: float,
    queues: float,
) -> Window:
    """Trucks and stations should be on course to end in time.

    The less of the shift is left, the more sharply that is priced. One truck may look late for
    long, since later moves can share its overrun out.
    """
    beyond_min = 0.0 if step.is_closing else max(mine.shift_min - step.end_min, 1.0)
    return Window(
        now_min=float(now_min),
        start_min=float(step.start_min),
        end_min=float(step.end_min),
        beyond_min=beyond_min,
        overrun_price=float(overrun_price),
        miss_price=float(miss_price),
        queue_trucks=float(queues * QUEUE_TRUCKS),
        truck=Deadline(deadline_min + TRUCK_LATE * beyond_min, TRUCK_SOFTNESS * beyond_min),
        fleet=Deadline(float(deadline_min), FLEET_SOFTNESS * beyond_min + 2),
        station=Deadline(0.0, STATION_SOFTNESS * beyond_min + 2),
        room_min=_room_min(mine, step.end_min),
        rooms=rooms,
    )


def _room_min(mine: Mine, start: float) -> Floats:
    """Less downtime, and at a shovel group less the time to deliver its last load."""
    stations, lanes = mine.stations[: len(mine.shovel_groups) + len(mine.dumps)], mine.lanes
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
