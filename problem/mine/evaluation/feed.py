"""What each dump gets in each hour, and how far that is from its hourly limits.

A feed has a row for each dump and hour: the tonnes, and then tonnes x (grade - target) by element.
"""

from math import ceil

import numpy as np

from problem.arrays import Floats
from problem.compiled import compiled
from problem.mine.evaluation.tables import OVER, Mine
from problem.mine.records import Row
from problem.mine.rules import HOUR_MIN

TONNES, FIRST_ELEMENT = range(2)
ROUNDING_T = 1e-6
_EDGE_MIN = 1e-6
_INTO_HOUR_MIN = 0.01  # so that no rounding of its times can put a held load back


def new_feed(mine: Mine, *versions: int) -> Floats:
    return np.zeros((*versions, len(mine.dumps), mine.hours, FIRST_ELEMENT + mine.blends.shape[1]))


@compiled
def clear(feed: Floats) -> None:
    for place in np.ndindex(feed.shape):
        feed[place] = 0.0


@compiled
def hour_of(minute: float) -> int:
    """Minute 60 is in the first, which is hour 0."""
    return max(ceil((minute - _EDGE_MIN) / HOUR_MIN) - 1, 0)


@compiled
def deliver(mine: Mine, feed: Floats, lane: Row, start: float) -> None:
    """One that overruns the shift counts in its last hour, as it will once that is mended."""
    hour = min(hour_of(start + lane.unload_min), mine.hours - 1)
    if mine.hours:
        feed[lane.dump, hour, TONNES] += lane.payload_t
        for element in range(mine.blends.shape[1]):
            off = mine.off_target[lane.face, lane.dump, element]
            feed[lane.dump, hour, FIRST_ELEMENT + element] += lane.payload_t * off


@compiled
def after_full_hour(mine: Mine, feed: Floats, lane: Row, start: float) -> float:
    """The start itself if the load fits in its hour, and otherwise the first for the next hour."""
    hour = hour_of(start + lane.unload_min)
    if hour >= min(mine.hours, mine.whole_hours):
        return start
    room_t = mine.dumps[lane.dump].hourly_max_t - feed[lane.dump, hour, TONNES]
    next_start = (hour + 1) * HOUR_MIN + _INTO_HOUR_MIN - lane.unload_min
    return start if lane.payload_t <= room_t + ROUNDING_T else float(next_start)


@compiled
def lacking_t(mine: Mine, feed: Floats, dump: int, hour: int) -> float:
    lacking = mine.dumps[dump].hourly_min_t - feed[dump, hour, TONNES]
    return float(lacking) if lacking > ROUNDING_T and hour < mine.whole_hours else 0.0


@compiled
def off_blend(mine: Mine, feed: Floats, dump: int, hour: int) -> float:
    """By about how many loads the hour misses its grade limits."""
    loads, fed = 0.0, feed[dump, hour]
    for element in range(
        mine.blends.shape[1] if mine.dumps[dump].hourly_blend and fed[TONNES] else 0
    ):
        blend = mine.blends[dump, element]
        for side in range(2):
            excess = loads_beyond(blend, side, fed[FIRST_ELEMENT + element], fed[TONNES])
            loads += excess if excess > ROUNDING_T * blend.per_load[side] else 0.0
    return loads


@compiled
def loads_beyond(blend: Row, side: int, off: float, tonnes: float) -> float:
    """How far over or under the limit so many tonnes are, which are `off` their target in all."""
    return float(
        ((off if side == OVER else -off) - blend.most[side] * tonnes) * blend.per_load[side]
    )
