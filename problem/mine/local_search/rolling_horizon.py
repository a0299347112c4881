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
from problem.mine.local_search.annealing.forecast import PERIOD_MIN
from problem.mine.local_search.annealing.state import Deadline, Window
from problem.mine.local_search.effort import breadth
from problem.mine.rules import HOUR_MIN
from problem.mine.evaluation.routes import Routes
from problem.mine.queueing import QUEUE_TRUCKS

WINDOW, STRIDE, LAST_WINDOW = 2.4, 0.3, 2.2  # in mean round trips
# Of a pass's moves. The windows before the last share what routing and closing leave.
ROUTING_SHARE, CLOSING_SHARE, REFINING_SHARE = 0.15, 0.15, 0.3
ROUTING_STEPS, CLOSING_STEPS = 8, 24
ROUTING_HOT, HOT, COLD = 0.5, 0.25, 0.08  # temperatures, in minutes of a truck
FLEET_SOFTNESS, STATION_SOFTNESS = 0.03, 0.04  # of the time beyond the window
TRUCK_LATE, TRUCK_SOFTNESS = 0.04, 0.05  # likewise
_UNLIMITED_PILES = 1e6
HOURLY_TRIP_MIN = 32
FEED_MARGIN = 1.15
T0,T1,T2,T3,T4,T5,T6,T7,T8,T9,T10,T11,T12,T13,T14,T15=10,4,.88,.85,1,.3,10,.6,15,2,.3,.015,.5,6,3e-4,.1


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


def steps_from(mine: Mine, start_min: float, trip_min: float, rolls: bool) -> list[Step]:
    """What lies before the start is kept. Unless it `rolls`, one window takes in all the rest."""
    if not rolls:
        return closing_steps(start_min, REFINING_SHARE)
    shift_min = mine.shift_min
    if mine.hours:
        trip_min = max(trip_min, HOURLY_TRIP_MIN)
    last_min = max(shift_min - LAST_WINDOW * trip_min, start_min)
    routing = ROUTING_SHARE * breadth(mine) ** 2 * (1 - start_min / shift_min) / ROUTING_STEPS
    each = (1 - ROUTING_SHARE - CLOSING_SHARE) * STRIDE * trip_min / shift_min
    starts = np.arange(start_min, last_min, STRIDE * trip_min).tolist()
    heats = np.geomspace(ROUTING_HOT * breadth(mine) ** 2, COLD, ROUTING_STEPS).tolist()
    return [
        *(Step(start_min, start_min, routing, heat, heat) for heat in heats),
        *(Step(start, start + WINDOW * trip_min, each, HOT, COLD) for start in starts),
        *closing_steps(last_min, CLOSING_SHARE),
    ]


def window_of(
    mine: Mine,
    routes: Routes,
    step: Step,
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
    fed = _piles_on_grid(mine)
    return Window(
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
        charging_room=_charging_room(mine, fed.min(initial=_UNLIMITED_PILES)),
        grid_piles=fed.min(initial=_UNLIMITED_PILES) / fed,
        away_room=_away_room(mine, routes, step.start_min),
        hour_shares=_hour_shares(mine, step.end_min),
        tune=np.array([T0,T1,T2,T3,T4,T5,T6,T7,T8,T9,T10,T11,T12,T13,T14,T15], float),
    )


def _hour_shares(mine: Mine, now: float) -> Floats:
    """By dump, the share of its working time in the hour under way that has passed."""
    start = now // HOUR_MIN * HOUR_MIN
    spans = np.tile([now - start, min(HOUR_MIN, mine.shift_min - start)], (len(mine.dumps), 1))
    for row, server in enumerate(mine.servers[mine.dumps["first_server"]] if mine.hours else ()):
        for first, last in mine.downtime[server["first_window"] : server["end_window"]]:
            spans[row] -= (np.minimum([now, start + HOUR_MIN], last) - max(first, start)).clip(0)
    return np.asarray((spans[:, 0] / np.maximum(spans[:, 1], 1e-6)).clip(0, 1))


def _away_room(mine: Mine, routes: Routes, start: float) -> Floats:
    """By hour from then on: the trucks' time, less what the hourly minimums take of it."""
    if not mine.dumps["hourly_min_t"].any():
        return np.zeros(0)
    lengths = routes.trucks["length"]
    lanes = mine.lanes[routes.trips["lane"][np.arange(routes.trips.shape[1]) < lengths[:, None]]]
    returns = mine.returns["minutes"][lanes["type"], lanes["dump"], lanes["face"]]
    trip_min = returns + lanes["load_min"] + lanes["haul"]["minutes"] + lanes["unload_min"]
    minutes, tonnes = (np.bincount(lanes["dump"], own, len(mine.dumps)) for own in (trip_min, lanes["payload_t"]))
    needed_min = FEED_MARGIN * mine.dumps["hourly_min_t"] @ (minutes / np.maximum(tonnes, 1))
    shares = (np.arange(1, mine.whole_hours + 1) - start / HOUR_MIN).clip(0, 1)
    return np.asarray(shares * max(HOUR_MIN * np.count_nonzero(lengths) - needed_min, 0))


def _piles_on_grid(mine: Mine) -> Floats:
    """By charger, how many piles like its own the grid can feed at once. It is at most all there are."""
    kw = np.maximum(mine.chargers["draw_kw"], 1e-6)
    return np.asarray(np.floor(np.minimum(mine.grid_kw / kw + 1e-9, _UNLIMITED_PILES)))


def _charging_room(mine: Mine, grid_piles: float) -> Floats:
    """What each charger, and the grid, can give in each period."""
    starts = np.arange(0, mine.shift_min * mine.has_timed_rules, PERIOD_MIN)
    piles = np.append(mine.chargers["end_server"] - mine.chargers["first_server"], grid_piles)
    room = np.outer(piles, np.minimum(mine.shift_min - starts, PERIOD_MIN))
    for row, server in enumerate(mine.servers[mine.chargers["first_server"]]):
        for start, end in mine.downtime[server["first_window"] : server["end_window"]]:
            room[row, (starts + PERIOD_MIN / 2 > start) & (starts + PERIOD_MIN / 2 < end)] = 0
    return room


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
