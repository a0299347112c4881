"""Which lanes are worth taking at a given time, and how long a trip on them takes."""

from math import inf

import numpy as np

from problem.arrays import Floats, Ints
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Row

LONGEST_WAIT_MIN = 15.0  # for a station to open, beyond which a truck had better go elsewhere


def trip_min(mine: Mine, origin: Ints | int, lanes: Ints | int) -> Floats:
    """Without queues or charging. Infinite where there is no road."""
    own = mine.lanes[lanes]
    to_face = mine.returns["minutes"][own["type"], origin, own["face"]]
    return np.asarray(to_face + own["load_min"] + own["haul"]["minutes"] + own["unload_min"])


def is_open(mine: Mine, lane: int, at_face_min: float) -> bool:
    """For a truck that reaches the face then."""
    own = mine.lanes[lane]
    return loads_soon(mine, own, at_face_min) and _serves_soon(
        mine,
        mine.dumps[own["dump"]],
        at_face_min + own["load_min"] + own["haul"]["minutes"],
        own["unload_min"],
    )


def loads_soon(mine: Mine, lane: Row, arrival: float) -> bool:
    return _serves_soon(mine, mine.shovel_groups[lane["group"]], arrival, lane["load_min"])


def open_lanes(mine: Mine, truck_type: int, origin: int, leaves: float) -> Ints:
    """For a truck that sets out then."""
    lanes = np.flatnonzero((mine.lanes["type"] == truck_type) & (mine.lanes["payload_t"] > 0))
    arrivals = leaves + mine.returns["minutes"][truck_type, origin, mine.lanes["face"][lanes]]
    may_close = mine.shovel_groups["has_downtime"][mine.lanes["group"][lanes]]
    may_close |= mine.dumps["has_downtime"][mine.lanes["dump"][lanes]]
    is_usable = arrivals < inf
    for row in np.flatnonzero(may_close & is_usable):
        is_usable[row] = is_open(mine, lanes[row], arrivals[row])
    return np.asarray(lanes[is_usable])


def stand_ins(mine: Mine, lane: int, lanes: Ints) -> Ints:
    """Those of the lanes that go to the same dump or, if none does, carry the same material."""
    dump, dumps = mine.lanes["dump"][lane], mine.lanes["dump"][lanes]
    same = lanes[dumps == dump]
    is_ore = mine.dumps["is_ore"]
    return np.asarray(same if len(same) else lanes[is_ore[dumps] == is_ore[dump]])


def clear_from(mine: Mine, owner: Row, start: float, minutes: float) -> float:
    """The soonest that a server or a truck has so many minutes unbroken."""
    for begins, ends in mine.downtime[owner["first_window"] : owner["end_window"]].tolist():
        start = max(start, ends) if start + minutes > begins else start
    return start


def _serves_soon(mine: Mine, station: Row, arrival: float, minutes: float) -> bool:
    if not station["has_downtime"]:
        return True
    arrival = min(arrival, mine.shift_min - minutes)
    servers = mine.servers[station["first_server"] : station["end_server"]]
    start = min(clear_from(mine, server, arrival, minutes) for server in servers)
    return start <= min(arrival + LONGEST_WAIT_MIN, mine.shift_min - minutes)
