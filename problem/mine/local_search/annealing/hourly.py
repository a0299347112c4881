"""How the hourly limits and the breaks stand at the window's end.

Hours that have ended are seen exactly. The hour under way drifts from its limits at a growing
price, and what is left for the later ones must be able to keep theirs.
"""

from math import inf

from problem.arrays import Floats
from problem.compiled import called, compiled
from problem.mine.evaluation.feed import (
    FIRST_ELEMENT,
    ROUNDING_T,
    TONNES,
    lacking_t,
    loads_beyond,
    off_blend,
)
from problem.mine.evaluation.limits import deviation_sum, tonnes_sum
from problem.mine.local_search.annealing.state import Search
from problem.mine.records import Row
from problem.mine.rules import HOUR_MIN

_ANY_MISS = 0.5  # in loads, or the least of misses would never be worth mending
_LOAD_MIN = 10.0  # of a break's lateness, that count as a load
_PACE_WEIGHT = 0.015  # an even feed leaves every hour a choice of loads to blend
_BLEND_SOFTNESS = 0.6  # in loads, for each square root of the hours left
_WASTE_RATE = 0.3


@called
def note_misses(search: Search, version: int, first_hour: int, end_min: float, misses: Row) -> None:
    """From that hour on, for a version that is driven until `end_min`."""
    mine, feed = search.mine, search.timetable.feed[version]
    misses.seen = misses.foreseen = misses.drift = 0.0
    for hold in search.timetable.holds[version]:
        misses.seen += _ANY_MISS + hold.late_min / _LOAD_MIN if hold.late_min else 0.0
    under_way = min(int(end_min / HOUR_MIN), mine.hours)
    for dump in range(len(mine.dumps) if mine.hours else 0):
        per_t = tonnes_sum(mine, search.limits, dump).per_load
        for hour in range(first_hour, under_way):
            loads = per_t * lacking_t(mine, feed, dump, hour) + off_blend(mine, feed, dump, hour)
            misses.seen += _ANY_MISS + loads if loads else 0.0
        if under_way < mine.hours and mine.dumps[dump].is_hourly:
            _look_ahead(search, feed, dump, under_way, misses)


@compiled
def _look_ahead(search: Search, feed: Floats, row: int, hour: int, misses: Row) -> None:
    mine, dump, share = search.mine, search.mine.dumps[row], search.window.rooms.hour_shares[row]
    planned, so_far_t = tonnes_sum(mine, search.limits, row), feed[row, hour, TONNES]
    left_t, mean_t = (
        planned.amount - feed[row, :hour, TONNES].sum(),
        planned.amount * HOUR_MIN / mine.shift_min,
    )
    behind = planned.per_load * (left_t - so_far_t - planned.amount + (hour + share) * mean_t)
    misses.foreseen += _PACE_WEIGHT * behind * behind / (mine.hours - hour)
    drift = off_blend(mine, feed, row, hour)
    if hour < mine.whole_hours:
        needed_t = (
            max(so_far_t, dump.hourly_min_t) + (mine.whole_hours - hour - 1) * dump.hourly_min_t
        )
        excess_t = max(needed_t - left_t, left_t - (mine.hours - hour) * dump.hourly_max_t)
        misses.foreseen += planned.per_load * max(excess_t - ROUNDING_T, 0.0)
        drift += planned.per_load * max(share * dump.hourly_min_t - so_far_t, 0.0)
    to_come = (1 - share) * mean_t * planned.per_load + ROUNDING_T
    misses.drift += drift * min(drift / to_come, 1.0)

    softness = _BLEND_SOFTNESS * (mine.hours - hour - share) ** 0.5 + ROUNDING_T
    for element in range(mine.blends.shape[1] if dump.hourly_blend else 0):
        blend, offs = mine.blends[row, element], feed[row, :, FIRST_ELEMENT + element]
        left_off = deviation_sum(mine, search.limits, row, element).amount - offs[:hour].sum()
        for side in range(2):
            if blend.most[side] < inf:
                # Room that this hour leaves unused is lost to the later ones.
                unused = max(-loads_beyond(blend, side, offs[hour], so_far_t), 0.0)
                lost = unused * min(_WASTE_RATE * unused / to_come, 1.0)
                misses.foreseen += _ramp(
                    loads_beyond(blend, side, left_off, left_t) + lost, softness
                )


@compiled
def _ramp(excess: float, softness: float) -> float:
    """The excess, or 0 if it is negative, with the corner rounded over the softness either way."""
    return excess if excess > softness else max(excess + softness, 0.0) ** 2 / (4 * softness)
